namespace ImperfectEpq.Algebra;

/// <summary>
/// A rational function: an expanded numerator over a product of primitive polynomials. The denominator stays factored and is
/// cancelled by trial division, so no greatest common divisor is needed to tell that a fraction is zero.
/// </summary>
internal sealed class Fraction
{
    private readonly Dictionary<Polynomial, int> _denominator;

    private Fraction(Polynomial numerator, Dictionary<Polynomial, int> denominator) => (Numerator, _denominator) = (numerator, denominator);

    public static Fraction Zero { get; } = Of(Polynomial.Zero);
    public static Fraction One { get; } = Of(Polynomial.One);

    public Polynomial Numerator { get; }
    public IEnumerable<(Polynomial Factor, int Power)> Denominator => _denominator.Select(entry => (entry.Key, entry.Value));
    public bool IsZero => Numerator.IsZero;

    public static Fraction Of(Polynomial polynomial) => new(polynomial, []);

    public static Fraction Of(Rational number) => Of(Polynomial.Of(number, Monomial.One));

    public static Fraction Of(Expr atom, Rational exponent) => Of(Polynomial.Of(1, Monomial.Of(atom, exponent)));

    public static Fraction operator *(Fraction a, Fraction b)
    {
        var (left, right) = (Cancelled(a.Numerator, b._denominator), Cancelled(b.Numerator, a._denominator));
        var denominator = left.Denominator.Concat(right.Denominator).GroupBy(part => part.Factor);
        var numerator = left.Numerator * right.Numerator;
        return numerator.IsZero ? Zero : new(numerator, denominator.ToDictionary(same => same.Key, same => same.Sum(part => part.Power)));
    }

    public static Fraction Add(IReadOnlyCollection<Fraction> terms)
    {
        var common = terms
            .SelectMany(term => term.Denominator)
            .GroupBy(part => part.Factor)
            .ToDictionary(same => same.Key, same => same.Max(part => part.Power));
        var numerators = terms.Select(term =>
            common.Aggregate(term.Numerator, (product, part) =>
                part.Value - (term._denominator.TryGetValue(part.Key, out var own) ? own : 0) is > 0 and var missing
                    ? product * part.Key.Pow(missing)
                    : product
            )
        );
        return Cancelled(Polynomial.Of(numerators.SelectMany(numerator => numerator.Terms)), common);
    }

    /// <summary>The reciprocal of a nonzero fraction. The new denominator is split by any known factors that divide it.</summary>
    public Fraction Reciprocal(IEnumerable<Polynomial> knownFactors)
    {
        var (number, monomial, rest) = Numerator.SplitContent();
        var denominator = new Dictionary<Polynomial, int>();
        foreach (var factor in knownFactors.Where(factor => factor.Count < rest.Count))
        {
            while (rest.DivideExactly(factor) is { } quotient)
                (rest, denominator[factor]) = (quotient, denominator.TryGetValue(factor, out var power) ? power + 1 : 1);
        }

        if (rest.Count > 1)
            denominator[rest] = 1;
        return new(
            _denominator.Aggregate(Polynomial.Of(1 / number, monomial.Pow(-1)), (product, part) => product * part.Key.Pow(part.Value)),
            denominator
        );
    }

    /// <summary>A whole power that is not negative.</summary>
    public Fraction Pow(int exponent) =>
        exponent == 0
            ? One
            : new(
                Numerator.Count == 1
                    ? Polynomial.Of(
                        Numerator.Terms.Select(term => (((Number)Power.Of(term.Coefficient, exponent)).Value, term.Monomial.Pow(exponent)))
                    )
                    : Numerator.Pow(exponent),
                _denominator.ToDictionary(part => part.Key, part => checked(part.Value * exponent))
            );

    /// <summary>Another numerator over the same denominator.</summary>
    public Fraction WithNumerator(Polynomial numerator) => Cancelled(numerator, _denominator);

    public Expr ToExpr()
    {
        if (IsZero)
            return Expr.Zero;
        var (number, monomial, primitive) = Numerator.SplitContent();
        return Product.Of([
            number,
            monomial.ToExpr(),
            primitive.ToExpr(),
            .. Denominator.Select(part => part.Factor.ToExpr().Pow(-part.Power)),
        ]);
    }

    private static Fraction Cancelled(Polynomial numerator, Dictionary<Polynomial, int> denominator)
    {
        var remaining = new Dictionary<Polynomial, int>();
        foreach (var part in numerator.IsZero ? [] : denominator)
        {
            var power = part.Value;
            for (; power > 0 && numerator.DivideExactly(part.Key) is { } quotient; power--)
                numerator = quotient;
            if (power > 0)
                remaining[part.Key] = power;
        }

        return new(numerator, remaining);
    }
}
