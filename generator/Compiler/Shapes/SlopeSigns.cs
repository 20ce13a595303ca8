using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Shows the shape of a smooth formula in one or two decisions from the signs of the terms of its derivatives.</summary>
internal sealed class SlopeSigns(RangeSigns signs, IReadOnlyList<Symbol> decisions)
{
    // The derivatives of a larger formula take long to multiply out, and their terms all but never agree in sign.
    private const int MostNodes = 48;

    private readonly Summands _opened = new(decisions, opensPowers: true);

    /// <summary>That a formula in one decision only rises or only falls.</summary>
    public When Monotone(Expr value) =>
        Written(value, 1, (plain, at) => Slope(plain, at[0]) is var slope && (signs.NonNegative(slope) || signs.NonNegative(-slope)));

    /// <summary>That the principal minors of the Hessian are nowhere negative.</summary>
    public When Convex(Expr value) =>
        Written(
            value,
            2,
            (plain, at) =>
            {
                var diagonal = at.ConvertAll(x => Slope(Slope(plain, x), x));
                return When.All(diagonal, signs.NonNegative)
                    && (
                        at.Count == 1
                        || signs.NonNegative(_opened.Expanded(diagonal[0] * diagonal[1] - Slope(Slope(plain, at[0]), at[1]).Pow(2)))
                    );
            }
        );

    /// <summary>
    /// That the slope in one positive decision x rises once it is divided by some power of x, so that its sign can change only from
    /// minus to plus. For a sum of powers this is Descartes' rule of signs.
    /// </summary>
    public When TurnsOnce(Expr value) =>
        Written(
            value,
            1,
            (plain, at) =>
            {
                var (x, slope) = (at[0], Slope(plain, at[0]));
                var powers = _opened
                    .Of(slope)
                    .SelectMany(term => Product.FactorsOf(term.Factors))
                    .Where(factor => Power.Split(factor).Base == x)
                    .Append(1);
                return signs.Positive(x)
                    && When.Any(powers.Distinct(), power => signs.NonNegative(Slope(_opened.Expanded(slope / power), x)));
            }
        );

    private Expr Slope(Expr value, Symbol x) => _opened.Expanded(value.Derivative(x));

    // The derivatives of tails cancel only as exponentials and logarithms, which they equal unless their argument is zero.
    private When Written(Expr value, int mostDecisions, Func<Expr, List<Symbol>, When> property)
    {
        var (at, nodes) = (decisions.Where(value.DependsOn).ToList(), value.Nodes(_opened.Varies));
        if (at.Count == 0 || at.Count > mostDecisions || nodes.Count > MostNodes)
            return false;
        var plain = value.Rewrite(
            (node, write) =>
                !_opened.Varies(node) ? node
                : node.Map(write) is var own && IsTail(own) ? ((Call)own).Written()
                : own
        );
        return When.All(nodes.Where(IsTail), tail => signs.KeepsClearOfZero(tail.Operands[0])) && property(plain, at);

        static bool IsTail(Expr node) => node is Call { Function: Function.ExpTail or Function.LogTail };
    }
}
