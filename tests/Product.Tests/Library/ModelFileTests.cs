namespace ImperfectEpq.Tests;

public sealed class ModelFileTests
{
    private const string Broken = "model Broken\ndecide Q in (0, inf)\nminimize cost = Q + rate/Q\n";

    [Fact]
    public void AFileIsLoadedWithItsImports()
    {
        using var folder = Lots.Folder();
        var file = ModelFile.Load(folder.Write("dear/dear.epq", "import \"../lots.epq\"\nmodel Dear extends Lots\nparam K = 200\n"));
        Assert.Empty(file.Diagnostics);
        Assert.Equal(["Dear"], file.ModelNames);
        Assert.Equal(200, file.Model().Solve()["Q"], 1e-7);
    }

    [Fact]
    public void ATextImportsFilesOnlyIfItHasAPath()
    {
        using var folder = Lots.Folder();
        var text = $"import \"{folder.PathOf("lots.epq").Replace('\\', '/')}\"\nmodel Same extends Lots\n";
        Assert.Equal(("model.epq", 1), ModelFile.Parse(text).Diagnostics.Select(error => (error.Path, error.Line)).First());
        var beside = ModelFile.Parse("import \"lots.epq\"\nmodel Same extends Lots\n", folder.PathOf("unsaved.epq"));
        Assert.Equal(100, beside.Model("Same").Solve().Objective, 1e-9);
    }

    [Fact]
    public void ATextCanExtendAShippedModel() =>
        Assert.Equal(701298.71, ModelFile.Parse("\uFEFFmodel Mine extends Teng2013").Model().Solve().Objective, 0.005);

    [Fact]
    public void AnErrorHasAPlaceAndThrowsOnlyWhenItsModelIsAskedFor()
    {
        var file = ModelFile.Parse(Broken + Lots.Model, "mine.epq");
        var error = Assert.Single(file.Diagnostics);
        Assert.Equal(("mine.epq", 3, 21, 4), (error.Path, error.Line, error.Column, error.Length));
        Assert.Contains("rate", error.Message);
        Assert.StartsWith($"mine.epq(3,21): error {error.Id}: {error.Message}", error.ToString());
        Assert.NotEmpty(error.Fix);

        var thrown = Assert.Throws<ModelException>(() => file.Model("Broken"));
        Assert.Equal((error.ToString(), error.Id), (thrown.Message, Assert.Single(thrown.Diagnostics).Id));
        Assert.Equal(100, file.Model("Lots").Solve().Objective, 1e-9);
        Assert.False(file.Check().Passed);
    }

    [Theory]
    [InlineData("model")]
    [InlineData("model A\nminimize f = (1 +")]
    [InlineData("model A extends A")]
    [InlineData("model A extends Nothing")]
    [InlineData("model A\nminimize f = 1\nmodel A\nminimize f = 2")]
    [InlineData("import \"missing.epq\"\nmodel A\nminimize f = 1")]
    [InlineData("check A \"No such model\"\nclaim \"1\": 1 = 1")]
    [InlineData("model A\na = b\nb = a\nminimize f = a")]
    [InlineData("\0\u0001\uD800")]
    public void ABadTextGivesDiagnostics(string text)
    {
        var file = ModelFile.Parse(text);
        Assert.NotEmpty(file.Diagnostics);
        Assert.NotEmpty(Assert.Throws<ModelException>(() => file.Model("A")).Diagnostics);
        Assert.Equal(string.Join('\n', ["failed", .. file.Diagnostics.Select(error => error.ToString())]), file.Check().ToString());
    }

    [Fact]
    public async Task ADeepModelNeedsNoLargeStackOfItsHost()
    {
        var chain = string.Concat(Enumerable.Range(1, 1500).Select(i => $"a{i} = sqrt(a{i - 1}^2 + 1)\n"));
        var text = $"model Deep\nparam a0 = 0\n{chain}decide x in [0, 100]\nminimize f = (x - a1500)^2";
        var run = new Task<double>(() => ModelFile.Parse(text).Model().Evaluate([0]).Objective.Value);
        var thread = new Thread(run.RunSynchronously, maxStackSize: 256 * 1024);
        thread.Start();
        Assert.Equal(1500, await run, 1e-8);
    }

