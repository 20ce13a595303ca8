using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Keeps a formula undefined where the user's text is: sqrt(x)^2 simplifies to x, but only for x >= 0.</summary>
internal static class Domain
{
    // One operation simplifies no deeper than this into its operands.
    private const int Reach = 3;

    public static Expr Keep(IReadOnlyList<Expr> operands, Expr result, Facts facts)
    {
        var before = operands.SelectMany(operand => Restrictions(operand, Reach)).Distinct().ToList();
        if (before.Count == 0 || result.IsCondition)
            return result;
        var kept = new HashSet<Expr>(Restrictions(result, Reach + 1).Select(restriction => restriction.Argument));
        var lost = before
            .Where(restriction => !kept.Contains(restriction.Argument))
            .Select(restriction => Comparison.Of(restriction.Argument, restriction.Signs));
        return Choice.Guard(facts.Decide(Junction.And(lost)), result);
    }

    private static IEnumerable<(Expr Argument, Sign Signs)> Restrictions(Expr node, int depth)
    {
        var inner =
            depth > 1 && node is Sum or Product or Power or Call ? node.Operands.SelectMany(part => Restrictions(part, depth - 1)) : [];
        return node switch
        {
            Call { Function: Function.Ln } log => inner.Prepend((log.Argument, Sign.Positive)),
            Power { Exponent: Number { Value.IsInteger: false } } root => inner.Prepend((root.Base, Sign.NonNegative)),
            _ => inner,
        };
    }
}
