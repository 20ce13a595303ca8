using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>The values that one decision may take, and how to part them.</summary>
internal sealed class Axis
{
    // A stretch is halved by ratio once its ends differ by more than this factor; from zero or to infinity it steps by the next.
    private const double WideRatio = 4;
    private const double EndStep = 16;

    // Parting stops at this width as a share of the ends, and at these sizes.
    private const double Narrowest = 1e-13;
    private const double Smallest = 1e-60;
    private const double Largest = 1e60;
    private const double LargestExactWhole = 1L << 53;

    private readonly Decision _decision;
    private readonly Interval _lowerEnd,
        _upperEnd;
    private readonly double[]? _listed;

    /// <param name="decision">The decision.</param>
    /// <param name="lowerEnd">Encloses the lower end of its range.</param>
    /// <param name="upperEnd">Encloses the upper end.</param>
    /// <param name="listed">The only values that it may take, if it is held or on a grid.</param>
    /// <param name="hasDerivative">Whether the rows' derivatives in it mean anything.</param>
    public Axis(Decision decision, Interval lowerEnd, Interval upperEnd, IEnumerable<double>? listed, bool hasDerivative)
    {
        (_decision, _lowerEnd, _upperEnd, HasDerivative) = (decision, lowerEnd, upperEnd, hasDerivative);
        _listed = listed
            ?.Where(value => IsBetween(value, lowerEnd.Lower, upperEnd.Upper) && (!decision.IsInteger || double.IsInteger(value)))
            .Order()
            .ToArray();
        var (lower, upper) = (lowerEnd.Lower, upperEnd.Upper);
        var isEmpty = lower == upper && (decision.Range.LowerOpen || decision.Range.UpperOpen);
        if (decision.IsInteger)
            (lower, upper) = (decision.Range.LowerOpen ? Next(lower) : lower, decision.Range.UpperOpen ? -Next(-upper) : upper);
        Range = isEmpty ? Interval.Undefined : Snap(lower, upper);
    }

    /// <summary>Holds every value, and is undefined if there is none.</summary>
    public Interval Range { get; }
    public string Name => _decision.Name;
    public bool HasDerivative { get; }
    public bool IsContinuous => _listed is null && !_decision.IsInteger;

    /// <summary>An axis for each decision, from the lower ends of the ranges followed by the upper ends.</summary>
    public static Axis[] Of(CompiledModel compiled, Interval[] ends, SolveOptions options)
    {
        var decisions = compiled.Model.Decisions;
        return [.. decisions.Select((d, i) => new Axis(d, ends[i], ends[decisions.Count + i], Listed(i), !compiled.IsDiscrete(d)))];

        IReadOnlyList<double>? Listed(int i) =>
            options.Held?[i] is { } held and not double.NaN ? [held] : options.Grids?.GetValueOrDefault(i);
    }

    public static double[] Centre(Axis[] axes, Interval[] box) => [.. axes.Select((axis, i) => axis.Centre(box[i]))];

    /// <summary>Where a box is, as in "x = 2, y = 0.5".</summary>
    public static string Describe(Axis[] axes, Interval[] box) =>
        string.Join(", ", axes.Select((axis, i) => FormattableString.Invariant($"{axis.Name} = {axis.Centre(box[i]):G6}")));

    /// <summary>Whether a value is certainly in the range.</summary>
    public bool Admits(double value) => IsBetween(value, _lowerEnd.Upper, _upperEnd.Lower);

    /// <summary>Whether a stretch is bounded, and both of its ends are certainly in the range.</summary>
    public bool Admits(Interval stretch) => stretch.IsBounded && Admits(stretch.Lower) && Admits(stretch.Upper);

