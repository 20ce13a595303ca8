using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Moves the singular ends of integrals to zero. Doubles resolve a singularity only there, and Leibniz's rule has no value at one that
/// moves. Each half of the range is measured from its own end, in a variable that runs from 0 to 1/2.
/// </summary>
internal static class SingularEnds
{
    public static Expr Move(Expr value, Facts facts) =>
        value.Rewrite(
            (node, move) =>
                node.LoopDepth == 0 ? node
                : node.Map(move) is var mapped && mapped is Loop { Kind: LoopKind.Integral } loop && HasSingularEnd(loop, facts)
                    ? FromTheEnds(loop, facts)
                : mapped
        );

    private static bool HasSingularEnd(Loop loop, Facts facts)
    {
        var (x, zero) = (loop.Variable, new ZeroTest(facts));
        var bases = loop.Body.Nodes(node => node is not Loop && node.DependsOn(x)).Select(SingularBase).OfType<Expr>().ToList();
        return loop
            .Operands.Skip(1)
            .Any(end =>
                !end.IsZero && !end.IsInfinite && bases.Exists(@base => @base.DependsOn(x) && zero.IsZero(@base.Substitute(x, end)))
            );
    }

    /// <summary>What a node, or one of its first two derivatives, may divide by.</summary>
    private static Expr? SingularBase(Expr node) =>
        node switch
        {
            Power { Exponent: Number n } when n.Value >= 2 => null,
            Power or Call { Function: Function.Ln } => node.Operands[0],
            _ => null,
        };

    private static Expr FromTheEnds(Loop loop, Facts facts)
    {
        var u = Symbol.Fresh([loop, loop.Variable, .. facts.Conditions]);
        if (loop.To.IsInfinite || loop.From.IsInfinite)
        {
            var (end, far, sign) = loop.To.IsInfinite ? (loop.From, loop.To, 1) : (loop.To, loop.From, -1);
            var direction = far == Constant.Infinity ? 1 : -1;
            return sign * direction * From(end, direction, Constant.Infinity);
        }

        // An empty range has the integral zero, whatever the body is at its one point.
        var width = loop.To - loop.From;
        var halves = width * (From(loop.From, width, Rational.Half) + From(loop.To, -width, Rational.Half));
        return Choice.Of(facts.Decide(Comparison.Of(width, Sign.Zero)), loop, halves);

        Expr From(Expr end, Expr step, Expr reach) =>
            Loop.Of(LoopKind.Integral, Bare(loop.Body.Substitute(loop.Variable, end + step * u), u, facts), u, 0, reach);
    }

    /// <summary>Takes the positive variable out of each base that vanishes with it, so that nothing cancels beside the end.</summary>
    private static Expr Bare(Expr body, Symbol u, Facts facts)
    {
        var laurent = new LaurentForm(u, facts);
        return laurent.Regularise(body).Rewrite((node, bare) => node is Loop || !node.DependsOn(u) ? node : Split(node.Map(bare)));

        Expr Split(Expr node)
        {
            if (SingularBase(node) is not { } @base || laurent.Of(laurent.Factor(@base)) is not { Order: > 0 } form)
                return node;
            return node is Power power
                ? u.Pow(form.Order * power.Exponent) * form.Regular.Pow(power.Exponent)
                : form.Order * Call.Ln(u) + Call.Ln(form.Regular);
        }
    }
}
