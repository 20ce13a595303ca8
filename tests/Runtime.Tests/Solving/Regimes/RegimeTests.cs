using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Kinks, jumps and empty regimes, with optima known in closed form.</summary>
public class RegimeTests
{
    [Fact]
    public void AKinkIsAttained()
    {
        Assert.Equal([0.3], Min(x => x.Above(0) ? x[0] - 0.3 : 0.3 - x[0], Real).Switch(x => x[0] - 0.3).HasOptimum(0));
        Min(x => x.Above(0) ? x[0] : -x[0], Real).Switch(x => x[0], strict: true).HasOptimum(0, 0);
        Min(x => x.Above(0) ? Sq(x[0]) : 2 / x[0], Positive).Switch(x => Sq(x[0]) - (2 / x[0])).HasOptimum(Math.Cbrt(4), Math.Cbrt(2));
    }

    [Fact]
    public void ADiscountIsTakenExactlyAtItsBreak() => Assert.Equal([500], Discount(strict: false).HasOptimum(9540));

    [Fact]
    public void ADiscountThatStartsAboveItsBreakIsNotAttained() => Discount(strict: true).HasNoOptimum(SolveStatus.NotAttained);

    [Fact]
    public void AnEmptyRegimeOffersNothing()
    {
        Min(x => x.Above(0) ? -100 : x[0], Closed(0, 1)).Switch(x => x[0] - 1, strict: true).HasOptimum(0, 0);
        Min(x => x.Above(0) && !x.Above(1) ? -100 : Sq(x[0]), Real).Switch(x => x[0] - 1).Switch(x => x[0] - 1).HasOptimum(0, 0);
    }

    [Fact]
    public void ARegimeOfOnePoint() => Min(x => x.Above(0) ? -100 : x[0], Closed(0, 1)).Switch(x => x[0] - 1).HasOptimum(-100, 1);

    private static Problem Discount(bool strict) =>
        Min(x => (20000 / x[0]) + x[0] + (x.Above(0) ? 9000 : 10000), Positive).Switch(x => x[0] - 500, strict);
}
