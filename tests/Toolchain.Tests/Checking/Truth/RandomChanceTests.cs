using ImperfectEpq.Algebra;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Random laws, products, followers and ODEs against the reference evaluator. EPQ_RANDOM_CHANCE sets how many.</summary>
public sealed class RandomChanceTests(ITestOutputHelper output)
{
    private const int FormulasPerVerdict = 25;

    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_CHANCE"), out var n) ? n : 50;

    [Fact]
    public void ValuesDomainsSlopesAndVerdictsAreThoseOfTheReferenceEvaluator()
    {
        var findings = Enumerable
            .Range(RandomFormulas.FirstChanceSeed, Count)
            .SelectMany(seed =>
                LargeStack.Run(() => new FormulaTrial(seed).Run(withVerdict: seed % FormulasPerVerdict == FormulasPerVerdict - 1))
            )
            .ToList();
        var counts = findings.CountBy(finding => finding.Outcome).ToDictionary();
        output.WriteLine(string.Join(", ", counts.OrderBy(count => count.Key)));

        var wrong = findings.Where(finding => finding.Outcome == Outcome.Wrong).Select(finding => finding.Detail).ToList();
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.InRange(counts[Outcome.SameValue], Count, int.MaxValue);
    }
}
