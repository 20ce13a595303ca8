using System.Collections.Concurrent;
using ImperfectEpq.Algebra;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Random formulas with special functions against the reference evaluator. EPQ_RANDOM_FUNCTIONS sets how many.</summary>
public sealed class RandomFunctionTests(ITestOutputHelper output)
{
    private const int FormulasPerVerdict = 24;

    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_FUNCTIONS"), out var n) ? n : 60;

    [Fact]
    public void ValuesDomainsSlopesAndVerdictsAreThoseOfTheReferenceEvaluator()
    {
        var findings = new ConcurrentBag<(Outcome Outcome, string Detail)>();
        Parallel.For(
            0,
            Count,
            i =>
                LargeStack
                    .Run(() => new FormulaTrial(RandomFormulas.FirstFunctionSeed + i).Run(i % FormulasPerVerdict == 0))
                    .ForEach(findings.Add)
        );
        var counts = findings.CountBy(finding => finding.Outcome).ToDictionary();
        output.WriteLine(string.Join(", ", counts.OrderBy(count => count.Key)));

        var wrong = findings.Where(finding => finding.Outcome == Outcome.Wrong).Select(finding => finding.Detail).ToList();
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.InRange(counts[Outcome.SameValue], Count, int.MaxValue);
        Assert.InRange(counts[Outcome.SameSlope], Count / 4, int.MaxValue);
    }
}
