namespace ImperfectEpq.Algebra;

/// <summary>A product of atoms to rational powers, which may be negative. Monomials are ordered lexicographically.</summary>
internal sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    private readonly (Expr Atom, Rational Exponent)[] _powers;
    private readonly int _hash;

    private Monomial((Expr Atom, Rational Exponent)[] powers)
    {
        _powers = powers;
        foreach (var (atom, exponent) in powers)
            _hash = unchecked(_hash * 1_000_003 + atom.GetHashCode() * (exponent.GetHashCode() + 7));
    }

    public static Monomial One { get; } = new([]);

    /// <summary>In order of the atoms' hashes, with no zero exponent.</summary>
    public IReadOnlyList<(Expr Atom, Rational Exponent)> Powers => _powers;
    public bool IsOne => _powers.Length == 0;

    public static Monomial Of(Expr atom, Rational exponent) => exponent.IsZero ? One : new([(atom, exponent)]);

    public static Monomial operator *(Monomial a, Monomial b) => a.IsOne ? b : b.IsOne ? a : Combine(a, b, static (x, y) => x + y);
    public static Monomial operator /(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x - y);

    /// <summary>The lower power of each atom.</summary>
    public static Monomial Lowest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x < y ? x : y);

    /// <summary>The higher power of each atom.</summary>
    public static Monomial Highest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x > y ? x : y);

    public Monomial Pow(Rational exponent) => exponent.IsZero ? One : new([.. _powers.Select(power => (power.Atom, power.Exponent * exponent))]);

    public Rational ExponentOf(Expr atom) => Array.Find(_powers, power => power.Atom == atom).Exponent;

    public Expr ToExpr() => Product.Of(_powers.Select(power => power.Atom.Pow(power.Exponent)));

    public int CompareTo(Monomial? other) => (this / (other ?? One))._powers is { Length: > 0 } ratio ? ratio[0].Exponent.Sign : 0;

    public bool Equals(Monomial? other)
    {
        if (other is null || _hash != other._hash || _powers.Length != other._powers.Length)
            return false;
        for (var i = 0; i < _powers.Length; i++)
        {
            if (_powers[i].Atom != other._powers[i].Atom || _powers[i].Exponent != other._powers[i].Exponent)
                return false;
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as Monomial);
    public override int GetHashCode() => _hash;

    private static Monomial Combine(Monomial a, Monomial b, Func<Rational, Rational, Rational> combine)
    {
        var (left, right) = (a._powers, b._powers);
        var powers = new List<(Expr, Rational)>(left.Length + right.Length);
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            var atom = j == right.Length || (i < left.Length && left[i].Atom.Hash <= right[j].Atom.Hash) ? left[i].Atom : right[j].Atom;
            var x = i < left.Length && left[i].Atom == atom ? left[i++].Exponent : Rational.Zero;
            var y = j < right.Length && right[j].Atom == atom ? right[j++].Exponent : Rational.Zero;
            if (combine(x, y) is { IsZero: false } exponent)
                powers.Add((atom, exponent));
        }

        return new([.. powers]);
    }
}
