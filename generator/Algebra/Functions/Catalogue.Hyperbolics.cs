namespace ImperfectEpq.Algebra;

// The hyperbolic functions. Calculus and proofs write them as exponentials, and programs call them as they are.
internal static partial class Catalogue
{
    private static FunctionRules[] Hyperbolics() =>
        [
            new()
            {
                Function = Function.Sinh,
                Name = "sinh",
                Method = "Sinh",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = OfArgument,
                Fold = at => Odd(Function.Sinh, at.X),
                Derivative = at => Cosh(at.X),
                Limits = (Constant.NegativeInfinity, Constant.Infinity),
                Exponential = (Sign.NonZero, Sign.None),
                Scaled = at => (Truth.True, Call.Of(Function.Tanh, 0, at.X) * ScaledCosh(at.X), Choice.Abs(at.X)),
                Written = at => (Call.Exp(at.X) - Call.Exp(-at.X)) / 2,
                MeanSlope = (at, step) => Cosh(at.X + step / 2) * SinhOverArgument(step / 2),
            },
            new()
            {
                Function = Function.Cosh,
                Name = "cosh",
                Method = "Cosh",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Any,
                Signs = Positive,
                Fold = at =>
                    at.X.IsZero ? 1
                    : HasMinus(at.X) ? Cosh(-at.X)
                    : null,

                // The slope of 1/cosh(x) then has no factor that overflows.
                Derivative = at => Cosh(at.X) * Call.Of(Function.Tanh, 0, at.X),
                Limits = (Constant.Infinity, Constant.Infinity),
                Exponential = (Sign.NonZero, Sign.None),
                Scaled = at => (Truth.True, ScaledCosh(at.X), Choice.Abs(at.X)),
                Complement = at => -2 * Call.Of(Function.Sinh, 0, at.X / 2).Pow(2),
                Written = at => (Call.Exp(at.X) + Call.Exp(-at.X)) / 2,
                MeanSlope = (at, step) => Call.Of(Function.Sinh, 0, at.X + step / 2) * SinhOverArgument(step / 2),
            },
            new()
            {
                Function = Function.Tanh,
                Name = "tanh",
                Method = "Tanh",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = OfArgument,
                Fold = at => Odd(Function.Tanh, at.X),

                // 1 - tanh(x)^2 would be all rounding far out.
                Derivative = at => Cosh(at.X).Pow(-2),
                Limits = (-1, 1),
                IsBounded = true,
                Complement = at => 2 / (Call.Exp(2 * at.X) + 1),
                Written = at => 1 - 2 / (Call.Exp(2 * at.X) + 1),
            },
        ];

    private static Expr Cosh(Expr x) => Call.Of(Function.Cosh, 0, x);

    private static Expr ScaledCosh(Expr x) => (1 + Call.Exp(-2 * Choice.Abs(x))) / 2;

    private static Expr SinhOverArgument(Expr x) => (Call.ExpTail(1, x) + Call.ExpTail(1, -x)) / 2;
}
