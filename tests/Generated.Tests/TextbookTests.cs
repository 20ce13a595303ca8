using MathNet.Numerics.Distributions;
using static System.Math;

namespace ImperfectEpq.Tests;

/// <summary>Other authors' models solve with no change to C#, and agree with their textbook solutions.</summary>
public sealed class TextbookTests
{
    private const string File = "Textbook";
    private const double D = 1200,
        K = 80,
        H = 3;

    [Fact]
    public void PlannedBackorders()
    {
        var q = Sqrt(2 * K * D * (H + 9) / (H * 9));
        Solved.BothWays(File, "Backorders", ("cost", 2 * K * D / q), ("Q", q), ("B", q * H / (H + 9)));
    }

    [Theory]
    [InlineData(80, 317.88776569561, 9.5)]
    [InlineData(20, 300, 9.5)]
    [InlineData(600, 1000, 9.4)]
    public void AllUnitsDiscount(double setup, double q, double price) =>
        Solved.BothWays(
            File,
            "QuantityDiscount",
            new Dictionary<string, double> { ["K"] = setup },
            ("cost", setup * D / q + 0.1 * price * q + price * D),
            ("Q", q)
        );

    [Fact]
    public void UncertainYield()
    {
        var yield = new Beta(8, 2);
        var q = Sqrt(2 * K * D / (H * (yield.Variance + yield.Mean * yield.Mean)));
        Solved.BothWays(File, "RandomYield", ("cost", 2 * K * D / (yield.Mean * q)), ("Q", q));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(0)]
    public void NewsvendorOrdersTheCriticalFractile(double sd)
    {
        var z = Normal.InvCDF(0, 1, 5 / 9.5);
        Solved.BothWays(
            File,
            "Newsvendor",
            new Dictionary<string, double> { ["sd"] = sd },
            ("profit", 5 * 400 - 9.5 * sd * Normal.PDF(0, 1, z)),
            ("Q", 400 + sd * z)
        );
    }

    [Fact]
    public void TradeCreditInBothCases()
    {
        var setup = K + D * 20 * 0.01 * (0.15 - 0.12) / 2;
        var late = Sqrt(2 * setup / (D * (H + 20 * 0.15)));
        var early = Sqrt(2 * K / (D * (H + 20 * 0.12)));
        Solved.BothWays(File, "TradeCredit", ("cost", 2 * setup / late - D * 20 * 0.15 * 0.1), ("T", late));
        Solved.BothWays(
            File,
            "TradeCredit",
            new Dictionary<string, double> { ["M"] = 0.5 },
            ("cost", 2 * K / early - D * 20 * 0.12 * 0.5),
            ("T", early)
        );
    }

    [Fact]
    public void ASharedBudgetScalesEveryLot()
    {
        (double K, double D, double C)[] items = [(100, 1850, 50), (150, 1150, 350), (50, 800, 85)];
        var free = items.Select(item => Sqrt(2 * item.K * item.D / (0.25 * item.C))).ToList();
        var lots = free.ConvertAll(q => q * 3000 / items.Zip(free, (item, lot) => item.C * lot).Sum());
        var cost = items.Zip(lots, (item, q) => item.K * item.D / q + 0.125 * item.C * q).Sum();
        Solved.BothWays(File, "SharedBudget", ("cost", cost), ("Q1", lots[0]), ("Q2", lots[1]), ("Q3", lots[2]));
    }

    [Fact]
    public void AReorderPointMeetsTheClassicIteration()
    {
        double q = Sqrt(2 * K * D / H),
            z = 0,
            shortage = 0;
        for (var i = 0; i < 100; i++)
        {
            z = Normal.InvCDF(0, 1, 1 - q * H / (6 * D));
            shortage = 25 * (Normal.PDF(0, 1, z) - z * Normal.CDF(0, 1, -z));
            q = Sqrt(2 * D * (K + 6 * shortage) / H);
        }

        Solved.BothWays(File, "ReorderPoint", ("cost", (K + 6 * shortage) * D / q + H * (q / 2 + 25 * z)), ("Q", q), ("r", 100 + 25 * z));
    }

    [Fact]
    public void AWholeNumberOfShipments()
    {
        var (cost, n) = Enumerable.Range(1, 1000).Min(n => (2 * Sqrt((K + 5 * n) * D * (1 + H / (2 * n))), n));
        Solved.BothWays(File, "Shipments", ("cost", cost), ("n", n), ("Q", 2 * (K + 5 * n) * D / cost));
    }

    [Fact]
    public void AConstantElasticityGivesAConstantMarkup()
    {
        const double price = 4 * 2.5 / 1.5;
        Solved.BothWays(File, "Pricing", ("profit", (price - 4) * 1e6 * Pow(price, -2.5)), ("price", price));
    }
}
