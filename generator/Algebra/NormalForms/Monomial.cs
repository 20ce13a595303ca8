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

    public static Monomial operator *(Monomial a, Monomial b) =>
        a.IsOne ? b
        : b.IsOne ? a
        : Combine(a, b, static (x, y) => x + y);

    public static Monomial operator /(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x - y);

    /// <summary>The lower power of each atom.</summary>
    public static Monomial Lowest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x < y ? x : y);

    /// <summary>The higher power of each atom.</summary>
    public static Monomial Highest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x > y ? x : y);

    /// <summary>The lowest and the highest power of each atom among some monomials.</summary>
    public static (Monomial Lowest, Monomial Highest) Span(IReadOnlyCollection<Monomial> monomials)
    {
        var ranges = new Dictionary<Expr, (Rational Low, Rational High, int Count)>();
        foreach (var monomial in monomials)
        {
            foreach (var (atom, n) in monomial._powers)
                ranges[atom] = ranges.TryGetValue(atom, out var own)
                    ? (n < own.Low ? n : own.Low, n > own.High ? n : own.High, own.Count + 1)
                    : (n, n, 1);
        }

        // A monomial that lacks an atom has its power zero.
        var atoms = ranges
            .OrderBy(range => range.Key.Hash)
            .Select(range => (Atom: range.Key, range.Value.Low, range.Value.High, InAll: range.Value.Count == monomials.Count))
            .ToList();
        return (
            new([.. atoms.Where(own => own.InAll || own.Low.Sign < 0).Select(own => (own.Atom, own.Low))]),
            new([.. atoms.Where(own => own.InAll || own.High.Sign > 0).Select(own => (own.Atom, own.High))])
        );
    }

    public Monomial Pow(Rational exponent) =>
        exponent.IsZero ? One : new([.. _powers.Select(power => (power.Atom, power.Exponent * exponent))]);

    public Rational ExponentOf(Expr atom) => Array.Find(_powers, power => power.Atom == atom).Exponent;

    public Expr ToExpr() => Product.Of(_powers.Select(power => power.Atom.Pow(power.Exponent)));

    /// <summary>The sign of the first exponent of the ratio.</summary>
    public int CompareTo(Monomial? other)
    {
        var (left, right) = (_powers, (other ?? One)._powers);
        for (var i = 0; i < left.Length || i < right.Length; i++)
        {
            if (i == right.Length || i == left.Length || left[i].Atom != right[i].Atom)
                return i == right.Length || (i < left.Length && left[i].Atom.Hash <= right[i].Atom.Hash)
                    ? left[i].Exponent.Sign
                    : -right[i].Exponent.Sign;
            if (left[i].Exponent != right[i].Exponent)
                return left[i].Exponent.CompareTo(right[i].Exponent);
        }

        return 0;
    }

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
