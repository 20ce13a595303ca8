namespace ImperfectEpq.Algebra;

/// <summary>
/// Closed forms for the integral of one basis over [0, width], or over the whole line. They come out in tails, so they hold
/// their accuracy as a rate or the width goes to zero.
/// </summary>
internal sealed class IntegralTable(Symbol x, bool wholeLine, Expr width, Facts facts)
{
    // Past this degree the alternating sums below lose more digits than quadrature does.
    private const int MaxDegree = 8;
    private const int LongestSpecialEnd = 12;

    private static readonly Provided<Expr> Divergent = new(Truth.False, Constant.Undefined);

    private readonly ZeroTest _zero = new(facts);

    /// <summary>The point from which x is measured.</summary>
    public Expr Origin { get; init; } = 0;

    /// <summary>The integral, and where it converges; null when it is not in the table.</summary>
    public Provided<Expr>? Of(Expr basis)
    {
        var power = Sum.Of(
            Product.FactorsOf(basis).Select(Power.Split).Where(factor => factor.Base == x).Select(factor => factor.Exponent)
        );
        var rest = basis / x.Pow(power);
        if (power.DependsOn(x))
            return null;
        if (IsSingular(basis))
            return Divergent;
        if (rest == Expr.One)
            return OfPower(power);
        if (power is not Number { Value.AsInt: >= 0 and <= MaxDegree and { } k })
            return null;
        if (!wholeLine && Waves.Integral(k, rest, x, width, _zero) is { } wave)
            return wave;
        return rest switch
        {
            Call { Function: Function.Exp } call => Terms.Polynomial(call.Argument, x) switch
            {
                { Count: 1 } exponent => width.IsInfinite ? Divergent : Always(Call.Exp(exponent[0]) * OfPower(k).Result),
                { Count: 2 } exponent => OfExponential(k, exponent[0], exponent[1]),
                { Count: 3 } exponent => OfGaussian(k, exponent[0], exponent[1], -exponent[2]),
                _ => null,
            },
            Call { Function: Function.Ln } call when Terms.Linear(call.Argument, x) is var (a, b) => OfLogarithm(k, a, b),
            Power p when !p.Exponent.DependsOn(x) && Terms.Linear(p.Base, x) is var (a, b) => OfLinearPower(k, a, b, p.Exponent),
            _ => null,
        };
    }

    /// <summary>Whether a lone pole, logarithm or root of a linear term, perhaps beside an exponential, surely spoils the range.</summary>
    private bool IsSingular(Expr basis)
    {
        var factors = Product
            .FactorsOf(basis)
            .Where(factor => factor is not Call { Function: Function.Exp } call || Terms.Polynomial(call.Argument, x) is null)
            .ToList();
        if (factors.Count != 1)
            return false;
        var isPole = factors[0] is Power { Exponent: Number n } && n.Value <= -1;
        var needsPositive = factors[0] is Call { Function: Function.Ln } or Power { Exponent: Number { Value.IsInteger: false } };
        if (
            !(isPole || needsPositive)
            || Terms.Linear(factors[0].Operands[0], x) is not var (a, b)
            || !facts.SignOf(b).Within(Sign.NonZero)
        )
            return false;
        var atEnds = facts.SignOf(a * (width.IsInfinite ? b : a + b * width));
        return wholeLine || atEnds == Sign.Negative || (isPole && (a.IsZero || atEnds == Sign.Zero));
    }

    // integral of x^n = w^(n + 1)/(n + 1) for n > -1
    private Provided<Expr> OfPower(Expr n) => width.IsInfinite ? Divergent : IfPositive(n + 1, width.Pow(n + 1) / (n + 1));

