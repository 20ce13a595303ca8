namespace ImperfectEpq.Algebra;

// The normal distribution function, its inverse, and the error function.
internal static partial class Catalogue
{
    private static Bounds Chances => new(0, true, 1, true);

    private static FunctionRules[] Normals() =>
        [
            new()
            {
                Function = Function.NormalCdf,
                Name = "normcdf",
                Method = "NormalCdf",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = Positive,
                Fold = at =>
                    Product.Split(at.X) switch
                    {
                        ({ IsZero: true }, _) => Number.Of(Rational.Half),
                        (var sign, Call { Function: Function.NormalQuantile } z) when sign.Abs().IsOne => sign.IsOne
                            ? z.Argument
                            : 1 - z.Argument,
                        _ => null,
                    },
                Derivative = at => Call.NormalDensity(at.X),
                Limits = (0, 1),
                IsBounded = true,
                Exponential = (Sign.None, Sign.Negative),
                Inverse = Call.NormalQuantile,

                // Besides the range, E[max(z - Z, 0)] and E[max(Z - z, 0)] are positive for a standard normal Z.
                Inequalities = (at, signOf) =>
                    [
                        new(-1, 1, Sign.Positive),
                        new(2, -1, signOf(at.X)),
                        new(at.X, Call.NormalDensity(at.X), Sign.Positive),
                        new(at.X, Call.NormalDensity(at.X) - at.X, Sign.Positive),
                    ],
            },
            new()
            {
                Function = Function.NormalQuantile,
                Name = "norminv",
                Method = "NormalQuantile",
                Domain = Chances,
                Monotonicity = Sign.Positive,
                Signs = (at, signOf) => signOf(2 * at.X - 1),
                Fold = at => Outside(Chances, at.X) ?? FoldQuantile(at.X),
                Derivative = at => 1 / Call.NormalDensity(Call.NormalQuantile(at.X)),
                Limits = (Constant.NegativeInfinity, Constant.Infinity),
                Inverse = Call.NormalCdf,
            },
            new()
            {
                Function = Function.Erf,
                Name = "erf",
                Method = "Erf",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = OfArgument,
                Fold = at => Odd(Function.Erf, at.X),
                Derivative = at => 2 * Call.Exp(-at.X.Pow(2)) / Constant.Pi.Sqrt(),
                Limits = (-1, 1),
                IsBounded = true,
                Complement = at => 2 * Call.NormalCdf(-((Expr)2).Sqrt() * at.X),
                Written = at => 2 * Call.NormalCdf(((Expr)2).Sqrt() * at.X) - 1,
            },
        ];

    // norminv(1 - q) = -norminv(q), which keeps the digits of a small q.
    private static Expr? FoldQuantile(Expr q) =>
        q switch
        {
            Number half when half.Value == Rational.Half => Expr.Zero,
            Call { Function: Function.NormalCdf } cdf => cdf.Argument,
            Number large when large.Value > Rational.Half => -Call.NormalQuantile(1 - q),
            Sum when q.Operands[0] == Expr.One => -Call.NormalQuantile(1 - q),
            _ => null,
        };
}
