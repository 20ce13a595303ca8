using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>The papers' own procedures. Long numbers are mpmath's, and short ones are as printed.</summary>
public sealed class ProcedureTests
{
    private const string Hsu = "Hsu2009 --set a=70000 --set c=25 --set v=20 --set beta2=0.3";
    private const string Tai = "TaiAggregated --set c=8 --set cd=20";

    [Fact]
    public void TengSearchesWholeInvestments()
    {
        Solve("Teng2013 --grid r=1:R-1:1")
            .Near("decisions.r", 1090, 0)
            .Near("decisions.t1", 0.115591705271066)
            .Near("objective", 701298.7114108559, 1e-13);
        Solve("Teng2013 --set R=500 --grid r=1:R-1:1").Near("decisions.r", 499, 0);
        Solve("Teng2013 --set R=500 --explain").Near("objective", 698490.5745127982, 1e-13).Near("limits.0.shadowPrice", 14.69503000809393);
    }

    [Fact]
    public void HsuTriesTheInteriorAndThenTheBoundary()
    {
        var free = Solve($"{Hsu} --relax noShortage")
            .Near("decisions.r", 0)
            .Near("decisions.t1", 0.1320158499088559)
            .Near("objective", 1676235.741092588);
        Assert.False(Epq.Run($"eval {Hsu} --at r=0 --at t1={free.At("decisions.t1")} --format json").Json.At("feasible").GetBoolean());
        string[] routes = ["--relax noShortage --when \"subs(remaining, p = beta) = 0\"", ""];
        foreach (var options in routes)
            Solve($"{Hsu} {options}")
                .Near("decisions.r", 140.18198706992)
                .Near("decisions.t1", 0.15161757845095, 1e-6)
                .Near("objective", 1601381.32197779);
    }

    [Fact]
    public void OuyangSearchesAGridInEachRegime()
    {
        var best = Solve("Ouyang2013 --grid lambda=0.00001:0.005:0.00001,0.00509:0.05:0.00009 --explain");
        best.Near("decisions.lambda", 0.00189, 0).Near("decisions.q", 244.120036261718).Near("objective", 1423.09477107370, 1e-13);

        var inspecting = best.At("candidates").Items().FindAll(candidate => candidate.Text("regime") == "inspect");
        (double Lambda, double Size, double Cost)[] table1 =
        [
            (0.01112, 437.051, 1845.608),
            (0.01256, 304.558, 1705.688),
            (0.01328, 246.267, 1683.857),
            (0.01382, 211.817, 1694.322),
        ];
        Assert.All(table1, (row, i) =>
            inspecting[i]
                .Near("decisions.m", i + 1, 0)
                .Near("decisions.lambda", row.Lambda, 0)
                .Near("decisions.q", row.Size, 3e-6)
                .Near("objective", row.Cost, 3e-7)
        );
        Assert.Single(best.At("candidates").Items(), candidate => candidate.At("best").GetBoolean()).Near("decisions.m", 3, 0);
    }

    [Fact]
    public void TaiComparesTwoCases()
    {
        Solve($"{Tai} --when caseI").Near("decisions.T", 0.333709606113245).Near("objective", 21916.7322003422);
        var second = Epq.Run($"solve {Tai} --when \"not caseI\" --explain --format json").Exits(1).Json;
        Assert.Equal("not-attained", second.Text("status"));

        // The edge itself is not in the regime, so the candidate stops just past it.
        second
            .At("candidates")
            .Items()
            .Single(candidate => candidate.Text("regime") == "not caseI")
            .Near("decisions.T4", 6.576020, 1e-7)
            .Near("decisions.T", 80.0 / 9, 1e-8)
            .Near("objective", 145867.735, 1e-8);
    }

    private static JsonElement Solve(string arguments) => Epq.Run($"solve {arguments} --format json").Exits(0).Json;
}
