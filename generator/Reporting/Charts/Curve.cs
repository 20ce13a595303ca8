using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using OxyPlot;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Traces a formula in one variable. It finds where the formula's conditions change, so corners are sharp and jumps are vertical.
/// </summary>
internal sealed class Curve
{
    private const int Intervals = 240;
    private const int Halvings = 30;
    private const int MostSamples = 5_000;

    // A step of less than this share of the curve's height is not a jump.
    private const double SmallestJump = 1e-4;

    private readonly List<(double X, double[] Values, bool IsAfterSwitch)> _samples = [];
    private readonly Func<double, double[]> _at;

    /// <param name="compiled">The model.</param>
    /// <param name="point">The parameters, then the decisions.</param>
    /// <param name="value">The formula.</param>
    /// <param name="variable">What runs along the curve, which may be one of the model's own names.</param>
    /// <param name="window">How far it runs.</param>
    public Curve(CompiledModel compiled, double[] point, Expr value, Symbol variable, Window window)
    {
        var x = Symbol.Of("$along");
        value = value.Substitute(variable, x);
        var tests = value.Nodes(node => node is not Loop).Where(node => node is Comparison && node.DependsOn(x));
        var program = compiled.Program([value, .. tests], x);
        var interpreter = compiled.Interpret(program);
        interpreter.SetParameters(point.AsSpan(0, compiled.ParameterCount));
        _at = at =>
        {
            var values = new double[program.Outputs.Count];
            interpreter.Run([.. point.AsSpan(compiled.ParameterCount), at], values);
            return values;
        };
        _samples.Add((window.From, _at(window.From), false));
        for (var i = 1; i <= Intervals; i++)
            ExtendTo(window.At((double)i / Intervals), Halvings);
    }

    public bool IsEmpty => !Heights.Any();

    private IEnumerable<double> Heights => _samples.Select(sample => sample.Values[0]).Where(double.IsFinite);

    /// <summary>The unbroken stretches, and a vertical pair of points for each jump between them.</summary>
    public (List<List<DataPoint>> Runs, List<DataPoint[]> Jumps) Trace()
    {
        var smallest = IsEmpty ? 0 : SmallestJump * (Heights.Max() - Heights.Min());
        (List<List<DataPoint>> runs, List<DataPoint[]> jumps) = (
            [
                [],
            ],
            []
        );
        foreach (var (x, values, isAfterSwitch) in _samples)
        {
            var isJump = isAfterSwitch && runs[^1] is [.., var last] && Math.Abs(values[0] - last.Y) > smallest;
            if (isJump)
                jumps.Add([runs[^1][^1], new(x, values[0])]);
            if (isJump || !double.IsFinite(values[0]))
                runs.Add([]);
            if (double.IsFinite(values[0]))
                runs[^1].Add(new(x, values[0]));
        }

        return ([.. runs.Where(run => run.Count > 0)], jumps);
    }

    public void Draw(Chart chart, OxyColor colour, double thickness = 2.2)
    {
        var (runs, jumps) = Trace();
        chart.AddLines(jumps, colour, thickness: 1.2, LineStyle.Dot);
        chart.AddLines(runs, colour, thickness);
    }

    private void ExtendTo(double x, int halvings)
    {
        var (last, values) = (_samples[^1], _at(x));
        var isSame = values.AsSpan(1).SequenceEqual(last.Values.AsSpan(1)) && double.IsFinite(values[0]) == double.IsFinite(last.Values[0]);
        if (isSame || halvings == 0 || _samples.Count > MostSamples)
        {
            _samples.Add((x, values, !isSame));
            return;
        }

        ExtendTo((last.X + x) / 2, halvings - 1);
        ExtendTo(x, halvings - 1);
    }
}
