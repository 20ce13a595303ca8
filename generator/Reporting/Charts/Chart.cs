using System.Globalization;
using System.Text.RegularExpressions;
using ImperfectEpq.Analysis;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Axis = OxyPlot.Axes.Axis;

namespace ImperfectEpq.Reporting;

/// <summary>One chart in the page's style. It is given names and numbers only: users' own words go in the caption.</summary>
internal sealed partial class Chart
{
    public static readonly OxyColor Ink = OxyColor.Parse("#22303c");
    public static readonly OxyColor Blue = OxyColor.Parse("#1f6fb2");
    public static readonly OxyColor Orange = OxyColor.Parse("#d9730d");
    public static readonly OxyColor Red = OxyColor.Parse("#b3261e");
    public static readonly OxyColor Grey = OxyColor.Parse("#6b7785");
    public static readonly OxyColor Faint = OxyColor.Parse("#e6eaee");

    private const int Width = 460;

    // Numbers outside these sizes get an exponent.
    private const double SmallestPlain = 1e-4,
        LargestPlain = 1e9;

    public PlotModel Plot { get; } =
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = 12,
            TextColor = Ink,
            PlotAreaBorderColor = Grey,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Padding = new(12, 10, 18, 6),
        };

    public int Height { get; init; } = 330;

    /// <summary>A name with its Greek letter and a mark before its subscript. The library's own subscripts overlap Greek letters.</summary>
    public static string Label(string name) =>
        NameParts.Of(name) is (var stem, { } subscript) ? $"{stem}`{subscript}" : NameParts.Of(name).Stem;

    public static string Tick(double value) =>
        value
            .ToString(
                value == 0 || Math.Abs(value) is >= SmallestPlain and < LargestPlain ? "#,0.##########" : "0.######e0",
                CultureInfo.InvariantCulture
            )
            .Replace('-', '−');

    public Axis AddAxis(AxisPosition position, string? title, Window? window = null)
    {
        Axis axis = window is { IsLogarithmic: true } ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.LabelFormatter) = (position, title, Tick);
        (axis.TitleFontSize, axis.AxisTitleDistance, axis.TicklineColor, axis.MinorTickSize) = (
            14,
            position == AxisPosition.Left ? 18 : 8,
            Grey,
            window is { IsLogarithmic: true } ? 3 : 0
        );
        (axis.Minimum, axis.Maximum) = (window?.From ?? double.NaN, window?.To ?? double.NaN);
        (axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength) = (0.04, 0.06, position == AxisPosition.Left ? 45 : 70);
        Plot.Axes.Add(axis);
        return axis;
    }

    public void AddValueAxis(string? title)
    {
        var axis = AddAxis(AxisPosition.Left, title);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Faint);
    }

    /// <summary>Draws each run of points as one line.</summary>
    public LineSeries AddLines(
        IEnumerable<IEnumerable<DataPoint>> runs,
        OxyColor colour,
        double thickness = 2,
        LineStyle style = LineStyle.Solid
    )
    {
        var series = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
            MinimumSegmentLength = 0,
        };
        series.Points.AddRange(runs.SelectMany(run => run.Append(DataPoint.Undefined)));
        Plot.Series.Add(series);
        return series;
    }

    public void AddDots(IEnumerable<DataPoint> points, OxyColor colour, double size)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            MarkerStroke = OxyColors.White,
            MarkerSize = size,
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        Plot.Series.Add(series);
    }

    public void MarkOptimum(double x, double y) => AddDots([new(x, y)], Orange, size: 6);

    /// <summary>An SVG element that scales with the page. Its number keeps its clip paths apart from those of other charts.</summary>
    public string Svg(int number)
    {
        var svg = SvgExporter.ExportToString(Plot, Width, Height, isDocument: false);
        var body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        body = Subscript().Replace(body, """<tspan dy="0.3em" font-size="75%">$1</tspan>""");
        return FormattableString.Invariant($"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-labelledby="caption{number}">""")
            + Filler()
                .Replace(Points().Replace(body, points => SpareDigits().Replace(points.Value, "")), "")
                .Replace("id=\"clipPath", FormattableString.Invariant($"id=\"chart{number}clip"))
                .Replace("url(#clipPath", FormattableString.Invariant($"url(#chart{number}clip"));
    }

    [GeneratedRegex("`([^<]*)")]
    private static partial Regex Subscript();

    [GeneratedRegex("points=\"[^\"]*\"")]
    private static partial Regex Points();

    // A tenth of a pixel is fine enough.
    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex SpareDigits();

    [GeneratedRegex(@"\r?\n\s*")]
    private static partial Regex Filler();
}

/// <summary>A chart with its caption as HTML.</summary>
internal sealed record Figure(Chart Chart, string Caption);
