using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Finds the lines that are zero at an end of a decision's range, as the demand a - b*p is at p = a/b. Measured from that end they are
/// zero there in doubles too. Otherwise rounding may leave the wrong sign, which a small divisor makes as large as it likes.
/// </summary>
internal static class RangeEnds
{
    /// <summary>A sum as slope*(x - end), or null.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="varying">The decisions.</param>
    /// <param name="facts">What is known, with the ranges.</param>
    /// <param name="isLimit">Whether a constraint on this very sum ends the range at its zero.</param>
    public static (Expr Slope, Symbol X, Expr End)? Of(Expr sum, IReadOnlyCollection<Symbol> varying, Facts facts, bool isLimit)
    {
        if (sum.Symbols.Where(varying.Contains).ToList() is not [var x] || Line(sum, x) is not var (constant, slope))
            return null;
        var ends =
            from bound in facts.Conditions.SelectMany(Junction.Conjuncts).OfType<Comparison>()
            where bound.Value.DependsOn(x) && bound.Value.Symbols.Count(varying.Contains) == 1
            let line = Line(bound.Value, x)
            where line is { Slope: Number }
            select -line.Value.Constant / line.Value.Slope;
        var zero = ends.Concat(isLimit ? [-constant / slope] : [])
            .FirstOrDefault(end => new ZeroTest(new()).IsZero(constant + slope * end) && new Domain(facts).Of(end) == Truth.True);
        return zero is null || slope is Number { Value.AsInt: 1 or -1 } ? null : (slope, x, zero);
    }

    private static (Expr Constant, Expr Slope)? Line(Expr sum, Symbol x)
    {
        var terms = Sum.TermsOf(sum).ToLookup(term => term.DependsOn(x));
        return terms[false].Any() && terms[true].All(term => Product.FactorsOf(term).Where(f => f.DependsOn(x)).SequenceEqual([x]))
            ? (Sum.Of(terms[false]), Sum.Of(terms[true].Select(term => term / x)))
            : null;
    }
}
