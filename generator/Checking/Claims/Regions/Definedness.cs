using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Where expressions have a value.</summary>
internal static class Definedness
{
    /// <summary>The nodes that have a value whenever this one has, or holds if it is a condition. Inner ones come first.</summary>
    public static IReadOnlyList<Expr> AlwaysNeeded(Expr value)
    {
        var (seen, nodes) = (new HashSet<Expr>(), new List<Expr>());
        Visit(value);
        Work.Spend(nodes.Count / 8);
        return nodes;

        void Visit(Expr node)
        {
            if (!seen.Add(node))
                return;
            IEnumerable<Expr> operands = node switch
            {
                Choice { IsGuard: true } guard => [guard.Condition, guard.Then],
                Choice choice => choice.Condition is Comparison ? [choice.Condition] : [],
                Loop loop => [loop.From, loop.To],
                Junction { IsAnd: false } => [],
                _ => node.Operands,
            };
            foreach (var operand in operands)
                Visit(operand);
            nodes.Add(node);
        }
    }

    /// <summary>Conditions that hold wherever the value is defined.</summary>
    public static IEnumerable<Expr> Needs(Expr value) => AlwaysNeeded(value).Select(OwnNeed).Where(need => need != Truth.True);

    /// <summary>The sum of a value's functions, roots and loops. A substitution may turn 0*f into 0, but this still needs f.</summary>
    public static Expr PartsOf(Expr value) =>
        value.Rewrite(
            (node, parts) =>
                node switch
                {
                    { IsPartial: false, IsCondition: false } => 0,
                    Choice choice => parts(choice.Condition) + Choice.Of(choice.Condition, parts(choice.Then), parts(choice.Else)),
                    Loop or Constant => node,
                    Call or Power { Exponent: not Number { Value.IsInteger: true } } => node + Sum.Of(node.Operands.Select(parts)),
                    _ => Sum.Of(node.Operands.Select(parts)),
                }
        );

    /// <summary>Conditions under which the value, free of loops, is continuous in every branch. Null when there may be none.</summary>
    public static IReadOnlyList<Expr>? Suffice(Expr value, Func<Expr, bool>? matters = null)
    {
        var nodes = value.Nodes(matters);
        return nodes.Any(node => node is Loop or Call { IsStep: true } || node.IsUndefined)
            ? null
            :
            [
                .. nodes
                    .SelectMany(node => node is Call call ? OfCall(call) : [OwnNeed(node)])
                    .Concat(nodes.OfType<Power>().Where(power => power.Exponent is not Number).SelectMany(OfAnyPower))
                    .Where(need => need != Truth.True),
            ];

        // An end of a domain cuts a region cleanly, and the edge of a row of poles does not, so that is not given as a half-space.
        static IEnumerable<Expr> OfCall(Call call) =>
            call.Rules.Breaks == Breaks.None
                ? Junction.Conjuncts(call.Rules.AnalyticWhere(call.Site))
                : [Comparison.Of(Choice.Of(call.Rules.AnalyticWhere(call.Site), 1, 0), Sign.Positive)];

        // The base is a divisor too, because the exponent may be whole and negative.
        static Expr[] OfAnyPower(Power power) => [Comparison.Of(power.Base, Sign.Positive), Comparison.Of(power.Base, Sign.NonZero)];
    }

    /// <summary>What x^n asks of x.</summary>
    public static Expr OfPower(Expr @base, Rational n) =>
        Comparison.Of(@base, (n.IsInteger ? Sign.Any : Sign.NonNegative) & (n.Sign < 0 ? Sign.NonZero : Sign.Any));

    private static Expr OwnNeed(Expr node) =>
        node switch
        {
            Power { Exponent: Number n } power => OfPower(power.Base, n.Value),
            Call call => call.Rules.InRange(call.Site),
            Choice { IsGuard: true } guard => guard.Condition,
            _ => Truth.True,
        };
}
