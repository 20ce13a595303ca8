using ImperfectEpq.Analysis;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Bars for the elasticities of the objective and of each decision, and curves for larger changes in the parameters that matter most.
/// </summary>
internal sealed class SensitivityCharts(Subject subject, IReadOnlyList<ParameterEffect> effects)
{
    private const int MostBars = 10;
    private const int MostDecisions = 4;
    private const int LargestChange = 20,
        ChangeStep = 4;

    // An elasticity below this is rounding.
    private const double Negligible = 1e-9;

    // Told apart also without colour vision.
    private static readonly OxyColor[] Colours = [.. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00".Split(' ').Select(OxyColor.Parse)];

    public IEnumerable<Figure> All() =>
        new[] { Bars(subject.Model.Objective.Name, effect => effect.Objective), Changes() }
            .Concat(
                subject
                    .Model.Decisions.Select((decision, i) => Bars(decision.Name, effect => effect.Decisions[i]))
                    .OfType<Figure>()
                    .Take(MostDecisions)
            )
            .OfType<Figure>();

    private List<(ParameterEffect Effect, double Elasticity)> Largest(Func<ParameterEffect, Response> response, int count) =>
        [
            .. effects
                .Select(effect => (effect, response(effect).Elasticity))
                .Where(bar => Math.Abs(bar.Elasticity) > Negligible)
                .OrderByDescending(bar => Digits.Rounded(Math.Abs(bar.Elasticity), Digits.Usual))
                .Take(count),
        ];

    private Figure? Bars(string result, Func<ParameterEffect, Response> response)
    {
        var bars = Largest(response, MostBars);
        if (bars.Count == 0)
            return null;
        var chart = new Chart();
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            FontSize = 14,
            GapWidth = 0.5,
        };
        names.Labels.AddRange(bars.Select(bar => Chart.Label(bar.Effect.Name)));
        (names.Minimum, names.Maximum) = (-0.5, Math.Max(bars.Count, MostBars / 2) - 0.5);
        chart.Plot.Axes.Add(names);

        // Room for the numbers at the ends of the bars.
        var (least, most) = (Math.Min(0, bars.Min(bar => bar.Elasticity)), Math.Max(0, bars.Max(bar => bar.Elasticity)));
        var room = 0.22 * (most - least);
        var axis = chart.AddAxis(AxisPosition.Bottom, "elasticity", new(least < 0 ? least - room : 0, most > 0 ? most + room : 0));
        (axis.ExtraGridlines, axis.ExtraGridlineColor) = ([0], Chart.Grey);
        var series = new BarSeries
        {
            FillColor = Chart.Blue,
            NegativeFillColor = Chart.Orange,
            LabelFormatString = "{0:G3}",
            LabelMargin = 7,
            FontSize = 11,
        };
        series.Items.AddRange(bars.Select(bar => new BarItem(bar.Elasticity)));
        chart.Plot.Series.Add(series);
        return new(chart, $"<b>What moves the optimal {Html.Name(result)}:</b> its change in percent for one percent more of a parameter.");
    }

    private Figure? Changes()
    {
        var largest = Largest(effect => effect.Objective, Colours.Length);
        if (largest.Count == 0)
            return null;
        var chart = new Chart();
        chart.AddAxis(AxisPosition.Bottom, "change in the parameter, %", new(-LargestChange, LargestChange));
        chart.AddValueAxis(Chart.Label(subject.Model.Objective.Name));
        chart.Plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 14,
                LegendMargin = 2,
            }
        );
        foreach (var ((effect, _), colour) in largest.Zip(Colours))
        {
            var changes = Enumerable.Range(0, 2 * LargestChange / ChangeStep + 1).Select(k => k * ChangeStep - LargestChange);
            chart.AddLines([changes.Select(change => new DataPoint(change, BestWith(effect, change)))], colour).Title = Chart.Label(
                effect.Name
            );
        }

        chart.MarkOptimum(0, subject.Solution.Objective);
        return new(
            chart,
            $"<b>The optimal {Html.Name(subject.Model.Objective.Name)}</b>, solved again as one parameter changes. "
                + "A line stops where there is no optimum."
        );
    }

    private double BestWith(ParameterEffect effect, int percent)
    {
        double[] parameters =
        [
            .. subject.Model.Parameters.Zip(
                subject.Solution.Parameters,
                (parameter, value) => parameter.Name == effect.Name ? value * (1 + percent / 100.0) : value
            ),
        ];
        return subject.Solver.Solve(parameters, subject.Restrictions).Objective;
    }
}
