namespace ImperfectEpq.Algebra;

// The exponential, the logarithm and their tails.
internal static partial class Catalogue
{
    private static FunctionRules[] Exponentials() =>
        [
            new()
            {
                Function = Function.Exp,
                Name = "exp",
                Method = "Exp",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = Positive,
                Fold = at => at.X.IsZero ? 1 : WithoutLogarithms(at.X),
                Derivative = at => Call.Exp(at.X),
                Limits = (0, Constant.Infinity),
                Exponential = (Sign.Positive, Sign.Negative),
                Inverse = Call.Ln,
                MeanSlope = (at, step) => Call.Exp(at.X) * Call.ExpTail(1, step),
                Estimate = (x, size) => (Math.Exp(x), Math.Exp(x) * (1 + size)),
            },
            new()
            {
                Function = Function.Ln,
                Name = "ln",
                Method = "Log",
                IsVectorised = true,
                Domain = Bounds.Above(0),
                Monotonicity = Sign.Positive,
                Signs = (at, signOf) => signOf(at.X - 1),
                Fold = at =>
                    at.X switch
                    {
                        Number { Value.IsOne: true } => Expr.Zero,
                        Number { Value.Sign: <= 0 } => Constant.Undefined,
                        Call { Function: Function.Exp } call => call.Argument,
                        _ => null,
                    },
                Derivative = at => 1 / at.X,
                Limits = (Constant.NegativeInfinity, Constant.Infinity),
                Inverse = Call.Exp,
                Inequalities = (at, signOf) => OfLogarithm(at.X, signOf(at.X - 1)),
                MeanSlope = (at, step) => Call.LogTail(1, step / at.X) / at.X,
                Estimate = (x, size) => (Math.Log(Math.Abs(x)), Math.Abs(Math.Log(Math.Abs(x))) + Math.Abs(size / x)),
            },
            new()
            {
                Function = Function.ExpTail,
                Name = null,
                Method = "ExpTail",
                IsVectorised = true,
                FirstOrder = 1,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = Positive,
                Fold = at => at.X.IsZero ? Number.Of(1 / Combinatorics.Factorial(at.Order)) : null,
                Derivative = at => Call.ExpTail(at.Order, at.X) - at.Order * Call.ExpTail(at.Order + 1, at.X),
                Limits = (0, Constant.Infinity),
                Exponential = (Sign.Positive, Sign.None),
                Written = at =>
                    (Call.Exp(at.X) - Sum.Of(Enumerable.Range(0, at.Order).Select(j => at.X.Pow(j) / Combinatorics.Factorial(j))))
                    / at.X.Pow(at.Order),
                MeanSlope = (at, step) => at.X.IsZero ? Call.ExpTail(at.Order + 1, step) : null,
            },
            new()
            {
                Function = Function.LogTail,
                Name = null,
                Method = "LogTail",
                IsVectorised = true,
                FirstOrder = 1,
                Domain = Bounds.Above(-1),
                Monotonicity = Sign.Negative,
                Signs = Positive,
                Fold = at => at.X.IsZero ? Number.Of(new(1, at.Order)) : Outside(Bounds.Above(-1), at.X),
                Derivative = at => at.Order * Call.LogTail(at.Order + 1, at.X) - 1 / (1 + at.X),
                Limits = (Constant.Infinity, 0),
                Written = at =>
                    (-Call.Ln(1 + at.X) - Sum.Of(Enumerable.Range(1, at.Order - 1).Select(j => (-at.X).Pow(j) / j)))
                    / (-at.X).Pow(at.Order),
                MeanSlope = (at, step) => at.X.IsZero ? -Call.LogTail(at.Order + 1, step) : null,
            },
        ];

    // 1 - 1/u <= ln(u) <= u - 1, and ln(u) - 2*(u - 1)/(u + 1) has the sign of u - 1
    private static FunctionBound[] OfLogarithm(Expr u, Sign aboveOne) =>
        [new(-1, u - 1, Facts.OfPower(aboveOne, 2)), new(u, 1 - u, Facts.OfPower(aboveOne, 2)), new(u + 1, 2 - 2 * u, aboveOne)];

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