    /// <summary>
    /// The range with each infinite end cut at about <paramref name="reach"/> times the size of a value in it, and each open end
    /// cut that many times nearer than the value is.
    /// </summary>
    public Interval Around(double value, double reach)
    {
        if (double.IsInfinity(reach) || Range.IsUndefined)
            return Range;
        value = double.IsNaN(value) ? Range.Middle : Math.Clamp(value, Range.Lower, Range.Upper);
        return Snap(-Cut(-Range.Lower, _decision.Range.LowerOpen, -value), Cut(Range.Upper, _decision.Range.UpperOpen, value));

        double Cut(double end, bool isOpen, double from) =>
            double.IsInfinity(end) ? PowerOfTen(Math.Ceiling(Math.Log10(Math.Max(Math.Abs(from), 1) * reach)))
            : isOpen && IsContinuous && from < end ? end - PowerOfTen(Math.Floor(Math.Log10((end - from) / reach)))
            : end;
    }

    /// <summary>A value of the decision well inside a stretch.</summary>
    public double Centre(Interval stretch) =>
        stretch.IsPoint || IsContinuous ? Middle(stretch) : Snap(stretch.Lower, Middle(stretch)).Upper;

    public bool CanPart(Interval stretch) =>
        !stretch.IsPoint
        && (
            _listed is not null
            || (
                stretch.Magnitude > Smallest
                && stretch.Abs().Lower < Largest
                && (!stretch.IsBounded || stretch.Width > Narrowest * stretch.Magnitude)
            )
        );

    /// <summary>Two stretches that hold all the values of one.</summary>
    public (Interval Below, Interval Above) Part(Interval stretch)
    {
        var middle = Middle(stretch);
        return (
            Snap(stretch.Lower, middle),
            Snap(
                IsContinuous ? middle
                    : _listed is null ? Next(middle)
                    : Math.BitIncrement(middle),
                stretch.Upper
            )
        );
    }

    /// <summary>The width of a stretch as a share of its size, or about the logarithm of that when it is wide.</summary>
    public static double Spread(Interval stretch, double scale) =>
        Math.Min(Math.Asinh(stretch.Upper / scale) - Math.Asinh(stretch.Lower / scale), Largest);

    private static double PowerOfTen(double exponent) => exponent < 0 ? 1 / Math.Pow(10, -exponent) : Math.Pow(10, exponent);

    /// <summary>No whole number lies between a value and this.</summary>
    private static double Next(double value) => Math.Abs(value) < LargestExactWhole ? Math.Floor(value) + 1 : value;

    private static double Middle(Interval stretch) =>
        stretch switch
        {
            { IsPoint: true } => stretch.Lower,
            { Upper: <= 0 } => -Middle(-stretch),
            { Lower: < 0 } => stretch.IsBounded && stretch.Magnitude < WideRatio * Math.Min(-stretch.Lower, stretch.Upper)
                ? stretch.Middle
                : 0,
            { Upper: double.PositiveInfinity } => Math.Max(stretch.Lower * EndStep, 1),
            { Lower: 0 } => stretch.Upper / EndStep,
            _ when stretch.Upper > WideRatio * stretch.Lower => Math.Sqrt(stretch.Lower) * Math.Sqrt(stretch.Upper),
            _ => stretch.Middle < stretch.Upper ? stretch.Middle : stretch.Lower,
        };

    private bool IsBetween(double value, double lower, double upper) =>
        (_decision.Range.LowerOpen ? value > lower : value >= lower) && (_decision.Range.UpperOpen ? value < upper : value <= upper);

    /// <summary>The narrowest stretch that holds the decision's values between two numbers.</summary>
    private Interval Snap(double lower, double upper)
    {
        if (_listed is not null)
        {
            int first = Array.BinarySearch(_listed, lower),
                last = Array.BinarySearch(_listed, upper);
            (first, last) = (first < 0 ? ~first : first, last < 0 ? ~last - 1 : last);
            return first <= last ? new(_listed[first], _listed[last]) : Interval.Undefined;
        }

        return Boxes.Side(lower, upper, _decision.IsInteger);
    }
}
