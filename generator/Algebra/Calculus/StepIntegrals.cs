namespace ImperfectEpq.Algebra;

/// <summary>
/// Writes the integral of a floor or a ceiling as a sum over its steps. As with a kink, differentiating under the integral sign is right
/// only for the pieces.
/// </summary>
internal static class StepIntegrals
{
    /// <summary>The innermost step that depends on the variable, unless a comparison has to part the range first.</summary>
    public static Call? First(Expr body, Symbol x) =>
        body.Nodes(node => node.DependsOn(x)).FirstOrDefault(node => node is Call { IsStep: true } or Comparison { Signs: not Sign.Any })
        as Call;

    public static Expr Integrate(Expr body, Call step, Symbol x, Expr from, Expr to, Facts facts)
    {
        // The ceiling of u is minus the floor of -u.
        var direction = step.Function == Function.Floor ? 1 : -1;
        if (!step.Symbols.All(body.DependsOn) || Terms.Linear(direction * step.Argument, x) is not var (a, b))
            throw new CalculusException(CalculusFault.UnknownKink, $"a '{step.Rules.Name}' in it is not of a linear term in its variable");
        var outside = facts.Without(x);
        var k = Symbol.Fresh([body, x, from, to, .. facts.Conditions]);
        if (from.IsInfinite && to.IsInfinite)
            return Integrate(body, step, x, from, 0, facts) + Integrate(body, step, x, 0, to, facts);
        if (from.IsInfinite || to.IsInfinite)
        {
            var (end, sign) = to.IsInfinite ? (from, 1) : (to, -1);
            return outside.SignOf(sign * b) switch
            {
                Sign.Positive => sign * Endless(end, 1),
                Sign.Negative => sign * Endless(end, -1),
                _ => throw new CalculusException(CalculusFault.UnknownKink, "the assumptions do not tell which way a step in it moves"),
            };
        }

        return outside.Branch(
            Comparison.Of(b * (to - from), Sign.NonNegative),
            there => Rising(from, to, there),
            there => -Rising(to, from, there)
        );

        Expr Edge(Expr level) => (level - a) / b;

        Expr Level(Expr at) => Call.Floor(a + b * at);

        Expr Piece(Expr level, Expr lower, Expr upper, Facts known) =>
            Integration.Integrate(
                body.Rewrite(
                    (node, fix) =>
                        node == step ? direction * level
                        : node.DependsOn(x) ? node.Map(fix)
                        : node
                ),
                x,
                lower,
                upper,
                known
            );

        // From an end at which the argument is least to one at which it is greatest.
        Expr Rising(Expr start, Expr stop, Facts known)
        {
            var (first, last) = (Level(start), Level(stop));
            var isOnEdge = first == a + b * start && known.SignOf(b).Within(Sign.NonZero);
            return known.Branch(
                isOnEdge ? Truth.False : Comparison.Of(last, Sign.NonPositive, first),
                there => Piece(first, start, stop, there),
                Parted
            );

            Expr Parted(Facts there)
            {
                var full = isOnEdge ? first : first + 1;
                var whole = Piece(k, Edge(k), Edge(k + 1), there.With(Comparison.Of(k, Sign.NonNegative, full)));
                return Piece(first, start, Edge(full), there)
                    + Summation.Of(whole, k, full, last - 1, there)
                    + Piece(last, Edge(last), stop, there);
            }
        }

        // From an end on through all the levels above it, or below it.
        Expr Endless(Expr start, int way)
        {
            var (first, edge) = (Level(start), way > 0 ? 1 : 0);
            var level = first + way * (k + 1);
            var whole = Piece(level, Edge(level + 1 - edge), Edge(level + edge), outside.With(Comparison.Of(k, Sign.NonNegative)));
            try
            {
                return Piece(first, start, Edge(first + edge), outside) + Summation.Of(whole, k, 0, Constant.Infinity, outside);
            }
            catch (CalculusException)
            {
                throw new CalculusException(CalculusFault.UnknownKink, $"a '{step.Rules.Name}' in it has no last step in the range");
            }
        }
    }
}
