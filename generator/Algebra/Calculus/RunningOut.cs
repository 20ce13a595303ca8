namespace ImperfectEpq.Algebra;

/// <summary>
/// The time at which a stock v^p runs out, where it is zero once v has fallen below zero. That stock is level at its root, which a
/// search finds only roughly and with no derivatives. The root of v is the same point, and has neither trouble.
/// </summary>
internal static class RunningOut
{
    /// <summary>As <see cref="Equations"/> solves for one unknown, but through v for such a stock.</summary>
    public static Expr Solve(Expr equation, Symbol x, Bounds range, Facts facts) =>
        OfStock(equation, x, range, facts, (part, there) => part.IsUndefined ? part : Solve(part, x, range, there))
        ?? Equations.Solve(equation, x, range, facts);

    public static bool IsIn(Expr equation, Symbol x) =>
        equation.HasBranches && equation.Nodes().Any(node => node is Choice choice && Base(choice, x) is not null);

    /// <summary>The smallest zero of such a stock, or of a choice among formulas of which one is; null for any other equation.</summary>
    private static Expr? OfStock(Expr equation, Symbol x, Bounds range, Facts facts, Func<Expr, Facts, Expr> solve)
    {
        if (equation is not Choice { IsGuard: false } choice)
            return null;
        if (!choice.Condition.DependsOn(x))
        {
            return IsIn(choice, x)
                ? facts.Branch(choice.Condition, there => solve(choice.Then, there), there => solve(choice.Else, there))
                : null;
        }

        if (Base(choice, x) is not { } v || v.HasBranches || !Domain.IsBounded(v, x, facts) || Domain.Steps(v, x).Any())
            return null;
        if (facts.SignOf(((Power)choice.Then).Exponent) != Sign.Positive)
            return null;

        // Where v starts at or below zero, so that the stock is zero from the start, an open end leaves no first point.
        if (!range.Lower.IsInfinite)
        {
            return facts.Branch(
                Comparison.Of(v.Substitute(x, range.Lower), Sign.Positive),
                there => solve(v, there),
                _ =>
                    range.LowerOpen
                        ? Constant.Undefined
                        : Choice.Guard(facts.Decide(range.Contains(range.Lower)), range.Lower + choice.Substitute(x, range.Lower))
            );
        }

        var root = solve(v, facts);
        return Choice.Guard(facts.Decide(Comparison.Of(v.Derivative(x).Substitute(x, root), Sign.Negative)), root);
    }

    /// <summary>The v of "if v >= 0 then v^p else 0".</summary>
    private static Expr? Base(Choice choice, Symbol x) =>
        choice is { Then: Power power, Else: { IsZero: true } or Choice { IsGuard: true, Then.IsZero: true } }
        && power.Base.DependsOn(x)
        && !power.Exponent.DependsOn(x)
        && choice.Condition == Comparison.Of(power.Base, Sign.NonNegative)
            ? power.Base
            : null;
}
