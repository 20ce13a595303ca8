using System.Numerics;

namespace ImperfectEpq.Algebra;

// The rules for exponentials, logarithms and roots.
internal sealed partial class NormalForm
{
    private const int LargestTrialPrime = 1000;

    private static IEnumerable<(Expr Base, Rational Exponent)> PrimeFactors(BigInteger value, int direction)
    {
        for (var prime = 2; prime <= LargestTrialPrime && !value.IsOne; prime++)
        {
            var count = 0;
            for (; (value % prime).IsZero; value /= prime)
                count++;
            if (count > 0)
                yield return (prime, direction * count);
        }

        if (!value.IsOne)
            yield return ((Rational)value, direction);
    }

    // An atom that stands only under a root, such as the 2 of sqrt(2) or the x + y of sqrt(x + y).
    private static bool IsRadicand(Expr atom) => atom is Number or Sum or Product or Power { Exponent: Number };

    private Fraction Exp(Fraction argument)
    {
        if (!DividesExponents || !argument.Denominator.Any())
            return ExpByTerms(argument);
        var divisor = argument.Denominator.Select(part => part.Factor).OrderBy(factor => factor.ToExpr().Hash).First();
        var (quotient, remainder) = argument.Numerator.DivRem(divisor);
        return Exp(argument.WithNumerator(quotient * divisor)) * ExpByTerms(argument.WithNumerator(remainder));
    }

    // e^(a*x + b*y) = (e^x)^a * (e^y)^b
    private Fraction ExpByTerms(Fraction argument) =>
        argument.Numerator.Terms.Aggregate(
            Fraction.One,
            (product, term) =>
            {
                var single = argument.WithNumerator(Polynomial.Of(1, term.Monomial)).ToExpr();
                return product
                    * (
                        single switch
                        {
                            Call { Function: Function.Ln } log => Raise(Of(log.Argument), term.Coefficient),

                            // e^W(z) = z/W(z)
                            Call { Function: Function.LambertW or Function.LowerLambertW } w => Raise(Of(w.Argument / w), term.Coefficient),
                            _ => Fraction.Of(Call.Exp(single), term.Coefficient),
                        }
                    );
            }
        );

    // ln(x^a * y) = a*ln(x) + ln(y) for x > 0
    private Fraction Ln(Fraction argument)
    {
        if (argument.IsZero)
            throw new DivideByZeroException();
        var (positive, rest) = SplitPositiveFactors(argument, Sign.Positive);
        return Fraction.Add([
            .. positive.Append((Base: rest, Exponent: 1)).Select(factor => Fraction.Of(factor.Exponent) * Single(Call.Ln(factor.Base))),
        ]);

        Fraction Single(Expr log) =>
            log switch
            {
                // ln(W(z)) = ln(z) - W(z)
                Call { Function: Function.Ln, Argument: Call { Function: Function.LambertW } w } => Of(Call.Ln(w.Argument) - w),
                Call { Function: Function.Ln } => Fraction.Of(log, 1),
                _ => Of(log),
            };
    }

    // (x^a * y)^b = x^(a*b) * y^b for x > 0, and for x >= 0 when y > 0
    private Fraction Radical(Fraction value, Rational exponent)
    {
        if (value.IsZero)
            return exponent.Sign > 0 ? value : throw new DivideByZeroException();
        var (factors, rest) = SplitPositiveFactors(value, Sign.NonNegative);
        if (rest != Expr.One)
            (factors, rest) = SplitPositiveFactors(value, Sign.Positive);
        if (rest is Number { Value.Sign: < 0 })
            throw new DivideByZeroException();
        return factors
            .Append((Base: rest, Exponent: 1))
            .Where(factor => factor.Base != Expr.One)
            .Aggregate(Fraction.One, (product, factor) => product * Fraction.Of(factor.Base, factor.Exponent * exponent));
    }

    // x^y = e^(y*ln(x)) for x > 0; otherwise only x^(y + n) = x^y * x^n for whole n, and x not zero throughout
    private Fraction OfSymbolicPower(Power power)
    {
        if (signOf(power.Base) == Sign.Positive)
            return Exp(Of(power.Exponent) * Ln(Of(power.Base)));
        if (Of(power.Base).IsZero && signOf(power.Exponent) == Sign.Positive)
            return Fraction.Zero;
        var exponent = Simplify(power.Exponent);
        var mayPart = !power.Base.HasBranches && !Of(power.Base).IsZero;
        var whole = mayPart && Sum.TermsOf(exponent)[0] is Number { Value.IsInteger: true } number ? number.Value : 0;
        var atom = Simplify(power.Base).Pow(exponent - whole);
        return (atom is Power { Exponent: not Number } ? Fraction.Of(atom, 1) : Of(atom)) * Raise(Of(power.Base), whole);
    }

    /// <summary>A nonzero fraction as powers of factors that are known to have the given signs, times the rest.</summary>
    private (List<(Expr Base, Rational Exponent)> Factors, Expr Remainder) SplitPositiveFactors(Fraction value, Sign wanted)
    {
        var (number, monomial, primitive) = value.Numerator.SplitContent();
        List<(Expr Base, Rational Exponent)> factors =
        [
            .. PrimeFactors(BigInteger.Abs(number.Numerator), 1),
            .. PrimeFactors(number.Denominator, -1),
        ];
        List<Expr> rest = [number.Sign];
        var candidates = monomial
            .Powers.Concat(
                Fraction.Of(primitive).Reciprocal(_denominators).Denominator.Select(part => (part.Factor.ToExpr(), (Rational)part.Power))
            )
            .Concat(value.Denominator.Select(part => (part.Factor.ToExpr(), (Rational)(-part.Power))));
        foreach (var (factor, exponent) in candidates)
        {
            var signs = signOf(factor);
            if (signs.Within(wanted))
            {
                factors.Add((factor, exponent));
            }
            else if (signs.Mirrored().Within(wanted) && exponent.IsInteger)
            {
                factors.Add((-factor, exponent));
                rest.Add(Power.Of(-1, exponent));
            }
            else
            {
                rest.Add(factor.Pow(exponent));
            }
        }

        return (factors, Product.Of(rest));
    }

    // r^(n + f) = r^n * r^f with 0 <= f < 1, so that sqrt(x + y)^2 meets x + y
    private Fraction WithReducedRadicals(Fraction value)
    {
        var groups = value.Numerator.Terms.GroupBy(term => WholePart(term.Monomial)).ToList();
        if (groups.All(group => group.Key.IsOne))
            return value;
        var numerator = Fraction.Add([
            .. groups.Select(group =>
                group.Key.Powers.Aggregate(
                    Fraction.Of(Polynomial.Of(group).Times(1, group.Key.Pow(-1))),
                    (product, power) => product * Raise(Of(power.Atom), power.Exponent)
                )
            ),
        ]);
        Work.Spend();
        return WithReducedRadicals(numerator * value.WithNumerator(Polynomial.One));

        static Monomial WholePart(Monomial monomial) =>
            monomial
                .Powers.Where(power => IsRadicand(power.Atom))
                .Aggregate(Monomial.One, (product, power) => product * Monomial.Of(power.Atom, power.Exponent.Floor()));
    }
}
