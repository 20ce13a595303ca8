using System.Collections.Concurrent;
using ImperfectEpq.Algebra;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Random formulas against the reference evaluator. EPQ_RANDOM_FORMULAS sets how many.</summary>
public sealed class RandomFormulaTests(ITestOutputHelper output)
{
    private const int UsualCount = 600;

    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_FORMULAS"), out var n) ? n : UsualCount;

    // A verdict costs as much as dozens of values, so a long run asks for fewer.
    private static readonly int FormulasPerVerdict = Count > UsualCount ? 25 : 10;

    // What is not compared, as a share of the formulas. Each is about twice what a long run has.
    private static readonly Dictionary<Outcome, double> MostSkipped = new()
    {
        [Outcome.Refused] = 0.1,
        [Outcome.Unknown] = 0.2,
        [Outcome.Gap] = 0.025,
        [Outcome.Lost] = 0.01,
        [Outcome.Absorbed] = 0.015,
        [Outcome.IllConditioned] = 0.005,
        [Outcome.NoVerdict] = 0.2 / FormulasPerVerdict,
    };

    public static TheoryData<int> Mended =>
        [4823, 5161, 5488, 6342, 6713, 7412, 8058, 8572, 11554, 11923, 17128, 18136, 23497, 35648, 92742, 97482];

    // Each of these once gave a wrong answer in a long run.
    [Theory]
    [MemberData(nameof(Mended))]
    public void ARareFormulaAgreesToo(int seed) =>
        Assert.DoesNotContain(LargeStack.Run(() => new FormulaTrial(seed).Run(withVerdict: false)), own => own.Outcome == Outcome.Wrong);

    [Fact]
    public void ValuesDomainsSlopesAndVerdictsAreThoseOfTheReferenceEvaluator()
    {
        var findings = new ConcurrentBag<(Outcome Outcome, string Detail)>();
        Parallel.For(
            0,
            Count,
            seed => LargeStack.Run(() => new FormulaTrial(seed).Run(seed % FormulasPerVerdict == 0)).ForEach(findings.Add)
        );
        var counts = findings.CountBy(finding => finding.Outcome).ToDictionary();
        output.WriteLine(string.Join(", ", counts.OrderBy(count => count.Key)));

        var wrong = findings.Where(finding => finding.Outcome == Outcome.Wrong).Select(finding => finding.Detail).ToList();
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.All(MostSkipped, most => Assert.InRange(counts.GetValueOrDefault(most.Key), 0, most.Value * Count));
        Assert.InRange(counts[Outcome.SameValue], 2 * Count, int.MaxValue);
        Assert.InRange(counts[Outcome.BothWithout], Count / 4, int.MaxValue);
        Assert.InRange(counts[Outcome.SameSlope], Count / 2, int.MaxValue);
    }
}
