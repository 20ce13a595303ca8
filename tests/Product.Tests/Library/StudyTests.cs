using System.Globalization;
using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>The tool's tests cover what a study writes. These cover what only a program can ask of one.</summary>
public sealed class StudyTests : IDisposable
{
    private const string Text = """
        model Lot
        param D = 100, K = 50, h = 1
        assume D, K, h > 0
        decide Q in (0, inf)
        minimize cost = K*D/Q + h*Q/2
        """;

    private static readonly IModel Lot = ModelFile.Parse(Text).Model();

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void TheRowsOfATableComeWithTheirCellsAndOptima()
    {
        var data = new DataFile(_files.Write("items.csv", "item;K\nBolt;1,250\nNut;none\nPin;\n")) { HasDecimalComma = true };
        List<string> notes = [];
        var rows = (Study.Of(Lot.With("K", 200)) with { Data = data, Set = ["h=2/2"] }).Rows(notes.Add).ToList();

        Assert.Equal([(2, "Bolt"), (3, "Nut"), (4, "Pin")], rows.Select(row => (row.Number, row.Cells["item"])));
        Assert.Equal(Math.Sqrt(250), rows[0].Optimum["Q"], 1e-6);
        Assert.Equal(SolveStatus.Invalid, rows[1].Optimum.Status);
        Assert.Contains("'none' is not a number", rows[1].Optimum.Reason);
        Assert.Equal(200, rows[2].Optimum["Q"], 1e-6);
        Assert.Contains(notes, note => note.Contains("'item'", StringComparison.Ordinal));
    }

    [Fact]
    public void ASweepKeepsTheModelsRestrictionsUnlessASettingReplacesThem()
    {
        var sweep = Study.Of(Lot.Fix("Q", 50)) with { Vary = ["K=50:100:50"] };
        Assert.Equal([125, 225], sweep.Rows().Select(row => row.Optimum.Objective));
        Assert.Equal([100, 150], (sweep with { Grid = ["Q=100"] }).Rows().Select(row => row.Optimum.Objective));
        Assert.Contains("also given a value", Assert.Throws<ModelException>(() => (sweep with { Vary = ["Q=1,2"] }).Rows()).Message);
    }

    [Fact]
    public void AnAddedConstraintStaysWithTheModel()
    {
        var capped = (Study.Of(Lot) with { When = ["Q <= 50"] }).Model();
        Assert.Equal(50, capped.With("K", 200).Solve()["Q"], 1e-6);
        Assert.Equal(["when Q <= 50"], capped.Solve().ActiveConstraints);

        // The cost falls by K*D/Q^2 - h/2 for each unit more of room.
        using var text = new StringWriter();
        Assert.True((Study.Of(capped) with { Explain = true }).Solve(new(text, OutputFormat.Json)));
        JsonSerializer.Deserialize<JsonElement>(text.ToString()).Near("limits.0.shadowPrice", -1.5, 1e-6);
    }

    [Fact]
    public void AConstraintAddedToAShippedClassIsNotLostToItsGeneratedCode()
    {
        var capped = (Study.Of(new Models.Teng2013()) with { When = ["r <= 500"] }).Model();
        Assert.Equal(500, capped.Solve()["r"], 1e-6);
        Assert.Equal(500, (Study.Of(capped) with { Vary = ["x=60000"] }).Rows().Single().Optimum["r"], 1e-6);
    }

    [Fact]
    public void ARefusedSettingLeavesTheStudyUsable()
    {
        var study = Study.Load(_files.Write("lot.epq", Text));
        var error = Assert.Single(Assert.Throws<ModelException>(() => (study with { When = ["Q < rom"] }).Model()).Diagnostics);
        Assert.Equal(("--when", "Q < rom\n    ^~~"), (error.Path, error.Excerpt));
        Assert.Equal(100, study.Model().Solve()["Q"], 1e-6);
        Assert.Throws<InvalidOperationException>(() => study.Rows());
        Assert.Throws<ModelException>(() => (study with { Vary = ["K=1"], Data = new("items.csv") }).Rows());
    }

    [Fact]
    public void RowsStopWhenTheyAreCancelled()
    {
        using var stop = new CancellationTokenSource();
        using var rows = (Study.Of(Lot) with { Vary = ["K=1:100000:1"] }).Rows(cancellation: stop.Token).GetEnumerator();
        Assert.True(rows.MoveNext());
        stop.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => rows.MoveNext());
    }

    [Fact]
    public void TheCallersCultureChangesNoRow()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        var row = (Study.Of(Lot) with { Vary = ["K=-0.5"] }).Rows().Single();
        Assert.Equal("-0.5", row.Cells["K"]);
        Assert.EndsWith("K = -0.5", row.Optimum.Reason);
    }
}
