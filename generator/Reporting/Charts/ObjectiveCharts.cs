using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using OxyPlot;
using OxyPlot.Axes;
using Model = ImperfectEpq.Compiler.Model;

namespace ImperfectEpq.Reporting;

/// <summary>
/// The model's own plots, then contours for pairs of continuous decisions, and a chart for each decision that is in no pair.
/// </summary>
internal sealed class ObjectiveCharts(Subject subject)
{
    private const int MostInPairs = 3;
    private const int MostSingles = 6;
    private const int WholeNeighbours = 4;

    private readonly Landscape _landscape = new(subject);

    private Model Model => subject.Model;
    private Solution Solution => subject.Solution;

    public IEnumerable<Figure> All()
    {
        var free = Enumerable
            .Range(0, Model.Decisions.Count)
            .Where(i => !subject.Restrictions.Fixed.ContainsKey(Model.Decisions[i].Name))
            .ToList();
        List<int> paired = free.Where(i => !Model.Decisions[i].IsInteger).Take(MostInPairs).ToList() is { Count: > 1 } several
            ? several
            : [];
        return (Solution.IsOptimal ? Model.Plots.Select(Plot) : [])
            .Concat(paired.SelectMany((x, k) => paired.Skip(k + 1).Select(y => ContourChart.Of(subject, _landscape, x, y))))
            .Concat(free.Except(paired).Take(MostSingles).Select(i => Model.Decisions[i].IsInteger ? Profile(i) : Slice(i)))
            .OfType<Figure>();
    }

    private Figure? Plot(Plot plot)
    {
        double[] point = [.. Solution.Parameters, .. Solution.Decisions];
        var ends = subject.Solver.Compiled.Program([plot.Range.Lower, plot.Range.Upper]).Evaluate(point);
        var window = new Window(ends.Min(), ends.Max());
        if (
            !(window.From < window.To)
            || new Curve(subject.Solver.Compiled, point, plot.Value, plot.Variable, window) is not { IsEmpty: false } curve
        )
            return null;
        var chart = new Chart();
        chart.AddAxis(AxisPosition.Bottom, Chart.Label(plot.Variable.Name), window);
        chart.AddValueAxis(null);
        curve.Draw(chart, Chart.Blue);
        var jumps = curve.Trace().Jumps.ConvertAll(jump => Chart.Tick(Digits.Rounded(jump[0].X, 4)));
        return new(
            chart,
            $"<b>{Html.Text(plot.Title)}</b> at the optimum{(Model.Randoms.Count > 0 ? ", with random variables at their means" : "")}."
                + (jumps.Count > 0 ? $" It jumps at {Html.Name(plot.Variable.Name)} = {string.Join(", ", jumps)}." : "")
        );
    }

    private Figure? Slice(int index)
    {
        var (decision, window) = (Model.Decisions[index], _landscape.WindowOf(index));
        var feasible = Junction.And(_landscape.Constraints.Where(row => row.Signs != Sign.Zero).Select(row => row.Condition));
        var (inside, outside) = (Where(feasible), Where(Junction.Not(feasible)));
        if (inside.IsEmpty && outside.IsEmpty)
            return null;
        var chart = ChartIn(decision, window.Part(-0.03, 1.03));
        outside.Draw(chart, Chart.Red, thickness: 1.2);
        inside.Draw(chart, Chart.Blue);
        if (Solution.IsOptimal)
            chart.MarkOptimum(Solution.Decisions[index], Solution.Objective);
        return new(
            chart,
            $"{Title(decision)}{subject.Holding(_landscape.Centre, index)}.{Marked}"
                + (outside.IsEmpty ? "" : " The thin red part is not feasible.")
        );

        Curve Where(Expr condition) =>
            new(
                subject.Solver.Compiled,
                [.. Solution.Parameters, .. _landscape.Centre],
                Choice.Guard(condition, Model.Objective.Value),
                decision.Symbol,
                window
            );
    }

    /// <summary>The best that each whole value near the optimum allows.</summary>
    private Figure? Profile(int index)
    {
        var (decision, (lower, upper)) = (Model.Decisions[index], _landscape.RangeOf(index));
        var first = Math.Max(Math.Ceiling(lower), _landscape.Centre[index] - WholeNeighbours);
        var points = Enumerable
            .Range(0, 2 * WholeNeighbours + 1)
            .Select(k => first + k)
            .Where(value => value <= upper)
            .Select(value => new DataPoint(
                value,
                subject
                    .Solver.Solve(
                        Solution.Parameters,
                        subject.Restrictions with
                        {
                            Fixed = new Dictionary<string, double>(subject.Restrictions.Fixed) { [decision.Name] = value },
                            Grids = subject.Restrictions.Grids.Where(grid => grid.Key != decision.Name).ToDictionary(),
                        }
                    )
                    .Objective
            ))
            .Where(point => double.IsFinite(point.Y))
            .ToList();
        if (points.Count == 0)
            return null;
        var chart = ChartIn(decision, new(points[0].X - 0.5, points[^1].X + 0.5));
        chart.Plot.Axes[0].MinimumMajorStep = 1;
        chart.Plot.Axes[0].IntervalLength = 30;
        chart.AddLines([points], Chart.Faint);
        chart.AddDots(points, Chart.Blue, size: 4.5);
        if (Solution.IsOptimal)
            chart.MarkOptimum(Solution.Decisions[index], Solution.Objective);
        return new(
            chart,
            $"{Title(decision)}{(Model.Decisions.Count > 1 ? ", with the other decisions at their best for each value" : "")}.{Marked}"
        );
    }

    private string Marked => Solution.IsOptimal ? " The optimum is orange." : "";

    private string Title(Decision decision) => $"<b>{Html.Name(Model.Objective.Name)} against {Html.Name(decision.Name)}</b>";

    private Chart ChartIn(Decision decision, Window window)
    {
        var chart = new Chart();
        chart.AddAxis(AxisPosition.Bottom, Chart.Label(decision.Name), window);
        chart.AddValueAxis(Chart.Label(Model.Objective.Name));
        return chart;
    }
}
