namespace ImperfectEpq.Algebra;

/// <summary>One entry for each primitive function.</summary>
internal static class Catalogue
{
    public static FunctionRules[] Functions =>
        [
            new()
            {
                Function = Function.Exp,
                Name = "exp",
                Method = "Exp",
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                SignLike = _ => 1,
                Fold = (_, x) => x.IsZero ? 1 : WithoutLogarithms(x),
                Derivative = (_, x) => Call.Exp(x),
                Limits = (0, Constant.Infinity),
                Antiderivative = Call.Exp,
                MeanSlope = (_, x, step) => Call.Exp(x) * Call.ExpTail(1, step),
                Estimate = (x, size) => (Math.Exp(x), Math.Exp(x) * (1 + size)),
            },
            new()
            {
                Function = Function.Ln,
                Name = "ln",
                Method = "Log",
                Domain = Bounds.Above(0),
                Monotonicity = Sign.Positive,
                SignLike = x => x - 1,
                Fold = (_, x) =>
                    x switch
                    {
                        Number { Value.IsOne: true } => Expr.Zero,
                        Number { Value.Sign: <= 0 } => Constant.Undefined,
                        Call { Function: Function.Exp } call => call.Argument,
                        _ => null,
                    },
                Derivative = (_, x) => 1 / x,
                Limits = (Constant.NegativeInfinity, Constant.Infinity),
                Antiderivative = x => x * Call.Ln(x) - x,
                MeanSlope = (_, x, step) => Call.LogTail(1, step / x) / x,
                Estimate = (x, size) => (Math.Log(Math.Abs(x)), Math.Abs(Math.Log(Math.Abs(x))) + Math.Abs(size / x)),
            },
            new()
            {
                Function = Function.ExpTail,
                Name = null,
                Method = "ExpTail",
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                SignLike = _ => 1,
                Fold = (k, z) => z.IsZero ? Number.Of(1 / Combinatorics.Factorial(k)) : null,
                Derivative = (k, z) => Call.ExpTail(k, z) - k * Call.ExpTail(k + 1, z),
                Limits = (0, Constant.Infinity),
                Written = (k, z) =>
                    (Call.Exp(z) - Sum.Of(Enumerable.Range(0, k).Select(j => z.Pow(j) / Combinatorics.Factorial(j)))) / z.Pow(k),
                MeanSlope = (k, z, step) => z.IsZero ? Call.ExpTail(k + 1, step) : null,
            },
            new()
            {
                Function = Function.LogTail,
                Name = null,
                Method = "LogTail",
                Domain = Bounds.Above(-1),
                Monotonicity = Sign.Negative,
                SignLike = _ => 1,
                Fold = (k, z) =>
                    z.IsZero ? Number.Of(new(1, k))
                    : z is Number number && number.Value <= -1 ? Constant.Undefined
                    : null,
                Derivative = (k, z) => k * Call.LogTail(k + 1, z) - 1 / (1 + z),
                Limits = (Constant.Infinity, 0),
                Written = (k, z) => (-Call.Ln(1 + z) - Sum.Of(Enumerable.Range(1, k - 1).Select(j => (-z).Pow(j) / j))) / (-z).Pow(k),
                MeanSlope = (k, z, step) => z.IsZero ? -Call.LogTail(k + 1, step) : null,
            },
            new()
            {
                Function = Function.NormalCdf,
                Name = "normcdf",
                Method = "NormalCdf",
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                SignLike = _ => 1,
                Fold = (_, x) => x.IsZero ? Number.Of(Rational.Half) : null,
                Derivative = (_, x) => Call.NormalDensity(x),
                Limits = (0, 1),
                Antiderivative = x => x * Call.NormalCdf(x) + Call.NormalDensity(x),
            },
        ];

    // e^(y + k*ln(x)) = e^y * x^k
    private static Expr? WithoutLogarithms(Expr exponent)
    {
        var logs = Sum.TermsOf(exponent).Where(term => Product.Split(term).Factors is Call { Function: Function.Ln }).ToList();
        return logs.Count == 0
            ? null
            : Product.Of([
                Call.Exp(exponent - Sum.Of(logs)),
                .. logs.Select(Product.Split).Select(log => log.Factors.Operands[0].Pow(log.Coefficient)),
            ]);
    }
}
