namespace ImperfectEpq.Algebra;

/// <summary>A term of a formula in a count k: Coefficient * Ratio^k * Others.</summary>
internal sealed record CountTerm(Expr Coefficient, Expr Ratio, Expr Others, Symbol Count)
{
    private const int MaxDegree = 12;

    /// <summary>The j for which the other factors are k^j, if there is one.</summary>
    public int? Degree =>
        Others == Expr.One ? 0
        : Power.Split(Others) is (var @base, Number { Value.AsInt: > 0 and <= MaxDegree and var j }) && @base == Count ? j
        : null;

    public static List<CountTerm> Of(Expr value, Symbol k) =>
        [
            .. from term in Terms.Of(value, k).All
            let parts = Product.FactorsOf(term.Basis).Select(factor => Split(factor, k)).ToList()
            select new CountTerm(
                term.Coefficient * Product.Of(parts.Select(part => part.Start)),
                Product.Of(parts.Select(part => part.Ratio)),
                Product.Of(parts.Select(part => part.Others)),
                k
            ),
        ];

    private static (Expr Start, Expr Ratio, Expr Others) Split(Expr factor, Symbol k)
    {
        if (factor is Power power && !power.Base.DependsOn(k) && Terms.Linear(power.Exponent, k) is var (offset, slope))
            return (power.Base.Pow(offset), power.Base.Pow(slope), 1);
        return factor is Call { Function: Function.Exp } call && Terms.Linear(call.Argument, k) is var (start, rate)
            ? (Call.Exp(start), Call.Exp(rate), 1)
            : (1, 1, factor);
    }
}
