namespace ImperfectEpq.Algebra;

/// <summary>
/// A function's own derivative. <see cref="Derivatives"/> differentiates each branch, which is right only away from ties. On a tie
/// there is a derivative where the branches to its left and right both meet the function's value, and have one slope.
/// </summary>
internal sealed class OwnDerivative(Symbol x, Facts facts)
{
    private const long TieBudget = 100_000;

    private readonly List<Expr> _switches = [];
    private readonly List<Expr> _gaps = [];
    private bool _mayJump;

    public static Derived Of(Expr value, Symbol x, Facts facts) =>
        value.HasBranches || value.LoopDepth > 0 || Domain.Steps(value, x).Any()
            ? new OwnDerivative(x, facts).Of(value)
            : Derived.Of(value.Derivative(x));

    private Derived Of(Expr value)
    {
        var (right, left) = (Beside(value, 1), Beside(value, -1));
        var slope = right.Derivative(x);
        List<Expr> misses = [slope - left.Derivative(x), .. _mayJump ? new[] { right - value, left - value } : []];
        var smooth = _switches.Distinct().Select(tie => Junction.Or(Comparison.Of(tie, Sign.NonZero), AreZeroOn(tie, misses)));
        var loops = LoopSlopes.Of(value, x, facts);
        var gap = facts.Decide(Junction.Or([.. _gaps, LoopSlopes.Ties(value, x), loops.Gap]));
        return new(slope, facts.Decide(Junction.And([.. smooth, loops.Domain, Junction.Not(gap)])), gap);
    }

    /// <summary>The function with each tie settled as it is a little to one side.</summary>
    private Expr Beside(Expr function, int side) =>
        function.Rewrite(
            (node, beside) =>
            {
                if (!node.DependsOn(x))
                    return node;
                if (node is not Choice { IsGuard: false } choice || !choice.Condition.Symbols.All(function.DependsOn))
                    return node.Map(beside);
                _mayJump |= choice.Condition.DependsOn(x) && !IsContinuous(choice);
                return Choice.Of(Settled(choice.Condition), beside(choice.Then), beside(choice.Else));

                Expr Settled(Expr condition) =>
                    !condition.DependsOn(x) ? condition
                    : condition is Comparison comparison ? Leaning(comparison, beside(comparison.Value), side)
                    : condition.Map(Settled);
            }
        );

    // On a tie the slope decides. Where that is zero too, the value stays zero only if it is linear.
    private Expr Leaning(Comparison comparison, Expr value, int side)
    {
        _switches.Add(comparison.Value);
        var (slope, isTie) = (side * value.Derivative(x), Comparison.Of(value, Sign.Zero));
        if (!slope.Derivative(x).IsZero)
            _gaps.Add(Junction.And(isTie, Comparison.Of(slope, Sign.Zero)));
        var off = comparison.Signs & Sign.NonZero;
        return facts.Decide(Comparison.Of(slope, comparison.Signs)) switch
        {
            Truth truth => Comparison.Of(value, truth.Value ? off | Sign.Zero : off),
            var leans => Junction.Or(Comparison.Of(value, off), Junction.And(isTie, leans)),
        };
    }

    /// <summary>Whether the arms meet on the tie, as those of min, max and abs do.</summary>
    public static bool IsContinuous(Choice choice) =>
        choice.Condition is Comparison test && (choice.Then - choice.Else) / test.Value is Number;

    private Expr AreZeroOn(Expr tie, List<Expr> values)
    {
        var zero = new ZeroTest(facts);
        var at = Terms.Linear(tie, x) is var (a, b) && facts.SignOf(b).Within(Sign.NonZero) ? -a / b : x;
        return Junction.And(
            values
                .Select(value => value.Given(tie, Sign.Zero))
                .Select(value => Work.Try(TieBudget, () => Singularities.Substitute(value, x, at, facts), value))
                .Select(value =>
                    value.IsUndefined ? Truth.False
                    : zero.IsZero(value) ? Truth.True
                    : Comparison.Of(value, Sign.Zero)
                )
        );
    }
}
