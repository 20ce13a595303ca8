using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Saves the work on loops that have a value wherever the facts hold. The test for that value goes, and each integral gets one form,
/// so that a condition and a formula that hold multiples of it share one quadrature.
/// </summary>
internal static class TotalLoops
{
    public static Expr Simplify(Expr value, Facts facts)
    {
        var domain = new Domain(facts);
        return value.Rewrite(
            (node, simplify) =>
                node switch
                {
                    { LoopDepth: 0 } => node,
                    Loop loop => OfLoop(loop, simplify(loop.From), simplify(loop.To)),
                    Comparison { Signs: Sign.Any } test when domain.Of(simplify(test.Value)) == Truth.True => Truth.True,
                    _ => node.Map(simplify),
                }
        );

        Expr OfLoop(Loop loop, Expr from, Expr to)
        {
            var x = Symbol.Fresh([loop, from, to, .. facts.Conditions]);
            var body = loop.Body.Substitute(loop.Variable, x);

            // A search may look at its body outside its range.
            var inside = loop.Kind == LoopKind.Integral ? facts.Between(x, from, to, isOpen: false) : facts;
            var simpler = Loop.Of(loop.Kind, Simplify(body, inside), x, from, to);
            return simpler is Loop { Kind: LoopKind.Integral } integral && domain.Of(integral) == Truth.True
                ? integral.OverFactored(new Collection([integral.Variable]).Apply(integral.Body))
                : simpler;
        }
    }
}
