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

    public static Monomial operator /(Monomial a, Monomial b) => b.IsOne ? a : Combine(a, b, static (x, y) => x - y);

    /// <summary>The lower power of each atom.</summary>
    public static Monomial Lowest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x < y ? x : y);

    /// <summary>The higher power of each atom.</summary>
    public static Monomial Highest(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x > y ? x : y);

    /// <summary>The lowest and the highest power of each atom among some monomials.</summary>
    public static (Monomial Lowest, Monomial Highest) Span(IReadOnlyCollection<Monomial> monomials)
    {
        var atoms = AtomsOf(monomials);
        var (lowest, highest) = (new (Expr, Rational Exponent)[atoms.Count], new (Expr, Rational Exponent)[atoms.Count]);
        var isFirst = true;
        foreach (var monomial in monomials)
        {
            for (int i = 0, j = 0; i < atoms.Count; i++)
            {
                // A monomial that lacks an atom has its power zero.
                var power =
                    j < monomial._powers.Length && monomial._powers[j].Atom == atoms[i]
                        ? monomial._powers[j++]
                        : (Atom: atoms[i], Exponent: Rational.Zero);
                lowest[i] = isFirst || power.Exponent < lowest[i].Exponent ? power : lowest[i];
                highest[i] = isFirst || power.Exponent > highest[i].Exponent ? power : highest[i];
            }

            isFirst = false;
        }

        return (new(Array.FindAll(lowest, power => !power.Exponent.IsZero)), new(Array.FindAll(highest, power => !power.Exponent.IsZero)));
    }

    /// <summary>The atoms of some monomials, in order of their hashes.</summary>
    public static List<Expr> AtomsOf(IEnumerable<Monomial> monomials)
    {
        List<Expr> atoms = [];
        foreach (var monomial in monomials)
        {
            var i = 0;
            foreach (var (atom, _) in monomial._powers)
            {
                while (i < atoms.Count && atoms[i] != atom && atoms[i].Hash <= atom.Hash)
                    i++;
                if (i == atoms.Count || atoms[i] != atom)
                    atoms.Insert(i, atom);
            }
        }

        return atoms;
    }

    /// <summary>The monomial without an atom that it has.</summary>
    public Monomial Without(Expr atom)
    {
        var (others, count) = (new (Expr, Rational)[_powers.Length - 1], 0);
        foreach (var power in _powers)
        {
            if (power.Atom != atom)
                others[count++] = power;
        }

        return new(others);
    }

    public Monomial Pow(Rational exponent) =>
        exponent.IsZero ? One : new([.. _powers.Select(power => (power.Atom, power.Exponent * exponent))]);

    public Rational ExponentOf(Expr atom)
    {
        foreach (var power in _powers)
        {
            if (power.Atom == atom)
                return power.Exponent;
        }

        return Rational.Zero;
    }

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
        var (powers, count) = (new (Expr, Rational)[left.Length + right.Length], 0);
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            var atom = j == right.Length || (i < left.Length && left[i].Atom.Hash <= right[j].Atom.Hash) ? left[i].Atom : right[j].Atom;
            var x = i < left.Length && left[i].Atom == atom ? left[i++].Exponent : Rational.Zero;
            var y = j < right.Length && right[j].Atom == atom ? right[j++].Exponent : Rational.Zero;
            if (combine(x, y) is { IsZero: false } exponent)
                powers[count++] = (atom, exponent);
        }

        Array.Resize(ref powers, count);
        return new(powers);
    }
}
