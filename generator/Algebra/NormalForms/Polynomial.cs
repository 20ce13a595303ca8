using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>A sum of distinct monomials with nonzero rational coefficients.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private readonly Dictionary<Monomial, Rational> _terms;
    private Tuple<Monomial, Monomial>? _span;
    private IReadOnlyList<Expr>? _atoms;
    private int _hash;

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

    public static Polynomial operator +(Polynomial a, Polynomial b)
    {
        Work.Spend(a.Count + b.Count);
        if (a.IsZero || b.IsZero)
            return a.IsZero ? b : a;
        var sum = new Dictionary<Monomial, Rational>(a.Count + b.Count);
        foreach (var term in a._terms)
            sum.Add(term.Key, term.Value);
        foreach (var term in b._terms)
            Accumulate(sum, term.Key, term.Value);
        return new(sum);
    }

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + b.Times(-1, Monomial.One);

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        var product = new Dictionary<Monomial, Rational>();
        foreach (var x in a._terms)
        {
            Work.Spend(b.Count);
            foreach (var y in b._terms)
                Accumulate(product, x.Key * y.Key, x.Value * y.Value);
        }

        return new(product);
    }

    public Polynomial Times(Rational coefficient, Monomial monomial)
    {
        Work.Spend(Count);
        if (coefficient.IsZero || (coefficient.IsOne && monomial.IsOne))
            return coefficient.IsZero ? Zero : this;
        var product = new Dictionary<Monomial, Rational>(Count);
        foreach (var term in _terms)
            product[term.Key * monomial] = term.Value * coefficient;
        return new(product);
    }

    public Polynomial Pow(int exponent) =>
        exponent == 0 ? One : Enumerable.Repeat(this, exponent).Aggregate((product, factor) => product * factor);

    /// <summary>In order of their hashes.</summary>
    public IReadOnlyList<Expr> Atoms() => _atoms ??= Monomial.AtomsOf(_terms.Keys);

    /// <summary>The nonzero coefficient of each power of an atom, lowest first.</summary>
    public IReadOnlyList<(Rational Power, Polynomial Coefficient)> By(Expr atom)
    {
        Work.Spend(Count);
        List<(Rational Power, Polynomial Coefficient)> parts = [];
        foreach (var term in _terms)
        {
            var (power, i) = (term.Key.ExponentOf(atom), 0);
            while (i < parts.Count && parts[i].Power < power)
                i++;
            if (i == parts.Count || parts[i].Power != power)
                parts.Insert(i, (power, new([])));
            parts[i].Coefficient._terms[power.IsZero ? term.Key : term.Key.Without(atom)] = term.Value;
        }

        return parts;
    }

    /// <summary>
    /// A nonzero polynomial as number * monomial * a polynomial with coprime whole coefficients that leads with a positive one.
    /// </summary>
    public (Rational Number, Monomial Monomial, Polynomial Primitive) SplitContent()
    {
        var monomial = Span.Lowest;
        var numerator = _terms.Values.Aggregate(BigInteger.Zero, (gcd, c) => BigInteger.GreatestCommonDivisor(gcd, c.Numerator));
        var denominator = _terms.Values.Aggregate(
            BigInteger.One,
            (lcm, c) => lcm * c.Denominator / BigInteger.GreatestCommonDivisor(lcm, c.Denominator)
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
        _hash != 0
            ? _hash
            : _hash = _terms.Aggregate(0, (hash, term) => unchecked(hash + term.Key.GetHashCode() * term.Value.GetHashCode()));

    private static void Accumulate(IDictionary<Monomial, Rational> terms, Monomial monomial, Rational coefficient)
    {
        var total = terms.TryGetValue(monomial, out var earlier) ? earlier + coefficient : coefficient;
        if (total.IsZero)
            terms.Remove(monomial);
        else
            terms[monomial] = total;
    }
}
