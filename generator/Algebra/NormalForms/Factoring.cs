namespace ImperfectEpq.Algebra;

/// <summary>A number times whole powers of factors. Each factor is a primitive polynomial, an atom or a root of an atom.</summary>
internal sealed record Factored(Rational Number, IReadOnlyList<(Polynomial Factor, int Power)> Factors)
{
    public Expr ToExpr() => Product.Of([Number, .. Factors.Select(part => part.Factor.ToExpr().Pow(part.Power))]);
}

/// <summary>
/// Finds the factors that formulas tend to have: those that lack an atom, repeated ones, those of a quadratic, and small linear
/// ones. The product is always right, but a factor may be reducible.
/// </summary>
internal static class Factoring
{
    private const long Budget = 60_000;
    private const int LargestTrialNumber = 6;
    private const int MaxAtomsForTrials = 3;

    /// <summary>The factored normal form, which has the normal form's holes.</summary>
    public static Expr Of(Expr value, Facts facts)
    {
        try
        {
            return Of(new NormalForm(facts.SignOf).Of(value)).ToExpr();
        }
        catch (DivideByZeroException)
        {
            return Constant.Undefined;
        }
    }

    public static Factored Of(Fraction value)
    {
        var above = Of(value.Numerator);
        var below = value.Denominator.SelectMany(part => Split(part.Factor).Select(factor => (factor, -part.Power)));
        return above with { Factors = Merged(above.Factors.Concat(below)) };
    }

    public static Factored Of(Polynomial value)
    {
        if (value.IsZero)
            return new(0, []);
        var (number, monomial, primitive) = value.SplitContent();
        var atoms = monomial.Powers.Select(power =>
            (
                Polynomial.Of(1, Monomial.Of(power.Atom, new(1, power.Exponent.Denominator))),
                ((Rational)power.Exponent.Numerator).AsInt ?? throw new AlgebraLimitException("an exponent in it has too many digits")
            )
        );
        return new(number, Merged(atoms.Concat(Split(primitive).Select(factor => (factor, 1)))));
    }

    private static List<(Polynomial, int)> Merged(IEnumerable<(Polynomial Factor, int Power)> factors) =>
        [
            .. factors
                .GroupBy(part => part.Factor)
                .Select(same => (same.Key, Power: same.Sum(part => part.Power)))
                .Where(part => part.Power != 0),
        ];

    private static List<Polynomial> Split(Polynomial primitive)
    {
        if (primitive.Count == 1)
            return [];
        return Work.Try(Budget, () => Divisor(primitive), null) is { } divisor
            ? [.. Split(divisor), .. Split(primitive.DivideExactly(divisor)!)]
            : [primitive];
    }

    /// <summary>A primitive divisor other than 1 and the value itself.</summary>
    private static Polynomial? Divisor(Polynomial value)
    {
        var atoms = value.Atoms().OrderBy(value.DegreeIn).ToList();
        var powers = value.By(atoms[0]);

        // Of two factors of something linear, one lacks the atom.
        var candidates = powers is [_, { Power.IsOne: true }] ? [value.ContentIn(atoms[0])] : Candidates(value, atoms);
        return candidates.FirstOrDefault(divisor => divisor.Count > 1 && value.DivideExactly(divisor) is { Count: > 1 });
    }

    private static IEnumerable<Polynomial> Candidates(Polynomial value, List<Expr> atoms)
    {
        foreach (var atom in atoms)
            yield return value.ContentIn(atom);
        yield return PolynomialDivision.Gcd([value, value.SlopeIn(atoms[0])]);
        if (atoms.Select(atom => OfQuadratic(value, atom)).FirstOrDefault(factor => factor is not null) is { } found)
            yield return found;
        if (atoms.Count > MaxAtomsForTrials)
            yield break;

        // x + k and k*x + 1, and x - y and x + y
        var x = Monomial.Of(atoms[0], 1);
        var numbers = Enumerable
            .Range(1, atoms.Count == 1 ? LargestTrialNumber : 1)
            .SelectMany(k => new[] { k, new Rational(1, k) })
            .Distinct();
        foreach (
            var (number, other) in numbers
                .Select(k => (k, Monomial.One))
                .Concat(atoms.Skip(1).Select(y => (Rational.One, Monomial.Of(y, 1))))
        )
        {
            yield return Polynomial.Of([(1, x), (number, other)]).SplitContent().Primitive;
            yield return Polynomial.Of([(1, x), (-number, other)]).SplitContent().Primitive;
        }
    }

    // 4*a*(a*x^2 + b*x + c) = (2*a*x + b - s)*(2*a*x + b + s), where s^2 = b^2 - 4*a*c
    private static Polynomial? OfQuadratic(Polynomial value, Expr atom)
    {
        var powers = value.By(atom);
        var ((degree, a), c) = (powers[powers.Count - 1], powers[0].Coefficient);
        if (!(degree / 2).IsInteger || powers.Count > 3 || (powers.Count == 3 && powers[1].Power != degree / 2))
            return null;
        var b = powers.Count == 3 ? powers[1].Coefficient : Polynomial.Zero;
        return SquareRoot(b * b - (a * c).Times(4, Monomial.One)) is { } s
            ? (a.Times(2, Monomial.Of(atom, degree / 2)) + b - s).PrimitiveIn(atom)
            : null;
    }

    // Term by term from the leading one, as for a number's digits.
    private static Polynomial? SquareRoot(Polynomial square)
    {
        if (square.IsZero)
            return square;
        var (lead, monomial) = Leading(square);
        if (lead.Sign < 0 || monomial.Powers.Any(power => !(power.Exponent / 2).IsInteger) || ((Expr)lead).Sqrt() is not Number first)
            return null;
        var half = monomial.Pow(Rational.Half);
        var root = Polynomial.Of(first.Value, half);
        while (square - root * root is { IsZero: false } rest)
        {
            var (coefficient, top) = Leading(rest);
            if (root.Count > square.Count || (top / half).Powers.Any(power => power.Exponent.Sign < 0))
                return null;
            root += Polynomial.Of(coefficient / (2 * first.Value), top / half);
        }

        return root;

        static (Rational, Monomial) Leading(Polynomial value) =>
            value.Terms.Aggregate((a, b) => a.Monomial.CompareTo(b.Monomial) > 0 ? a : b);
    }
}
