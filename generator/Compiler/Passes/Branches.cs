using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Passes over the conditions of an expression.</summary>
internal static class Branches
{
    // Each lifted condition doubles the code.
    private const int MaxLifted = 2;

    /// <summary>Drops the branches that the assumptions rule out.</summary>
    public static Expr Settle(Expr value, Facts facts) =>
        value.Rewrite((node, settle) => node.Map(settle) is var mapped && mapped is Comparison ? facts.Decide(mapped) : mapped);

    /// <summary>Where a few conditions on decisions recur, tests them first, so that each regime can be simplified as a whole.</summary>
    public static Expr Lift(Expr value, ISet<Symbol> decisions)
    {
        var choices = value
            .Nodes(node => node is not Loop && node.DependsOnAny(decisions))
            .OfType<Choice>()
            .Where(choice => choice.Condition.DependsOnAny(decisions))
            .ToList();
        var tests = choices.Select(choice => choice.Condition).Distinct().ToList();
        if (tests.Count > MaxLifted || choices.Count == tests.Count || value.IsCondition || Outermost() is not Comparison test)
            return value;
        return Choice.Of(
            test,
            Lift(value.Given(test.Value, test.Signs), decisions),
            Lift(value.Given(test.Value, Sign.Any & ~test.Signs), decisions)
        );

        // A test inside a branch may be undefined outside it.
        Expr? Outermost() =>
            value
                .Nodes(node => node is not (Loop or Choice))
                .SelectMany(node => node.Operands)
                .OfType<Choice>()
                .Select(choice => choice.Condition)
                .FirstOrDefault(tests.Contains);
    }
}
