using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>A sum of distinct monomials with nonzero rational coefficients.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private readonly Dictionary<Monomial, Rational> _terms;
    private Tuple<Monomial, Monomial>? _span;

    private Polynomial(Dictionary<Monomial, Rational> terms) => _terms = terms;

    public static Polynomial Zero { get; } = new([]);
    public static Polynomial One { get; } = Of(1, Monomial.One);

    public int Count => _terms.Count;
    public bool IsZero => Count == 0;
    public IEnumerable<(Rational Coefficient, Monomial Monomial)> Terms => _terms.Select(term => (term.Value, term.Key));

    private (Monomial Lowest, Monomial Highest) Span => (_span ??= Monomial.Span(_terms.Keys).ToTuple()).ToValueTuple();

    public static Polynomial Of(Rational coefficient, Monomial monomial) =>
        coefficient.IsZero ? Zero : new(new() { [monomial] = coefficient });

    public static Polynomial Of(IEnumerable<(Rational Coefficient, Monomial Monomial)> terms)
    {
        var sum = new Dictionary<Monomial, Rational>();
        foreach (var (coefficient, monomial) in terms)
        {
            Work.Spend();
            Accumulate(sum, monomial, coefficient);
        }

        return new(sum);
    }

    public static Polynomial operator +(Polynomial a, Polynomial b) => Of(a.Terms.Concat(b.Terms));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + b.Times(-1, Monomial.One);

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        Of(a.Terms.SelectMany(x => b.Terms.Select(y => (x.Coefficient * y.Coefficient, x.Monomial * y.Monomial))));

    public Polynomial Times(Rational coefficient, Monomial monomial) =>
        Of(Terms.Select(term => (term.Coefficient * coefficient, term.Monomial * monomial)));

    public Polynomial Pow(int exponent) => Enumerable.Repeat(this, exponent).Aggregate(One, (product, factor) => product * factor);

    /// <summary>
    /// A nonzero polynomial as number * monomial * a polynomial with coprime whole coefficients that leads with a positive one.
    /// </summary>
    public (Rational Number, Monomial Monomial, Polynomial Primitive) SplitContent()
    {
        var monomial = Span.Lowest;
        var numerator = _terms.Values.Aggregate(BigInteger.Zero, (gcd, c) => BigInteger.GreatestCommonDivisor(gcd, c.Numerator));
        var denominator = _terms.Values.Aggregate(BigInteger.One, (lcm, c) =>
            lcm * c.Denominator / BigInteger.GreatestCommonDivisor(lcm, c.Denominator)
        );
        var number = new Rational(numerator * _terms[_terms.Keys.Max()!].Sign, denominator);
        return (number, monomial, Times(1 / number, monomial.Pow(-1)));
    }

    /// <summary>The quotient, when the divisor leaves no remainder.</summary>
    public Polynomial? DivideExactly(Polynomial divisor)
    {
        if (IsZero)
            return this;
        if (Count == 1 && divisor.Count > 1)
            return null;

        // Each atom's powers in a quotient lie between these, which also ends a division that would run on for ever.
        var lowest = Span.Lowest / divisor.Span.Lowest;
        var highest = Span.Highest / divisor.Span.Highest;
        Work.Spend(Count);
        if (!IsBelow(lowest, highest))
            return null;

        var lead = divisor._terms.Keys.Max()!;
        var remainder = new SortedDictionary<Monomial, Rational>(_terms, Comparer<Monomial>.Create((a, b) => b.CompareTo(a)));
        var quotient = new Dictionary<Monomial, Rational>();
        while (remainder.Count > 0)
        {
            var top = remainder.First();
            var (coefficient, monomial) = (top.Value / divisor._terms[lead], top.Key / lead);
            if (!IsBelow(lowest, monomial) || !IsBelow(monomial, highest))
                return null;
            quotient[monomial] = coefficient;
            Work.Spend(4 * divisor.Count);
            foreach (var term in divisor.Terms)
                Accumulate(remainder, term.Monomial * monomial, -coefficient * term.Coefficient);
        }

        return new(quotient);

        static bool IsBelow(Monomial a, Monomial b) => (b / a).Powers.All(power => power.Exponent.Sign > 0);
    }

    public Expr ToExpr() => Sum.Of(Terms.Select(term => term.Coefficient * term.Monomial.ToExpr()));

    public bool Equals(Polynomial? other) =>
        other is not null
        && Count == other.Count
        && _terms.All(term => other._terms.TryGetValue(term.Key, out var same) && same == term.Value);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() =>
        _terms.Aggregate(0, (hash, term) => unchecked(hash + term.Key.GetHashCode() * term.Value.GetHashCode()));

    private static void Accumulate(IDictionary<Monomial, Rational> terms, Monomial monomial, Rational coefficient)
    {
        var total = terms.TryGetValue(monomial, out var earlier) ? earlier + coefficient : coefficient;
        if (total.IsZero)
            terms.Remove(monomial);
        else
            terms[monomial] = total;
    }
}
