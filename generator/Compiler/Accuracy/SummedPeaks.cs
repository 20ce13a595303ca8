using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Integrates a sum term by term where its terms have peaks, because a feature can speak of only one term at a time.</summary>
internal static class SummedPeaks
{
    public static Expr Part(Expr value) =>
        value.Rewrite(
            (node, part) =>
                node.LoopDepth < 2 ? node
                : node.Map(part) is var mapped && mapped is Loop { Kind: LoopKind.Integral } integral ? TermByTerm(integral)
                : mapped
        );

    // The integral of a + b*(sum of f) is that of a, and the sum of the integrals of b*f.
    private static Expr TermByTerm(Loop integral)
    {
        var x = integral.Variable;
        var sum = integral
            .Body.Nodes(node => node is not Loop)
            .SelectMany(node => node.Operands)
            .Append(integral.Body)
            .OfType<Loop>()
            .FirstOrDefault(loop => loop.Kind == LoopKind.Sum && !loop.From.DependsOn(x) && !loop.To.DependsOn(x) && HasPeaks(loop));
        if (sum is null)
            return integral;

        var index = Symbol.Fresh(integral, x);
        var linear = integral.Body.Rewrite(
            (node, hide) =>
                node == sum ? index
                : node is Loop ? node
                : node.Map(hide)
        );
        if (Terms.Linear(linear, index) is not var (rest, factor))
            return integral;
        var term = integral.Over(factor * sum.Body.Substitute(sum.Variable, index));
        return Part(integral.Over(rest) + Loop.Of(LoopKind.Sum, term, index, sum.From, sum.To));

        bool HasPeaks(Loop loop) => Features.In(loop.Body, x).Any(feature => feature.Value.DependsOn(loop.Variable));
    }
}