    private Provided<Expr> OfExponential(int k, Expr offset, Expr rate)
    {
        // integral of x^k * e^(c*x) to infinity = k!/(-c)^(k + 1) for c < 0
        if (width.IsInfinite)
            return wholeLine ? Divergent : IfPositive(-rate, Call.Exp(offset) * Combinatorics.Factorial(k) / (-rate).Pow(k + 1));

        // integral of u^k * e^(z*(1 - u)) over [0, 1] = k! * ExpTail(k + 1, z)
        var z = rate * width;
        if (_zero.IsZero(offset + z))
            return Always(width.Pow(k + 1) * Reversed(k, offset));

        // u^k = (1 - (1 - u))^k
        var moment = Sum.Of(Enumerable.Range(0, k + 1).Select(j => Power.Of(-1, j) * Combinatorics.Binomial(k, j) * Reversed(j, z)));
        return Always(width.Pow(k + 1) * Call.Exp(offset) * moment);

        // The tail of a logarithm is elementary, and writing it out lets the logarithm cancel against the width.
        static Expr Reversed(int j, Expr z)
        {
            var tail = Call.ExpTail(j + 1, z);
            var isOfLogarithm = Product.Split(z).Factors is Call { Function: Function.Ln };
            return Combinatorics.Factorial(j) * (isOfLogarithm ? ((Call)tail).Written() : tail);
        }
    }

    // With x = mean + sd*y, the integrand is a polynomial in y times the normal density.
    private Provided<Expr>? OfGaussian(int k, Expr offset, Expr rate, Expr curvature)
    {
        if (facts.SignOf(curvature) != Sign.Positive)
            return width.IsInfinite && facts.SignOf(curvature) == Sign.Negative ? Divergent : null;
        var (mean, sd) = (rate / (2 * curvature), (2 * curvature).Pow(-Rational.Half));
        var lower = wholeLine ? null : -mean / sd;
        var upper = width.IsInfinite ? null : (width - mean) / sd;

        // M(j) = (j - 1)*M(j - 2) + [-y^(j - 1) * density(y)]
        List<Expr> moments =
        [
            lower is null ? 1
            : upper is null ? Call.NormalCdf(-lower)
            : Call.NormalCdf(upper) - Call.NormalCdf(lower),
        ];
        for (var j = 1; j <= k; j++)
            moments.Add((j > 1 ? (j - 1) * moments[j - 2] : 0) + Boundary(lower, j) - Boundary(upper, j));

        var polynomial = Sum.Of(moments.Select((moment, j) => Combinatorics.Binomial(k, j) * mean.Pow(k - j) * sd.Pow(j) * moment));
        var peak = offset + rate * mean / 2;
        return Always((_zero.IsZero(peak) ? 1 : Call.Exp(peak)) * sd * polynomial / Call.NormalDensity(0));

        static Expr Boundary(Expr? y, int j) => y is null ? 0 : y.Pow(j - 1) * Call.NormalDensity(y);
    }

    private Provided<Expr> OfLogarithm(int k, Expr a, Expr b)
    {
        if (width.IsInfinite)
            return Divergent;
        var (scale, z) = (width.Pow(k + 1) / (k + 1), b * width / a);
        return Always(ByEnds(a, b, FromZero, ToZero, ByParts));

        Expr FromZero() => scale * (Call.Ln(b * width) - new Rational(1, k + 1));

        // integral of u^k * ln(1 - u) = -(1 + 1/2 + ... + 1/(k + 1))/(k + 1)
        Expr ToZero() => scale * (Call.Ln(a) - Sum.Of(Enumerable.Range(1, k + 1).Select(j => (Expr)new Rational(1, j))));

        // (k + 1) * integral of u^k * ln(1 + z*u) = z*(LogTail(1, z) - LogTail(k + 2, z))
        Expr ByParts() => scale * (Call.Ln(a) + z * (Call.LogTail(1, z) - Call.LogTail(k + 2, z)));
    }

