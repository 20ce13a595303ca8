using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The careful form of a sum of exponential tails. A tail keeps its digits near zero, but far out it is a polynomial in 1/z and a
/// multiple of e^z, which may cancel against other terms, as in E[min(X, t)^2] for a long t.
/// </summary>
internal static class ExponentialTails
{
    /// <summary>Writes out the tails of one argument, if the leading term of one of them then cancels.</summary>
    public static Forms? Of(Expr sum, Expr argument, int highestOrder, Facts facts)
    {
        var expansion = new Expansion(call => call.Function == Function.ExpTail && call.Argument == argument);
        var (z, signs, growth) = (Expansion.Factored(argument), facts.SignOf(argument), Call.Exp(argument));
        var terms = sum.Operands.ToDictionary(term => term, term => Written(term).SelectMany(x => expansion.Monomials(x)).ToList());
        var left = new HashSet<Expr>(Sum.TermsOf(Sum.Of(terms.Values.SelectMany(monomials => monomials))).Select(Expansion.Shape));
        var parts = sum.Operands.SelectMany(expansion.ByCall).Where(part => part.Call is not null).ToList();
        var below = signs.HasFlag(Sign.Negative) && parts.Exists(part => Cancels(part.Coefficient / z));
        var above = signs.HasFlag(Sign.Positive) && parts.Exists(part => Cancels(part.Coefficient * growth / z.Pow(part.Call!.Order)));
        if (!below && !above)
            return null;

        // The written form cancels in its turn until the argument has passed the order.
        var reach = highestOrder + 2;
        var involved = expansion.Involved(terms);
        return new(
            new Bounds(below ? -reach : Constant.NegativeInfinity, true, above ? reach : Constant.Infinity, true).Contains(argument),
            Sum.Of(involved),
            apply => apply(Choice.Guard(expansion.Domain, Sum.Of(involved.SelectMany(term => terms[term]))))
        );

        bool Cancels(Expr leading) => expansion.Monomials(leading).Any(monomial => !left.Contains(Expansion.Shape(monomial)));

        IEnumerable<Expr> Written(Expr term) =>
            expansion.ByCall(term).SelectMany(part => TermsOf(part.Call).Select(piece => part.Coefficient * piece));

        // ExpTail(k, z) = e^z/z^k - 1/z^k - ... - 1/((k - 1)!*z)
        IEnumerable<Expr> TermsOf(Call? tail) =>
            tail is { Order: var k }
                ? Enumerable.Range(0, k).Select(j => -z.Pow(j - k) / Combinatorics.Factorial(j)).Append(growth / z.Pow(k))
                : [Expr.One];
    }
}
