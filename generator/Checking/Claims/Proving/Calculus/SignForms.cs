using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Other values that have the same sign as a given one throughout a region, and may have simpler derivatives.</summary>
internal static class SignForms
{
    private const long FactorBudget = 15_000;
    private const long FormBudget = 150_000;
    private const int MostSquarings = 2;

    extension(Prover prover)
    {
        /// <summary>The value without its factors of known sign, and with a difference of two roots squared.</summary>
        public Expr Core(Region region, Expr value) =>
            Work.Try(FormBudget, () => CoreOf(prover.SignsIn(region, value), value), null) ?? value;

        /// <summary>A condition that is the same as the given one wherever that has a value in the region.</summary>
        public Expr Plainer(Region region, Expr condition) =>
            (
                condition is Comparison { Signs: not Sign.Any } test
                    ? Comparison.Of(prover.Core(region, test.Value), test.Signs)
                    : condition
            ) switch
            {
                Comparison { Value: Power { Exponent: Number { Value.AsInt: 2 } } square } own => Comparison.Of(
                    square.Base,
                    (own.Signs & Sign.Zero) | (own.Signs.HasFlag(Sign.Positive) ? Sign.NonZero : Sign.None)
                ),
                var plain => plain,
            };

        /// <summary>The value, its core, and that divided so that one function stands alone and is gone from the derivative.</summary>
        public IEnumerable<Expr> FormsOf(Region region, Expr value, Symbol x)
        {
            yield return value;
            var signs = prover.SignsIn(region, value);
            var core = Work.Try(FormBudget, () => CoreOf(signs, value), null) ?? value;
            if (core != value)
                yield return core;
            foreach (var form in Work.Try<List<Expr>>(FormBudget, () => [.. WithOneAlone(signs, core, x)], []).Except([value, core]))
                yield return form;
        }
    }

    private static Expr? CoreOf(SignProver signs, Expr value, int squarings = MostSquarings)
    {
        if (signs.Factor(value) is not { Number.IsZero: false } factored)
            return null;
        List<Expr> kept = [factored.Number.Sign];
        foreach (var (factor, power) in factored.Factors)
        {
            if (StrictSign(signs, factor.ToExpr()) is { } sign)
                kept.Add(Power.Of(sign, power));
            else if (power < 0)
                return null;
            else
                kept.Add(((squarings > 0 ? Squared(signs, factor, squarings) : null) ?? AsPowers(factor.ToExpr())).Pow(power));
        }

        return Product.Of(kept);
    }

    private static int? StrictSign(SignProver signs, Expr value) =>
        Work.Try(FactorBudget, () => signs.Shows(value, Sign.Positive), false) ? 1
        : Work.Try(FactorBudget, () => signs.Shows(value, Sign.Negative), false) ? -1
        : null;

    // For a > 0 > b, a + b has the sign of a^2 - b^2.
    private static Expr? Squared(SignProver signs, Polynomial value, int squarings)
    {
        var groups = value.Terms.GroupBy(term => Radicals(term.Monomial)).Select(Polynomial.Of).ToList();
        if (groups is not [var a, var b] || StrictSign(signs, a.ToExpr()) is not { } sign || StrictSign(signs, b.ToExpr()) != -sign)
            return null;
        return CoreOf(signs, sign * (a * a - b * b).ToExpr(), squarings - 1);

        static Expr Radicals(Monomial monomial) =>
            Product.Of(
                monomial.Powers.Where(power => power.Exponent.Denominator == 2 && power.Atom is not Call).Select(power => power.Atom)
            );
    }

    private static IEnumerable<Expr> WithOneAlone(SignProver signs, Expr core, Symbol x)
    {
        if (signs.Factor(core) is not { Factors: [(var polynomial, 1)] } factored)
            yield break;
        foreach (
            var atom in polynomial
                .Atoms()
                .Where(atom => atom is Call or Loop && atom.DependsOn(x))
                .OrderBy(atom => atom is Call { Function: Function.Exp })
        )
        {
            if (polynomial.By(atom) is not [({ IsZero: true }, var rest), var (power, top)] || !top.ToExpr().DependsOn(x))
                continue;
            if (StrictSign(signs, top.ToExpr()) is { } sign)
                yield return AsPowers(factored.Number.Sign * sign * (atom.Pow(power) + rest.ToExpr() / top.ToExpr()));
        }
    }

    // The normal form writes u^k as e^(k*ln(u)), which has no value at u = 0 and hides u from the rules for equations.
    private static Expr AsPowers(Expr value) =>
        value.Rewrite(
            (node, write) =>
            {
                if (node is not Call { Function: Function.Exp } exponential)
                    return node is Loop ? node : node.Map(write);
                var terms = Sum.TermsOf(exponential.Argument)
                    .Select(term =>
                        (Term: term, Log: Product.FactorsOf(term).OfType<Call>().FirstOrDefault(own => own.Function == Function.Ln))
                    );
                return Product.Of(terms.Select(own => own.Log is { } log ? log.Argument.Pow(own.Term / log) : Call.Exp(own.Term)));
            }
        );
}
