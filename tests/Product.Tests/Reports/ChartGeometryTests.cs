using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Tests;

public class ChartGeometryTests
{
    [Fact]
    public void FindsAJumpAndACornerBetweenSamples()
    {
        var errors = new DiagnosticBag();
        var workspace = new Workspace(_ => null, errors);
        var file = workspace.Load(
            new("m.epq", "model M\ndecide q\nminimize f = q^2\nplot \"P\": min(t, 1/7) - (if t > 5/7 then 2 else 0) for t in [0, 1]")
        );
        var (runs, jumps) = LargeStack.Run(() =>
        {
            var model = ModelBinder.Bind(workspace.Declare(file.Models[0])!, errors)!;
            return new Curve(new(model), [0], model.Plots[0].Value, model.Plots[0].Variable, new(0, 1)).Trace();
        });
        var jump = Assert.Single(jumps);
        Assert.Equal(2, runs.Count);
        Assert.All(jump, point => Assert.Equal(5.0 / 7, point.X, 1e-9));
        Assert.Equal(2, jump[0].Y - jump[1].Y, 1e-9);
        Assert.Contains(runs[0], point => Math.Abs(point.X - 1.0 / 7) < 1e-9);
    }

    [Fact]
    public void TracesACircleAsOneClosedLine()
    {
        var line = Assert.Single(LevelLines.Of(40, (i, j) => double.Hypot(i / 40.0 - 0.5, j / 40.0 - 0.5), 0.31));
        Assert.Equal(line[0], line[^1]);
        Assert.All(line, point => Assert.Equal(0.31, double.Hypot(point.X - 0.5, point.Y - 0.5), 1e-3));
    }

    [Fact]
    public void ShadesTheRightArea()
    {
        var polygons = new Shading(40, (x, y) => x < 0.113 || double.Hypot(x - 0.6, y - 0.5) < 0.3).Polygons();
        var area = polygons.Sum(corners =>
            Math.Abs(corners.Zip(corners.Skip(1).Append(corners[0]), (a, b) => a.X * b.Y - b.X * a.Y).Sum()) / 2
        );
        Assert.Equal(0.113 + Math.PI * 0.09, area, 5e-3);
    }

    [Fact]
    public void ShowsATinyOptimumAndItsWholeRangeOnALogarithmicAxis() =>
        Assert.Equal(new Window(0.0005, 0.05, IsLogarithmic: true), Window.Around(0.002, 0, 0.05, lowerOpen: true));
}
