namespace ImperfectEpq.Algebra;

/// <summary>Rewrites that are taken only when they make an expression smaller.</summary>
internal static class Tidy
{
    private const long Budget = 20_000;

    /// <summary>The smallest of a quotient as written, divided term by term, and over a common denominator.</summary>
    public static Expr Quotient(Expr numerator, Expr denominator)
    {
        var written = numerator / denominator;
        var termByTerm = Sum.Of(Sum.TermsOf(numerator).Select(term => term / denominator));
        return Smallest(termByTerm, written, Work.Try(Budget, () => RationalForm(written), written));
    }

    /// <summary>The first of those with the fewest operations.</summary>
    public static Expr Smallest(params IEnumerable<Expr> forms) => forms.OrderBy(Size).First();

    public static int Size(Expr value) => value.Nodes().Sum(node => node.Operands.Count);

    /// <summary>The normal form in which functions and choices stay as they are, so that it has no new holes.</summary>
    private static Expr RationalForm(Expr value)
    {
        var atoms = new Dictionary<Symbol, Expr>();
        var rational = value.Rewrite(
            (node, hide) =>
            {
                if (node is Number or Symbol or Sum or Product or Power { Exponent: Number { Value.IsInteger: true } })
                    return node.Map(hide);
                var atom = Symbol.Of(FormattableString.Invariant($"$atom{atoms.Count}"));
                atoms[atom] = node;
                return atom;
            }
        );
        return new NormalForm(_ => Sign.Any).Simplify(rational).Substitute(atoms);
    }
}
