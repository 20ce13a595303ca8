using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The careful form of a sum in which functions near 1 cancel, as in 1 - erf(x) or gammainc(a, y) - gammainc(a, x). Each is written as 1
/// less its complement, and the ones cancel exactly.
/// </summary>
internal static class Complements
{
    // Up to here a complement that is taken from 1 loses under two digits.
    private static readonly Rational Near = new(1, 64);

    public static Forms? Of(Expr sum)
    {
        var expansion = new Expansion(call => call.Rules.Complement?.Invoke(call.Site) is not null);
        if (!expansion.HoldsCall(sum))
            return null;

        // A term counts if its bulk, which is what it would be with the function at 1, cancels against that of another.
        var parts = sum.Operands.ToDictionary(term => term, term => expansion.ByCall(term).ToList());
        var bulks = parts.ToDictionary(
            term => term.Key,
            term => term.Value.SelectMany(part => expansion.Monomials(part.Coefficient)).ToList()
        );
        var total = Sum.Of(bulks.Values.SelectMany(monomials => monomials));
        var left = new HashSet<Expr>(total.IsZero ? [] : Sum.TermsOf(total).Select(Expansion.Shape));
        var involved = sum.Operands.Where(term => bulks[term].Exists(monomial => !left.Contains(Expansion.Shape(monomial)))).ToList();
        var calls = involved.SelectMany(term => parts[term]).Where(part => part.Call is not null).ToList();
        if (calls.Count == 0 || involved.Count < 2)
            return null;
        return new(
            Junction.Or(calls.Select(part => Junction.Not(new Bounds(1 - Near, true, 1 + Near, true).Contains(part.Call!)))),
            Sum.Of(involved),
            apply =>
                Choice.Guard(
                    expansion.Domain,
                    apply(Sum.Of(involved.SelectMany(term => bulks[term])))
                        - Sum.Of(calls.Select(part => apply(part.Coefficient) * part.Call!.Rules.Complement!(part.Call.Site)!.Map(apply)))
                )
        );
    }
}
