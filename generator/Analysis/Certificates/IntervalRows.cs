using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// A model's rows in intervals: the objective, the constraints, then the switches. Results are good until the next call of the same
/// method, and an instance serves one thread at a time.
/// </summary>
internal sealed class IntervalRows
{
    private readonly MeteredArithmetic _meter = new();
    private readonly CompiledModel _compiled;
    private readonly Reader _values,
        _slopes,
        _jets,
        _ends,
        _parameterTests;
    private readonly Interval[][] _sides;
    private readonly Interval[] _inputs;
    private readonly Lazy<Reader?> _openMeans;
    private Interval[] _parameters = [];

    public IntervalRows(CompiledModel compiled)
    {
        _compiled = compiled;
        var n = compiled.Model.Decisions.Count;
        var isFixed = compiled.Rows.FixedValues(compiled.ParameterCount);
        var tests = Enumerable.Range(0, isFixed.Length).Where(i => isFixed[i] && compiled.Rows.Instructions[i].IsCondition);
        (_values, _ends) = (Read(compiled.Rows), Read(compiled.Bounds));
        (_jets, _slopes) = (Read(compiled.RowDerivatives), Read(FirstOrder(compiled.RowDerivatives)));
        if (compiled.Unnested is var (values, jets))
        {
            _values = Read(values) with { Fallback = _values };
            (_jets, _slopes) = (Read(jets) with { Fallback = _jets }, Read(FirstOrder(jets)) with { Fallback = _slopes });
        }

        _openMeans = new(() => compiled.OpenMeans is { } open ? Read(open) : null);
        _parameterTests = Read(DeadCode.Remove(compiled.Rows with { Outputs = [.. tests] }));

        // With no term of an indexed switch imposed, every term takes its own branch.
        var noTerms = compiled.Regimes.Indexed.Indices.Select(_ => (Interval)Runtime.IPiecewiseProblem.NoTerm);
        _sides = [.. compiled.Regimes.All.Select(regime => regime.Select(SideOf).Concat(noTerms).ToArray())];
        _inputs = new Interval[n + compiled.Regimes.Sides.Count];

        StraightLineProgram FirstOrder(StraightLineProgram jets) =>
            DeadCode.Remove(jets with { Outputs = [.. jets.Outputs.Where((_, i) => i % JetLayout.Length(n) <= n)] });

        Reader Read(StraightLineProgram program) => new(new(program, _meter, compiled.ParameterCount), new Interval[program.Outputs.Count]);
    }

    /// <summary>The interval operations that are still allowed.</summary>
    public long WorkLeft
    {
        get => _meter.Remaining;
        set => _meter.Remaining = value;
    }

    /// <summary>
    /// Sets the parameters. With <paramref name="widen"/>, each that stands for a number that no double holds, such as 0.1, becomes an
    /// interval around that number.
    /// </summary>
    public void SetParameters(double[] parameters, bool widen)
    {
        _parameters = Array.ConvertAll(
            parameters,
            value => widen && IsRounded(value) ? new Interval(Math.BitDecrement(value), Math.BitIncrement(value)) : value
        );
        foreach (var reader in (ReadOnlySpan<Reader>)[_values, _slopes, _jets, _ends, _parameterTests])
            reader.SetParameters(_parameters);
    }

    /// <summary>Whether a double differs from the shortest decimal that names it.</summary>
    public static bool IsRounded(double value) =>
        Rational.Parse(value.ToString("R", CultureInfo.InvariantCulture)) != Rational.FromDouble(value);

    /// <summary>Whether the parameters settle each comparison among themselves.</summary>
    public bool SettlesParameterTests() => Array.TrueForAll(_parameterTests.Run(_inputs), test => test.Truth is not null);

    /// <summary>The lower end of each decision's range, then the upper end of each.</summary>
    public Interval[] Ends() => _ends.Run(_inputs.AsSpan(0, _compiled.Model.Decisions.Count));

    public Interval[] Values(int regime, Interval[] box) => _values.Run(Join(regime, box));

    /// <summary>Another enclosure of the objective, which may have a bound at the edge of its domain where the rows have none.</summary>
    public Interval ObjectiveAtEdge(Interval[] box)
    {
        _openMeans.Value?.SetParameters(_parameters);
        _meter.IsCrude = true;
        var values = _openMeans.Value?.Run(box);
        _meter.IsCrude = false;
        return values is [{ IsUndefined: false } value] ? value : Interval.Unknown;
    }

    /// <summary>The rows as the solver saw them at an optimum, over a box that holds it.</summary>
    public Interval[] ValuesAround(Runtime.SolveReport optimum, IEnumerable<Interval> box) =>
        _values.Run([.. box, .. optimum.Sides.Select(side => (Interval)side)]);

    public Interval[] ValuesAt(Runtime.SolveReport optimum) => ValuesAround(optimum, optimum.Point.Select(value => (Interval)value));

    /// <summary>Each row's value and gradient.</summary>
    public Interval[] Slopes(int regime, Interval[] box) => _slopes.Run(Join(regime, box));

    /// <summary>Each row as <see cref="JetLayout"/> describes.</summary>
    public Interval[] Jets(int regime, Interval[] box) => _jets.Run(Join(regime, box));

    private static Interval SideOf(Sign signs) =>
        signs.HasFlag(Sign.Positive) ? 1
        : signs.HasFlag(Sign.Negative) ? -1
        : 0;

    private Interval[] Join(int regime, Interval[] box)
    {
        box.CopyTo(_inputs, 0);
        _sides[regime].CopyTo(_inputs, box.Length);
        return _inputs;
    }

    private sealed record Reader(Interpreter<Interval> Interpreter, Interval[] Outputs)
    {
        /// <summary>For a box in which this form of the objective has no value, as it may lie on a removable singularity.</summary>
        public Reader? Fallback { get; init; }

        public void SetParameters(Interval[] parameters)
        {
            Interpreter.SetParameters(parameters);
            Fallback?.SetParameters(parameters);
        }

        public Interval[] Run(ReadOnlySpan<Interval> inputs)
        {
            Interpreter.Run(inputs, Outputs);
            return Fallback is not null && Outputs[0].IsUndefined ? Fallback.Run(inputs) : Outputs;
        }
    }
}
