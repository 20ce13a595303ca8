using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>Some expressions as a program, to be evaluated at many points.</summary>
internal sealed class Evaluator
{
    // What one operation costs, in steps of algebra.
    private const double DoubleCost = 1.0 / 64;
    private const double IntervalCost = 1.0 / 12;
    private const double UsualBallCost = 1.5;

    // Less than half of what a point may take, which leaves room for a rougher attempt and an estimate.
    private const long EnclosingBudget = 450_000;

    private readonly Dictionary<Expr, int> _positions = [];
    private readonly Metered<double> _meter = new(DoubleArithmetic.Instance, DoubleCost);
    private readonly Dictionary<(int Bits, Effort? Effort), Interpreter<Ball>> _balls = [];
    private readonly HashSet<Effort> _tooDear = [];
    private readonly StraightLineProgram _program;
    private Interpreter<double>? _doubles;
    private Interpreter<Interval>? _intervals;

    public Evaluator(IEnumerable<Symbol> inputs, IEnumerable<Expr> outputs)
    {
        List<Expr> distinct = [.. outputs.Where(output => _positions.TryAdd(output, _positions.Count))];
        _program = Lowering.Plain([.. inputs], distinct);
        HasQuadrature =
            _program.HasLoops
            && distinct.Exists(output => output.Nodes().Any(node => node is Loop { IsCounted: false } or Loop { To.IsInfinite: true }));
        Work.Spend(_program.Instructions.Count);
    }

    /// <summary>Whether there is an integral or a root to compute. Without one, an estimate and an enclosure are the same.</summary>
    public bool HasQuadrature { get; }

    /// <summary>The operations done in doubles so far.</summary>
    public long Operations => _meter.Operations;

    /// <summary>Where an expression's value is among the results.</summary>
    public int this[Expr output] => _positions[output];

    /// <summary>One value at one point, or NaN when the point leaves a symbol open.</summary>
    public static double At(Expr value, IReadOnlyDictionary<Symbol, double> point) =>
        value switch
        {
            Number number => number.Value.ToDouble(),
            _ when !value.Symbols.All(point.ContainsKey) => double.NaN,
            _ => new Evaluator(value.Symbols, [value]).Run([.. value.Symbols.Select(symbol => point[symbol])])[0],
        };

    public double[] Run(double[] point) => Run(_doubles ??= new(_program, _meter), point);

    public Interval[] Run(Interval[] box) =>
        Run(_intervals ??= new(_program, new Metered<Interval>(IntervalArithmetic.Instance, IntervalCost)), box);

    /// <summary>The best values to be had, which may be estimates. No proof or refutation may rest on those.</summary>
    public Ball[] Run(IEnumerable<Rational> point, int bits)
    {
        Rational[] exact = [.. point];
        var enclosures = Enclose(exact, bits);
        return (HasQuadrature ? Estimate(exact, bits, enclosures) : null) ?? enclosures;
    }

    /// <summary>Balls that are proved to hold the values. A fine look takes far more work for more digits of each integral.</summary>
    public Ball[] Enclose(Rational[] point, int bits, bool finely = false)
    {
        if (!HasQuadrature)
            return InBalls(point, bits, null);
        return (finely ? Attempt(point, bits, Effort.Precise) : null)
            ?? Attempt(point, bits, Effort.Thorough)
            ?? Attempt(point, bits, Effort.Rough)
            ?? [.. _positions.Select(_ => Ball.Unknown)];
    }

    /// <summary>Estimates with more digits than the enclosures. Null when they contradict those, as when a peak was missed.</summary>
    public Ball[]? Estimate(Rational[] point, int bits, Ball[] enclosures)
    {
        var estimates = InBalls(point, bits, null);
        return estimates.Zip(enclosures, Fits).All(fits => fits) ? estimates : null;

        static bool Fits(Ball estimate, Ball enclosure) =>
            enclosure.Kind == BallKind.Unknown || (estimate.Kind == enclosure.Kind && (estimate - enclosure).Sign is null or 0);
    }

    /// <summary>Null when the effort is too much work, and then it is not tried at other points.</summary>
    private Ball[]? Attempt(Rational[] point, int bits, Effort effort)
    {
        var enclosures = _tooDear.Contains(effort) ? null : Work.Try<Ball[]?>(EnclosingBudget, () => InBalls(point, bits, effort), null);
        if (enclosures is null)
            _tooDear.Add(effort);
        return enclosures;
    }

    /// <summary>Integrals and roots are enclosed with the effort, or estimated when there is none.</summary>
    private Ball[] InBalls(Rational[] point, int bits, Effort? effort)
    {
        if (!_balls.TryGetValue((bits, effort), out var interpreter))
        {
            var arithmetic = effort is null ? Precisions.Of(bits) : Enclosing(bits, effort);
            _balls[(bits, effort)] = interpreter = new(_program, new Metered<Ball>(arithmetic, UsualBallCost * bits / Precisions.Usual));
        }

        return Run(interpreter, Array.ConvertAll(point, coordinate => Ball.FromRational(coordinate, bits)));
    }

    private static EnclosingArithmetic Enclosing(int bits, Effort effort)
    {
        var intervals = new IntervalArithmetic(effort.IsBeyondDoubles ? Effort.Thorough : effort);
        return new(bits, new Metered<Interval>(intervals, IntervalCost), effort.IsBeyondDoubles);
    }

    private T[] Run<T>(Interpreter<T> interpreter, T[] inputs)
    {
        var outputs = new T[_positions.Count];
        interpreter.Run(inputs, outputs);
        return outputs;
    }
}
