using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Where a formula may read an input, as far as the data decides that. Elsewhere the input may lie outside its set.</summary>
internal static class Usage
{
    public static Expr Of(Expr formula, Symbol input, Func<Expr, bool> varies)
    {
        return Rewriter.Memoize<Expr>(
            (node, used) =>
                node switch
                {
                    _ when !node.DependsOn(input) => Truth.False,
                    Symbol => Truth.True,
                    Choice choice => Junction.Or(
                        used(choice.Condition),
                        Junction.And(MayHold(choice.Condition), used(choice.Then)),
                        Junction.And(MayHold(Junction.Not(choice.Condition)), used(choice.Else))
                    ),
                    Junction junction => Junction.And(
                        MayHold(junction.IsAnd ? junction : Junction.Not(junction)),
                        Junction.Or(node.Operands.Select(used))
                    ),
                    _ => Junction.Or(node.Operands.Select(used)),
                }
        )(formula);

        Expr MayHold(Expr condition) =>
            condition is Junction ? condition.Map(MayHold)
            : varies(condition) || condition.DependsOn(input) || condition.Symbols.Any(symbol => symbol.Level > 0) ? Truth.True
            : condition;
    }
}
