using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Keeps rounding from deciding an integer decision's range: [1, 0.3/0.1] holds 3, and [1, 0.3/0.1) does not.</summary>
internal static class WholeRanges
{
    // The slack that the runtime gives the bound of a sum.
    private static readonly Rational Slack = Rational.Parse("1e-12");

    /// <summary>The range with each computed end moved a little: outwards if it is closed, and inwards if it is open.</summary>
    public static Bounds WithSlack(Bounds range, Facts facts)
    {
        return range with { Lower = Moved(range.Lower, range.LowerOpen ? 1 : -1), Upper = Moved(range.Upper, range.UpperOpen ? -1 : 1) };

        Expr Moved(Expr end, int direction) =>
            end.Operands.Count == 0
                ? end
                : end + direction * Slack * Choice.Min(1 + Branches.Settle(Choice.Abs(end), facts), 1_000_000_000);
    }
}
