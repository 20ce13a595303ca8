using System.Runtime.CompilerServices;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Checking;

public class ShippedAuditTests
{
    // Nothing here reads a repair.
    private static readonly Lazy<AuditRun> Run = new(() => AuditRun.Of(Audit.ShippedPaths.Select(ShippedFiles.Read), repairsErrata: false));

    public static TheoryData<string> PaperNames => new("hsu2009", "hsu2012", "ouyang2013", "tai", "teng2013");

    private static ILookup<string, SectionResult> Papers =>
        Run.Value.Sections.ToLookup(section => section.Location.File.Path.Split('/')[^2]);

    private static List<CheckResult> Results => [.. Run.Value.Sections.SelectMany(section => section.Results)];

    [Fact]
    public void EveryFaultHasAnErratumThatHolds()
    {
        Assert.Empty(Run.Value.Errors);
        Assert.Empty(Results.Where(result => !result.Passed).Select(result => $"{result.Location} {result.Label}: {result.Failure}"));
        Assert.Empty(Run.Value.Sections.SelectMany(section => section.FaultyErrata));
        Assert.All(Results.Where(result => result.Known), result => Assert.Equal(Verdict.Refuted, result.Verdict));
    }

    [Fact]
    public void TheAuditsAreLargeAndMostlyProved()
    {
        var claims = Results.FindAll(result => result.Kind == CheckKind.Claim);
        Assert.InRange(claims.Count, 130, int.MaxValue);
        Assert.InRange(Results.Count(result => result.Number is not null), 1000, int.MaxValue);

        var trueClaims = claims.Select(claim => claim.Known ? claim.Erratum!.Verdict : claim.Verdict).OfType<Verdict>().ToList();
        Assert.InRange(trueClaims.Count(verdict => verdict == Verdict.Proved), 0.9 * trueClaims.Count, trueClaims.Count);
    }

    // Counted independently with mpmath. Teng has one misprint, and eight cells whose baseline is infeasible.
    [Theory]
    [InlineData("teng2013", 225, 1 + 8)]
    [InlineData("hsu2012", 645, 36)]
    public void TheTablesHaveTheKnownNumberOfWrongCells(string paper, int cells, int wrong)
    {
        var results = Papers[paper].SelectMany(section => section.Results).Where(result => result.Kind == CheckKind.Table).ToList();
        Assert.Equal((cells, wrong), (results.Count, results.Count(result => result.Verdict == Verdict.Refuted)));
    }

    [Theory]
    [MemberData(nameof(PaperNames))]
    public Task Verdicts(string paper) => Verifier.Verify(string.Join("\n\n", Papers[paper].Select(Describe))).UseTextForParameters(paper);

    [Fact]
    public void TheErrataPageIsCurrent()
    {
        var (path, page) = (Path.Combine(Folder(), "../../../../docs/errata.md"), ErrataPage.Write(Papers));
        if (Environment.GetEnvironmentVariable("EPQ_WRITE_DOCS") == "1")
            File.WriteAllText(path, page);
        Assert.True(
            page == File.ReadAllText(path).ReplaceLineEndings("\n"),
            "docs/errata.md is stale. Run the tests with EPQ_WRITE_DOCS=1."
        );
    }

    private static string Folder([CallerFilePath] string path = "") => Path.GetDirectoryName(path)!;

    private static string Describe(SectionResult section) =>
        string.Join(
            "\n",
            [
                $"{section.Title}: {section.Model}",
                .. section
                    .Results.GroupBy(result => (result.Label, result.Kind))
                    .SelectMany(item =>
                        item.Key.Kind is CheckKind.Claim or CheckKind.Note
                            ? item.Select(result => $"  {result.Label}: {VerdictsOf(result)}")
                            : DescribeNumbers(item.Key.Label, [.. item])
                    ),
                .. section.Unmatched.Select(remark => $"  {remark.Label}: {remark.Text}"),
            ]
        );

    private static IEnumerable<string> DescribeNumbers(string label, List<CheckResult> results) =>
        results
            .Where(result => result.Verdict != Verdict.Agrees)
            .Select(result => $"    {result.Number!.Row ?? label}: {result.Text} for {result.Number.ComputedText}: {VerdictsOf(result)}")
            .Prepend(
                $"  {label}: {results.Count(result => result.Verdict == Verdict.Agrees)} of {results.Count} agree, "
                    + $"{results.Count(result => result.Number!.IsPadded)} with padding"
            );

    private static string VerdictsOf(CheckResult result) =>
        result.Verdict.Name()
        + (result.Known ? ", known" : "")
        + (result.Erratum?.Verdict is null ? "" : $", correction {result.Erratum.Verdict.Name()}");
}
