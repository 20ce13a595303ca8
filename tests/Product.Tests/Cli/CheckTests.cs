using System.Text.Json;

namespace ImperfectEpq.Tests;

public sealed class CheckTests : IDisposable
{
    private const string Faults = """
        claim "(1)": cost*Q = K*D + h*Q^2/2
        claim "(2)": diff(cost, Q) = K*D/Q^2
          + h/2
        claim "(3)": stationary Q = sqrt(K*D/h)
        erratum "(3)" "A factor 2 is lost": stationary Q = sqrt(2*K*D/h)
        example "Example": Q = 100.0, cost = 107.0
        table "Table" from "table.csv"
        erratum "Table" "One digit is wrong" at K = 200: Q = 200.0
        note "Step 5" "It picks the larger cost"
        """;

    private readonly Scratch _files = Lots.Folder();

    public CheckTests() => _files.Write("table.csv", "K,Q,remark\n50,100.0,a\n200,280.0,b\n");

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("integral(1/t^2, t, 0, 1) = 1", "EPQ040")]
    [InlineData("limit(exp(t), t, inf) = 0", "EPQ043")]
    [InlineData("ln(-Q) = 1", "EPQ071")]
    [InlineData("Q = 1 when Q < 0", "EPQ070")]
    public void AClaimWithNoValueLeavesTheOthersTheirVerdicts(string claim, string id)
    {
        var run = Check($"claim \"(1)\": cost > 0\nclaim \"(2)\": {claim}\nclaim \"(3)\": cost < 0", "--format json").Exits(2);
        Assert.Equal(["proved", "undecided", "refuted"], run.Json.At("results").Items().Select(item => item.Text("verdict")));
        Assert.Contains(id, run.Error);
    }

    [Fact]
    public void JsonHasARecordForEachClaimAndNumber()
    {
        var json = Check(Faults, "--format json").Exits(1).Json;
        var results = json.At("results").Items();
        Assert.Equal(
            [
                ("(1)", "claim", "proved", false),
                ("(2)", "claim", "refuted", false),
                ("(3)", "claim", "refuted", true),
                ("Example", "example", "agrees", false),
                ("Example", "example", "refuted", false),
                ("Table", "table", "agrees", false),
                ("Table", "table", "refuted", true),
            ],
            results.Select(item => (item.Text("label")!, item.Text("kind")!, item.Text("verdict")!, item.At("known").GetBoolean()))
        );
        Assert.Equal(JsonValueKind.Null, results[0].At("counterexample").ValueKind);
        Assert.Contains("-K*D/Q^2", results[1].Near("counterexample.K", 50).Text("repair"));
        Assert.Equal(("proved", "agrees"), (results[2].Text("correction.verdict"), results[6].Text("correction.verdict")));
        Assert.Equal("107.0", results[4].Near("computed", 100).Text("printed"));
        Assert.Equal("Step 5", json.Text("notes.0.label"));
        Assert.Contains("remark", json.Text("unmatched.0.text"));
    }

    [Theory]
    [InlineData("summary", "")]
    [InlineData("details", "--details")]
    [InlineData("markdown", "--format markdown")]
    public Task FaultsComeFirst(string name, string options) =>
        Verify(Check(Faults, options).Exits(1).Out.Replace(_files.Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal))
            .UseTextForParameters(name);

    [Fact]
    public void CsvTellsOfUnmatchedColumnsOnStandardError()
    {
        var run = Check(Faults, "--format csv").Exits(1);
        Assert.Contains(",Lots,Example,example,refuted,false,false,,cost = 107.0,", run.Out);
        Assert.Contains("remark", run.Error);
    }

    [Theory]
    [InlineData("claim \"a\": cost > 0", 0)]
    [InlineData("claim \"a\": cost < 0\nerratum \"a\" \"The sign\"", 0)]
    [InlineData("claim \"a\": cost > 0\nerratum \"a\" \"Nothing\"", 1)]
    [InlineData("claim \"a\": cots > 0", 2)]
    public void TheExitCodeIsTheVerdict(string items, int code) => Check(items, "").Exits(code);

    [Fact]
    public void ManyErrataStillFitAScreen()
    {
        var items = string.Concat(Enumerable.Range(1, 40).Select(i => $"example \"E{i}\": Q = {110 + i}.0\nerratum \"E{i}\" \"Wrong\"\n"));
        var summary = Check(items, "").Exits(0).Out;
        Assert.InRange(summary.Count('\n'), 15, 24);
        Assert.Contains("26 more errata", summary);
        Assert.Contains("printed 150.0, computed 100", Check(items, "--details").Out);
    }

    [Fact]
    public void FoldersAreSearchedAndEachFileIsCheckedOnce()
    {
        _files.Write("a/b/paper.epq", "import \"../../lots.epq\"\ncheck Lots\nexample \"E\": Q = 100");
        _files.Write("bin/copy.epq", "not a model");
        Assert.Single(_files.Run("check ~ ~/a/b/../b/paper.epq --format json").Exits(0).Json.At("results").Items());

        _files.Write("a/unchecked.epq", "model Broken\nminimize f = x");
        _files.Run("check ~").Refuses("unchecked.epq(2,14): error EPQ020");
    }

    [Fact]
    public void NothingToCheckIsSaid()
    {
        Assert.Contains("no 'check' section", _files.Run("check ~/lots.epq").Exits(0).Error);
        Directory.CreateDirectory(_files.PathOf("empty"));
        _files.Run("check ~/empty").Refuses("no .epq file");
    }

    [Fact]
    public void ATableIsNotOverwritten() => Check(Faults, "-o ~/table.csv").Refuses("is an input");

    [Fact]
    public void AShippedModelStandsForItsPaper() => Assert.StartsWith("Teng (2013): passed\n", Epq.Run("check Teng2013").Exits(0).Out);

    private Epq Check(string items, string options)
    {
        _files.Write("paper.epq", $"import \"lots.epq\"\ncheck Lots \"A paper\"\n{items}");
        return _files.Run($"check ~/paper.epq {options}");
    }
}
