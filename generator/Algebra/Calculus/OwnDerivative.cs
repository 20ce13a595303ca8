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
        value.HasBranches || value.LoopDepth > 0 ? new OwnDerivative(x, facts).Of(value) : Derived.Of(value.Derivative(x));

    private Derived Of(Expr value)
    {
        var (right, left) = (Beside(value, 1), Beside(value, -1));
        var slope = right.Derivative(x);
        List<Expr> misses = [slope - left.Derivative(x), .. _mayJump ? new[] { right - value, left - value } : []];
        var smooth = _switches.Distinct().Select(tie => Junction.Or(Comparison.Of(tie, Sign.NonZero), AreZeroOn(tie, misses)));
        var gap = facts.Decide(Junction.Or([.. _gaps, TiesInLoops(value)]));
        return new(slope, facts.Decide(Junction.And([.. smooth, Junction.Not(gap)])), gap);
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

    // As min, max and abs are.
    private static bool IsContinuous(Choice choice) =>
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

    /// <summary>Where a term of a sum or the equation of a root is on a tie, or a sum is about to gain a term.</summary>
    private Expr TiesInLoops(Expr value) =>
        Junction.Or(
            OuterLoops(value)
                .Select(loop =>
                {
                    var ties = loop
                        .Body.Nodes(node => node is not Loop)
                        .OfType<Choice>()
                        .Where(choice => !choice.IsGuard && choice.Condition.DependsOn(loop.Variable))
                        .SelectMany(choice => choice.Condition.Nodes(node => node.IsCondition).OfType<Comparison>())
                        .Where(test => loop.Kind == LoopKind.Root || test.DependsOn(x))
                        .Select(test => Comparison.Of(test.Value, Sign.Zero));
                    var inside = Junction.Or([.. ties, TiesInLoops(loop.Body)]);
                    var grows = loop.Kind == LoopKind.Sum && (loop.To - loop.From).DependsOn(x);
                    return Junction.Or(
                        grows ? Comparison.Of(loop.Over(1), Sign.Zero, loop.To - loop.From + 1) : Truth.False,
                        !inside.DependsOn(loop.Variable) ? inside
                            : loop.Kind == LoopKind.Root ? inside.Substitute(loop.Variable, loop)
                            : loop.Kind == LoopKind.Sum ? Comparison.Of(loop.Over(Choice.Of(inside, 1, 0)), Sign.Positive)
                            : Truth.True
                    );
                })
        );

    private IEnumerable<Loop> OuterLoops(Expr value) =>
        value
            .Nodes(node => node is not Loop && node.LoopDepth > 0)
            .SelectMany(node => node.Operands)
            .Append(value)
            .OfType<Loop>()
            .Where(loop => loop.DependsOn(x))
            .Distinct();
}
