using ImperfectEpq.Algebra;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Random laws, products, followers and ODEs against the reference evaluator. EPQ_RANDOM_CHANCE sets how many.</summary>
public sealed class RandomChanceTests(ITestOutputHelper output)
{
    private const int FormulasPerVerdict = 25;

    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_CHANCE"), out var n) ? n : 60;

    [Fact]
    public void ValuesDomainsSlopesAndVerdictsAreThoseOfTheReferenceEvaluator()
    {
        var findings = Enumerable
            .Range(RandomFormulas.FirstChanceSeed, Count)
            .SelectMany(seed => LargeStack.Run(() => Try(seed)))
            .ToList();
        var counts = findings.CountBy(finding => finding.Outcome).ToDictionary();
        output.WriteLine(string.Join(", ", counts.OrderBy(count => count.Key)));

        var wrong = findings.Where(finding => finding.Outcome == Outcome.Wrong).Select(finding => finding.Detail).ToList();
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.InRange(counts[Outcome.SameValue], Count, int.MaxValue);
    }

    private static List<(Outcome Outcome, string Detail)> Try(int seed)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew(); // TEMP
        List<(Outcome Outcome, string Detail)> r;
        if (seed < RandomFormulas.FirstChanceSeed + int.Parse(Environment.GetEnvironmentVariable("SKIP") ?? "0")) return [];
        File.WriteAllText("/tmp/law/now.txt", RandomFormulas.Text(seed));
        try { r = new FormulaTrial(seed).Run(false); } catch (Exception e) { r = [(Outcome.Wrong, e.ToString()[..Math.Min(600, e.ToString().Length)] + "\n" + RandomFormulas.Text(seed))]; }
        foreach (var o in r.Where(o => o.Outcome is Outcome.Wrong)) File.AppendAllText("/tmp/law/wrong.txt", o.Detail + "\n");
        foreach (var o in r.Where(o => o.Outcome is Outcome.Refused or Outcome.Lost)) File.AppendAllText("/tmp/law/other.txt", o.Outcome + " " + string.Join(" ; ", RandomFormulas.Text(seed).Split('\n').Skip(4)) + "\n");
        if (clock.ElapsedMilliseconds > 4000) File.AppendAllText("/tmp/law/other.txt", "SLOW " + clock.ElapsedMilliseconds + " " + string.Join(" ; ", RandomFormulas.Text(seed).Split('\n').Skip(4)) + "\n");
        return r;
    }
}