    private Provided<Expr>? OfLinearPower(int k, Expr a, Expr b, Expr n)
    {
        if (width.IsInfinite)
            return null;
        if (a.IsZero)
            return IfPositive(n + k + 1, FromZero());

        // integral of u^k * (1 - u)^n = k!/((n + 1)*...*(n + k + 1)) for n > -1
        var rising = Product.Of(Enumerable.Range(1, k + 1).Select(j => n + j));
        if (_zero.IsZero(a + b * width))
            return IfPositive(n + 1, a.Pow(n) * width.Pow(k + 1) * Combinatorics.Factorial(k) / rising);
        if (n is not Number { Value.AsInt: < 0 and { } negative })
            return k == 0 && (b is Number || OnlyScales(a, b)) ? OfAnyPower(a, b, n) : null;
        if (negative < -MaxDegree)
            return null;

        // J(m) = integral of u^k/(1 + z*u)^m satisfies m*J(m + 1) = (1 + z)^-m - (k + 1 - m)*J(m).
        var z = b * width / a;
        var integral = Call.LogTail(k + 1, z);
        for (var m = 1; m < -negative; m++)
            integral = ((1 + z).Pow(-m) - (k + 1 - m) * integral) / m;
        integral *= width.Pow(k + 1) * a.Pow(n);
        if (-negative > k + 1)
            return IfPositive(1 + z, integral);

        // The logarithm has no value across the pole. A pole at the lower end may be cancelled by the power of x.
        return Always(-negative > k ? integral : facts.Branch(Comparison.Of(a, Sign.Zero), _ => FromZero(), _ => integral));

        Expr FromZero() => (b * width).Pow(n) * width.Pow(k + 1) / (n + k + 1);
    }

    // A small slope makes a difference of powers cancel, unless it scales the whole base, as in (t/T)^n.
    private bool OnlyScales(Expr a, Expr b) => facts.SignOf(b).Within(Sign.NonZero) && _zero.IsZero(a - b * Origin);

    // The base may reach zero only for n > -1. At n = -1 the integral is a logarithm, which is the limit for a positive base alone.
    private Provided<Expr> OfAnyPower(Expr a, Expr b, Expr n)
    {
        var end = a + b * width;
        var (positive, negative) = (BothEnds(Sign.Positive), BothEnds(Sign.Negative));
        var isReciprocal = facts.Decide(positive) == Truth.True ? Truth.False : Comparison.Of(n, Sign.Zero, -1);
        return new(
            Junction.Or(Comparison.Of(n, Sign.Positive, -1), positive, negative),
            facts.Branch(isReciprocal, _ => AsLogarithm(), _ => (end.Pow(n + 1) - a.Pow(n + 1)) / (b * (n + 1)))
        );

        // The last two factors are 1 there, and give it its derivatives in n.
        Expr AsLogarithm() => Call.Ln(end / a) / b * a.Pow(n + 1) * Call.ExpTail(1, (n + 1) * Call.Ln(end / a));

        Expr BothEnds(Sign sign) => Junction.And(Comparison.Of(a, sign), Comparison.Of(end, sign));
    }

    /// <summary>The cases that a + b*x is zero at the lower end, at the upper end, or at neither.</summary>
    private Expr ByEnds(Expr a, Expr b, Func<Expr> fromZero, Func<Expr> toZero, Func<Expr> otherwise) =>
        facts.Branch(IsZero(a), _ => fromZero(), there => there.Branch(IsZero(a + b * width), _ => toZero(), _ => otherwise()));

    // A long end is zero only by coincidence. It gets no case, which every evaluation would pay for, and so no value there.
    private Expr IsZero(Expr end) =>
        _zero.IsZero(end) ? Truth.True
        : Tidy.Size(end) <= LongestSpecialEnd ? Comparison.Of(end, Sign.Zero)
        : Truth.False;

    private static Provided<Expr> Always(Expr value) => new(Truth.Of(!value.IsUndefined), value);

    private static Provided<Expr> IfPositive(Expr positive, Expr value) => new(Comparison.Of(positive, Sign.Positive), value);
}
