namespace ImperfectEpq.Algebra;

/// <summary>A polynomial seen as one in a single atom: its coefficients, remainders and greatest common divisors.</summary>
internal static class PolynomialDivision
{
    public static Polynomial Negated(this Polynomial value) => value.Times(-1, Monomial.One);

    public static Rational DegreeIn(this Polynomial value, Expr atom) => value.Terms.Max(term => term.Monomial.ExponentOf(atom));

    /// <summary>The derivative in one atom, with the others held.</summary>
    public static Polynomial SlopeIn(this Polynomial value, Expr atom) =>
        Polynomial.Of(
            value.Terms.Select(term => (term.Coefficient * term.Monomial.ExponentOf(atom), term.Monomial / Monomial.Of(atom, 1)))
        );

    /// <summary>The remainder of the value times a power of the divisor's leading coefficient, which needs no fractions.</summary>
    public static Polynomial PseudoRemainder(this Polynomial value, Polynomial divisor, Expr atom)
    {
        var (degree, lead) = divisor.By(atom)[^1];
        while (!value.IsZero && value.By(atom)[^1] is var (power, top) && power >= degree)
            value = value * lead - divisor * top.Times(1, Monomial.Of(atom, power - degree));
        return value;
    }

    /// <summary>Long division, until no term of the remainder is a multiple of the divisor's leading one.</summary>
    public static (Polynomial Quotient, Polynomial Remainder) DivRem(this Polynomial value, Polynomial divisor)
    {
        var (lead, quotient) = (divisor.Terms.OrderBy(term => term.Monomial).Last(), Polynomial.Zero);
        while (value.Terms.Where(term => IsMultiple(term.Monomial)).ToList() is [_, ..] multiples)
        {
            var step = Polynomial.Of(multiples).Times(1 / lead.Coefficient, lead.Monomial.Pow(-1));
            (value, quotient) = (value - step * divisor, quotient + step);
        }

        return (quotient, value);

        bool IsMultiple(Monomial monomial) => lead.Monomial.Powers.All(power => monomial.ExponentOf(power.Atom) >= power.Exponent);
    }

    /// <summary>The primitive greatest common divisor of nonzero polynomials. Numbers and monomials do not count as divisors.</summary>
    public static Polynomial Gcd(IEnumerable<Polynomial> values)
    {
        var sorted = values.OrderBy(value => value.Count).ToList();
        return sorted.Skip(1).Aggregate(Primitive(sorted[0]), (gcd, next) => gcd.Count == 1 ? gcd : Gcd(gcd, Primitive(next)));
    }

    /// <summary>The divisor that is free of an atom.</summary>
    public static Polynomial ContentIn(this Polynomial value, Expr atom) => Gcd(Coefficients(value, atom));

    /// <summary>What is left once every divisor that is free of an atom is gone.</summary>
    public static Polynomial PrimitiveIn(this Polynomial value, Expr atom) => Primitive(value.DivideExactly(value.ContentIn(atom))!);

    private static Polynomial Primitive(Polynomial value) => value.SplitContent().Primitive;

    private static IEnumerable<Polynomial> Coefficients(Polynomial value, Expr atom) => value.By(atom).Select(part => part.Coefficient);

    private static Polynomial Gcd(Polynomial a, Polynomial b)
    {
        if (a.Count == 1 || b.Count == 1)
            return Polynomial.One;
        if (b.DivideExactly(a) is not null)
            return a;

        var (inA, inB) = (a.Atoms(), b.Atoms());
        var atom =
            inA.Union(inB).Except(inA.Intersect(inB)).FirstOrDefault() ?? inA.OrderBy(own => a.DegreeIn(own) + b.DegreeIn(own)).First();
        if (!inA.Contains(atom) || !inB.Contains(atom) || (inA.Count > 1 && SeemCoprime(a, b, atom)))
            return Gcd(Coefficients(a, atom).Concat(Coefficients(b, atom)));

        var content = Gcd(a.ContentIn(atom), b.ContentIn(atom));
        (a, b) = (a.PrimitiveIn(atom), b.PrimitiveIn(atom));
        while (b.Count > 1 && a.PseudoRemainder(b, atom) is { IsZero: false } remainder)
        {
            Work.Spend(remainder.Terms.Sum(term => term.Coefficient.Bits) / 16);
            (a, b) = (b, remainder.PrimitiveIn(atom));
        }

        return content * b;
    }

    // Remainders in many atoms swell, and most pairs are coprime. An unlucky choice of numbers only hides a divisor.
    private static bool SeemCoprime(Polynomial a, Polynomial b, Expr atom) =>
        WithNumbers(a, atom) is { IsZero: false } left && WithNumbers(b, atom) is { IsZero: false } right && Gcd([left, right]).Count == 1;

    private static Polynomial? WithNumbers(Polynomial value, Expr kept)
    {
        const int choices = 97;
        if (value.Terms.Any(term => term.Monomial.Powers.Any(power => power.Atom != kept && power.Exponent.AsInt is not <= choices)))
            return null;
        return Polynomial.Of(
            value.Terms.Select(term =>
                (
                    term.Monomial.Powers.Where(power => power.Atom != kept)
                        .Aggregate(
                            term.Coefficient,
                            (product, power) => product * ((Rational)(int)(2 + power.Atom.Hash % choices)).Pow(power.Exponent.AsInt!.Value)
                        ),
                    Monomial.Of(kept, term.Monomial.ExponentOf(kept))
                )
            )
        );
    }
}
