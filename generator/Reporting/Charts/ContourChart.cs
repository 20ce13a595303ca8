using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace ImperfectEpq.Reporting;

/// <summary>The objective's contours in two decisions, with what is infeasible shaded, the edges of regimes and the optimum.</summary>
internal sealed class ContourChart
{
    private const int FineCells = 72,
        CoarseCells = 24;
    private const int MostLevels = 8;
    private const int MostZooms = 3;

    // Room beyond the ranges, so that an optimum on a bound is not cut in half.
    private const double Margin = 0.04;

    // A feasible region that is narrower than this share of a side is zoomed in on.
    private const double Narrow = 0.2;

    // Labels keep this far from each other, the optimum, limits and the frame, in shares of a side.
    private const double LabelRoom = 0.09;

    private static readonly OxyColor Shade = OxyColor.FromAColor(34, Chart.Red);

    private readonly Subject _subject;
    private readonly Landscape _landscape;
    private readonly (int X, int Y) _decisions;
    private readonly int _cells;
    private readonly Chart _chart = new();
    private readonly List<DataPoint> _taken = [];
    private Window _across,
        _up;
    private Spot[][] _grid;

    private ContourChart(Subject subject, Landscape landscape, int x, int y)
    {
        (_subject, _landscape, _decisions) = (subject, landscape, (x, y));
        _cells = subject.Model.Objective.Value.LoopDepth > 1 ? CoarseCells : FineCells;
        (_across, _up) = (landscape.WindowOf(x).Part(-Margin, 1 + Margin), landscape.WindowOf(y).Part(-Margin, 1 + Margin));
        _grid = Sample();
    }

    private bool IsOptimal => _subject.Solution.IsOptimal;
    private DataPoint Centre => new(_across.ShareOf(_landscape.Centre[_decisions.X]), _up.ShareOf(_landscape.Centre[_decisions.Y]));

    public static Figure Of(Subject subject, Landscape landscape, int x, int y) => new ContourChart(subject, landscape, x, y).Draw();

    /// <summary>Round gaps from the optimum, of 1, 2 or 5 times a power of ten, that span those on the grid.</summary>
    private static IEnumerable<double> RoundGaps(List<double> gaps)
    {
        if (gaps.Count == 0)
            return [];
        gaps.Sort();
        var (least, most) = (gaps[gaps.Count / 50], gaps[gaps.Count * 24 / 25]);
        var round = (
            from power in Enumerable.Range((int)Math.Floor(Math.Log10(least)), (int)Math.Log10(most / least) + 2)
            from digit in (int[])[1, 2, 5]
            let gap = digit * Math.Pow(10, power)
            where gap >= least && gap <= most
            select gap
        ).ToList();
        return round.Where((_, i) => i % ((round.Count + MostLevels - 1) / MostLevels) == 0);
    }

    private Figure Draw()
    {
        for (var zoom = 0; IsOptimal && zoom < MostZooms && ZoomIn(); zoom++)
            _grid = Sample();
        var decisions = _subject.Model.Decisions;
        _chart.AddAxis(AxisPosition.Bottom, Chart.Label(decisions[_decisions.X].Name), _across);
        _chart.AddAxis(AxisPosition.Left, Chart.Label(decisions[_decisions.Y].Name), _up);

        var shaded = new Shading(_cells, (x, y) => !SpotAt(x, y).IsFeasible).Polygons();
        foreach (var polygon in shaded)
        {
            var shape = new PolygonAnnotation
            {
                Fill = Shade,
                StrokeThickness = 0,
                Layer = AnnotationLayer.BelowSeries,
                MinimumSegmentLength = 0,
            };
            shape.Points.AddRange(polygon.Select(Placed));
            _chart.Plot.Annotations.Add(shape);
        }

        _taken.AddRange(IsOptimal ? [Centre] : []);
        var edges = ZeroLines(spot => spot.Switches, Chart.Ink, LineStyle.Dash);
        var limits = ZeroLines(spot => spot.Constraints, Chart.Red, LineStyle.Solid);
        foreach (var (level, label) in Levels())
            DrawLevel(LevelLines.Of(_cells, (i, j) => _grid[i][j].Objective, level, IsInOneRegime), label);
        if (IsOptimal)
            _chart.MarkOptimum(_landscape.Centre[_decisions.X], _landscape.Centre[_decisions.Y]);

        var objective = Html.Name(_subject.Model.Objective.Name);
        return new(
            _chart,
            $"<b>Contours of {objective}</b>{_subject.Holding(_landscape.Centre, _decisions.X, _decisions.Y)}"
                + (IsOptimal ? ", labelled by their difference from the optimum (orange)." : ".")
                + (shaded.Count > 0 ? " The shaded part is not feasible." : "")
                + (limits ? " A red line is the limit of a constraint." : "")
                + (edges ? " The formula changes at a dashed line." : "")
        );
    }

