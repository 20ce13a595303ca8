namespace ImperfectEpq.Algebra;

/// <summary>Closed forms for the integral of x^k * e^(offset + rate*x) times sines and cosines of linear terms.</summary>
internal static class Waves
{
    // Each factor doubles the number of terms.
    private const int MostFactors = 6;

    /// <summary>The integral over [0, width], which may be infinite, and where it converges; null for any other integrand.</summary>
    /// <param name="k">The power of x.</param>
    /// <param name="rest">The other factors.</param>
    /// <param name="x">The variable.</param>
    /// <param name="width">The upper end.</param>
    /// <param name="zero">Tells whether the exponential ends at 1.</param>
    public static Provided<Expr>? Integral(int k, Expr rest, Symbol x, Expr width, ZeroTest zero)
    {
        var factors = Product.FactorsOf(rest).ToLookup(factor => factor is Call { Function: Function.Exp });
        var exponent = Terms.Polynomial(Sum.Of(factors[true].Select(call => call.Operands[0])), x);
        if (exponent is not { Count: <= 2 } || AsCosines(factors[false], x) is not { } cosines)
            return null;
        var rate = exponent.Count > 1 ? exponent[1] : 0;

        // An exponential that ends at 1 may start far below the doubles, so it is measured from that end.
        var isReversed = !width.IsInfinite && !rate.IsZero && zero.IsZero(exponent[0] + rate * width);
        var scale = isReversed ? 1 : Call.Exp(exponent[0]);

        // Each term is the real part of e^(i*phase) times the integral of x^k * e^((rate + i*frequency)*x).
        var total = Sum.Of(
            from wave in cosines
            let moment = width.IsInfinite ? ToInfinity(k, rate, wave.Frequency)
            : isReversed ? BackFrom(width, k, rate, wave.Frequency)
            : UpTo(width, k, rate, wave.Frequency)
            let phase = isReversed ? wave.Phase + wave.Frequency * width : wave.Phase
            select wave.Weight * (Call.Cos(phase) * moment.Real - Call.Sin(phase) * moment.Imaginary)
        );
        return new(width.IsInfinite ? Comparison.Of(rate, Sign.Negative) : Truth.True, scale * total);
    }

    // cos(a)*cos(b) = (cos(a + b) + cos(a - b))/2
    private static List<(Rational Weight, Expr Phase, Expr Frequency)>? AsCosines(IEnumerable<Expr> factors, Symbol x)
    {
        List<(Rational Weight, Expr Phase, Expr Frequency)>? waves = null;
        var count = 0;
        foreach (var (@base, exponent) in factors.Select(Power.Split))
        {
            if (
                @base is not Call { Function: Function.Sin or Function.Cos } call
                || exponent is not Number { Value.AsInt: > 0 and <= MostFactors and { } n }
                || (count += n) > MostFactors
                || Terms.Linear(call.Argument, x) is not var (phase, frequency)
            )
            {
                return null;
            }

            phase -= call.Function == Function.Sin ? Constant.Pi / 2 : 0;
            for (var i = 0; i < n; i++)
            {
                waves = waves is null
                    ? [(1, phase, frequency)]
                    :
                    [
                        .. waves.SelectMany(
                            _ => new[] { 1, -1 },
                            (own, sign) => (own.Weight / 2, own.Phase + sign * phase, own.Frequency + sign * frequency)
                        ),
                    ];
            }
        }

        return waves;
    }

    // k!/(-rate - i*frequency)^(k + 1)
    private static (Expr Real, Expr Imaginary) ToInfinity(int k, Expr rate, Expr frequency)
    {
        var (real, imaginary) = (Expr.One, Expr.Zero);
        for (var j = 0; j <= k; j++)
            (real, imaginary) = (-real * rate - imaginary * frequency, real * frequency - imaginary * rate);
        var scale = Combinatorics.Factorial(k) / (rate.Pow(2) + frequency.Pow(2)).Pow(k + 1);
        return (scale * real, scale * imaginary);
    }

    // The integral of u^k * e^(z*(u - 1)) over [0, 1] is k! times a tail of -z.
    private static (Expr Real, Expr Imaginary) BackFrom(Expr width, int k, Expr rate, Expr frequency) =>
        width.Pow(k + 1) * Combinatorics.Factorial(k) is var scale
            ? (
                scale * Call.CosTail(k + 1, -rate * width, -frequency * width),
                scale * Call.SinTail(k + 1, -rate * width, -frequency * width)
            )
            : default;

    // As for a real rate: u^k = (1 - (1 - u))^k, and the integral of (1 - u)^j * e^(z*u) over [0, 1] is j! times a tail of z.
    private static (Expr Real, Expr Imaginary) UpTo(Expr width, int k, Expr rate, Expr frequency)
    {
        return (Moment(Call.CosTail), Moment(Call.SinTail));

        Expr Moment(Func<int, Expr, Expr, Expr> tail) =>
            width.Pow(k + 1)
            * Sum.Of(
                Enumerable
                    .Range(0, k + 1)
                    .Select(j =>
                        Power.Of(-1, j)
                        * (Combinatorics.Factorial(k) / Combinatorics.Factorial(k - j))
                        * tail(j + 1, rate * width, frequency * width)
                    )
            );
    }
}