    [Fact]
    public void APrivateModelIsUnlistedButCanBeAskedFor()
    {
        var file = ModelFile.Parse("private model Part\nparam a = 1\nprivate " + Lots.Model + "model Whole extends Lots");
        Assert.Empty(file.Diagnostics);
        Assert.Equal(["Whole"], file.ModelNames);
        Assert.Equal(("Whole", "Lots"), (file.Model().Name, file.Model("Lots").Name));
        Assert.Throws<ModelException>(() => file.Model("Part"));
    }

    [Fact]
    public void BadArgumentsSayWhatThereIs()
    {
        using var folder = new Scratch();
        var two = ModelFile.Parse(Lots.Model + "model More extends Lots");
        Assert.Contains("Lots, More", Assert.Throws<ArgumentException>(() => two.Model()).Message);
        Assert.Contains("Lots, More", Assert.Throws<ArgumentException>(() => two.Model("lots")).Message);
        Assert.Contains("none", Assert.Throws<ArgumentException>(() => ModelFile.Parse("").Model()).Message);
        Assert.Contains("Teng2013", Assert.Throws<ArgumentException>(() => ModelFile.Shipped("Teng")).Message);
        Assert.Throws<FileNotFoundException>(() => ModelFile.Load(folder.PathOf("missing.epq")));
        Assert.Throws<UnauthorizedAccessException>(() => ModelFile.Load(folder.Folder));
        Assert.Throws<ArgumentNullException>(() => ModelFile.Load(null!));
        Assert.Throws<ArgumentNullException>(() => ModelFile.Parse(null!));
    }

    [Fact]
    public void EachClaimGetsItsVerdictAndEvidence()
    {
        var checks = """
            check Lots "A draft"
            claim "(1)": diff(cost, Q) = h/2 - K*D/Q^2
            claim "(2)": diff(cost, Q, 2) = K*D/Q^3
            """;
        var report = ModelFile.Parse(Lots.Model + checks, "draft.epq").Check();
        var (right, wrong) = (report.Items[0], report.Items[1]);
        Assert.Equal((false, 2, 0, 0), (report.Passed, report.Items.Count, report.Diagnostics.Count, report.Remarks.Count));
        Assert.Equal(("Lots", "(1)", "draft.epq", 11), (right.Model, right.Label, right.Path, right.Line));
        Assert.Equal(
            (CheckVerdict.Proved, true, "by exact algebra", "(1): proved"),
            (right.Verdict, right.Passed, right.Reason, $"{right}")
        );
        Assert.Empty(right.Counterexample);
        Assert.Equal((CheckVerdict.Refuted, false, "diff(cost, Q, 2) = K*D/Q^3"), (wrong.Verdict, wrong.Passed, wrong.Text));
        Assert.Equal("diff(cost, Q, 2) = 2*K*D/Q^3", wrong.Repair);
        Assert.True(wrong.Counterexample["Q"] > 0);
        Assert.StartsWith("failed\n(2): refuted\n", report.ToString());
    }

    [Fact]
    public void AnErrorInAClaimComesWithTheCheck()
    {
        var report = ModelFile.Parse(Lots.Model + "check Lots \"A draft\"\nclaim \"(1)\": cost = missing").Check();
        Assert.Equal((false, 11), (report.Passed, Assert.Single(report.Diagnostics).Line));
    }

    [Fact]
    public void AnErratumLetsAWrongNumberPass()
    {
        var checks = """
            check Lots "A paper"
            example "Example 1" with K = 200: Q = 200.0, cost = 20.0
            erratum "Example 1" "A digit is missing": cost = 200.0
            """;
        var report = ModelFile.Parse(Lots.Model + checks).Check();
        Assert.Equal((true, "passed"), (report.Passed, report.ToString()));
        Assert.Equal(
            [(CheckVerdict.Agrees, null), (CheckVerdict.Refuted, "A digit is missing")],
            report.Items.Select(own => (own.Verdict, own.Erratum))
        );
        Assert.All(report.Items, item => Assert.Equal(200, item.Computed!.Value, 1e-7));
    }
}