    private Spot SpotAt(double x, double y) => _landscape.At(_decisions.X, _across.At(x), _decisions.Y, _up.At(y));

    private Spot[][] Sample() =>
        [
            .. Enumerable
                .Range(0, _cells + 1)
                .Select(i => Enumerable.Range(0, _cells + 1).Select(j => SpotAt((double)i / _cells, (double)j / _cells)).ToArray()),
        ];

    private DataPoint Placed(DataPoint share) => new(_across.At(share.X), _up.At(share.Y));

    private bool ZoomIn()
    {
        var feasible = _grid
            .SelectMany(
                (column, i) =>
                    column
                        .Index()
                        .Where(node => node.Item.IsFeasible)
                        .Select(node => new DataPoint((double)i / _cells, (double)node.Index / _cells))
            )
            .Append(Centre)
            .ToList();
        var before = (_across, _up);
        (_across, _up) = (Around(_across, feasible.ConvertAll(point => point.X)), Around(_up, feasible.ConvertAll(point => point.Y)));
        return before != (_across, _up);

        Window Around(Window window, List<double> shares) =>
            shares.Max() - shares.Min() is < Narrow and var width
                ? window.Part(shares.Min() - width / 2 - 2.0 / _cells, shares.Max() + width / 2 + 2.0 / _cells)
                : window;
    }

    private IEnumerable<(double Level, string Label)> Levels()
    {
        var values = _grid.SelectMany(column => column).Select(spot => spot.Objective).Where(double.IsFinite).Order().ToList();
        if (!IsOptimal)
        {
            return Enumerable
                .Range(1, values.Count == 0 ? 0 : MostLevels)
                .Select(k => Digits.Rounded(values[k * values.Count / (MostLevels + 1)], 3))
                .Distinct()
                .Select(level => (level, Chart.Tick(level)));
        }

        // Only infeasible points can be better than the optimum, and the level of the optimum itself parts them from the rest.
        var (best, worse) = (_subject.Solution.Objective, _subject.Model.Objective.Maximize ? -1 : 1);
        return RoundGaps([.. values.Select(value => worse * (value - best)).Where(gap => gap > 0)])
            .Select(gap => (best + worse * gap, (worse > 0 ? "+" : "−") + Chart.Tick(gap)))
            .Concat(values.Count(value => worse * (value - best) < 0) > _cells ? [(best, "0")] : []);
    }

    private bool IsInOneRegime(int i, int j) =>
        new[] { _grid[i + 1][j], _grid[i][j + 1], _grid[i + 1][j + 1] }.All(corner =>
            corner.Switches.Zip(_grid[i][j].Switches).All(pair => pair.First > 0 == pair.Second > 0)
        );

    private void DrawLevel(List<List<DataPoint>> lines, string label)
    {
        _chart.AddLines(lines.Select(line => line.Select(Placed)), Chart.Blue, thickness: 1.2);

        // Labels line up towards the top right where they can.
        var free = lines
            .SelectMany(line => line)
            .Where(point =>
                Math.Min(Math.Min(point.X, 1 - point.X), Math.Min(point.Y, 1 - point.Y)) > LabelRoom
                && _taken.TrueForAll(other =>
                    Math.Abs(other.X - point.X) > 1.5 * LabelRoom || Math.Abs(other.Y - point.Y) > 0.7 * LabelRoom
                )
            )
            .ToList();
        if (free.Count == 0)
            return;
        _taken.Add(free.MinBy(point => double.Hypot(point.X - 0.7, point.Y - 1)));
        _chart.Plot.Annotations.Add(
            new TextAnnotation
            {
                Text = label,
                TextPosition = Placed(_taken[^1]),
                TextVerticalAlignment = VerticalAlignment.Middle,
                TextColor = Chart.Blue,
                FontSize = 11,
                Background = OxyColors.White,
                StrokeThickness = 0,
                Padding = new(6, 0, 6, 0),
            }
        );
    }

    private bool ZeroLines(Func<Spot, double[]> rows, OxyColor colour, LineStyle style)
    {
        var lines = Enumerable
            .Range(0, rows(_grid[0][0]).Length)
            .SelectMany(row => LevelLines.Of(_cells, (i, j) => rows(_grid[i][j])[row], 0))
            .ToList();
        _chart.AddLines(lines.Select(line => line.Select(Placed)), colour, thickness: 1.4, style);
        _taken.AddRange(lines.SelectMany(line => line));
        return lines.Count > 0;
    }
}
