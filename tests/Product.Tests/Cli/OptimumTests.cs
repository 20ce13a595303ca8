using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary><c>--certify</c> and <c>sensitivity</c>.</summary>
public sealed class OptimumTests : IDisposable
{
    private const string Dip = """
        model Dip
        param depth = 5, place = 61.803
        assume depth >= 0
        decide x in [0, 100]
        minimize f = 1 + min(x, 1) - depth*exp(-1e8*(x - place)^2)
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ACertificateStatesItsBoundAndBox()
    {
        var certificate = Epq.Run("solve Teng2013 --certify --format json").Exits(0).Json.GetProperty("certificate");
        Assert.True(certificate.GetProperty("proved").GetBoolean());
        Assert.InRange(certificate.GetProperty("bound").GetDouble(), 701298.7114685763, 701298.7114685763 * (1 + 1e-6));
        Assert.Equal("""{"r":[0,2000],"t1":[0,null]}""", JsonSerializer.Serialize(certificate.GetProperty("box")));
        Assert.Contains("r from 0 to 2000, t1 from 0 to inf", Epq.Run("solve Teng2013 --certify --explain").Exits(0).Out);
    }

    [Theory]
    [InlineData("Ouyang2013 --when inspect")]
    [InlineData("Ouyang2013 --fix m=2 --grid lambda=0.0001:0.05:0.0001")]
    [InlineData("Teng2013 --set x=50300")]
    [InlineData("Teng2013 --set x=50300 --relax noShortage --grid r=1:1999:1")]
    public void RestrictedSolvesAreProved(string arguments)
    {
        var (plain, sure) = (Epq.Run($"solve {arguments} --format json").Json, Epq.Run($"solve {arguments} --certify --format json").Json);
        Assert.True(sure.GetProperty("certificate").GetProperty("proved").GetBoolean());
        Assert.Equal(plain.GetProperty("objective").GetDouble(), sure.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void ABetterPointBecomesTheAnswerInEveryRow()
    {
        var (model, items) = (_scratch.Write("dip.epq", Dip), _scratch.Write("items.csv", "depth\n5\n0\n-1\n"));
        var rows = Epq.Run(["solve", model, "--certify", "--data", items, "--format", "csv", "--columns", "f:3,proved"]).Exits(1);
        Assert.Equal("f,proved\n-3.000,true\n1.000,true\n,false\n", rows.Out);
        var sweep = Epq.Run(["sweep", model, "--certify", "--vary", "depth=5,0", "--format", "json"]).Exits(0).Json;
        Assert.Equal(
            [true, false],
            sweep.EnumerateArray().Select(row => row.GetProperty("certificate").GetProperty("improved").GetBoolean())
        );
    }

    [Fact]
    public void InfeasibilityIsProvedToo() =>
        Assert.Contains("no point in the box is feasible", Epq.Run("solve Teng2013 --set x=50001 --certify").Exits(1).Out);

    [Fact]
    public void SensitivityListsTheLargestFirst()
    {
        // Revenue is s times the demand rate a, whatever is decided.
        var first = Epq.Run("sensitivity Teng2013 --format json").Exits(0).Json.GetProperty("sensitivity")[0];
        Assert.Equal("s", first.GetProperty("parameter").GetString());
        Assert.Equal(50000, first.GetProperty("objective").GetProperty("derivative").GetDouble(), 1e-8);
        Assert.Equal(50 * 50000 / 701298.7114685763, first.GetProperty("objective").GetProperty("elasticity").GetDouble(), 1e-12);
        Assert.Equal(0, first.GetProperty("decisions").GetProperty("r").GetProperty("derivative").GetDouble());
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("markdown")]
    [InlineData("latex")]
    public void SensitivityTellsOfAKinkInEveryFormat(string format) =>
        Assert.Contains("ETPU has a kink", Epq.Run($"sensitivity Teng2013 --set x=80000 --fix r=100 --format {format}").Exits(0).Out);

    [Fact]
    public void SensitivityFollowsACertifiedAnswer()
    {
        var rows = Epq.Run(["sensitivity", _scratch.Write("dip.epq", Dip), "--certify", "--format", "json"])
            .Exits(0)
            .Json.GetProperty("sensitivity");
        Assert.Equal(-1, rows[0].GetProperty("objective").GetProperty("derivative").GetDouble(), 1e-9);
        Assert.Equal(1, rows[1].GetProperty("decisions").GetProperty("x").GetProperty("derivative").GetDouble(), 1e-9);
    }

    [Fact]
    public void SensitivityNeedsAnOptimum() =>
        Assert.Contains("There is no optimum", Epq.Run("sensitivity Teng2013 --set x=50001 --format csv").Exits(1).Error);
}
