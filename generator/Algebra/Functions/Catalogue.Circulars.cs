namespace ImperfectEpq.Algebra;

// The circular functions, and the tails in which their integrals come out. The tangent is a quotient, so its poles are those of any other.
internal static partial class Catalogue
{
    private static FunctionRules[] Circulars() =>
        [
            new()
            {
                Function = Function.Sin,
                Name = "sin",
                Method = "Sin",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Any,
                Signs = (at, signOf) => SignsOfArch(at.X, signOf) & SignsOfArch(-at.X, signOf).Mirrored(),
                Fold = at => FoldSine(at.X, 0),
                Derivative = at => Call.Cos(at.X),
                Limits = NoLimits,
                IsBounded = true,
                Turns = at => Call.Cos(at.X),
                Inequalities = (at, signOf) => [.. WithinOne, new(-1, at.X, signOf(at.X)), new(1, at.X.Pow(3) / 6 - at.X, signOf(at.X))],
                MeanSlope = (at, step) => at.X.IsZero ? Sinc(step) : Call.Cos(at.X + step / 2) * Sinc(step / 2),
                Estimate = (x, size) => (Math.Sin(x), size),
            },
            new()
            {
                Function = Function.Cos,
                Name = "cos",
                Method = "Cos",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Any,
                Signs = (at, signOf) =>
                    SignsOfArch(at.X + Constant.Pi / 2, signOf) & SignsOfArch(at.X - Constant.Pi / 2, signOf).Mirrored(),
                Fold = at => FoldSine(at.X, 1),
                Derivative = at => -Call.Sin(at.X),
                Limits = NoLimits,
                IsBounded = true,
                Turns = at => Call.Sin(at.X),
                Inequalities = (at, signOf) => [.. WithinOne, new(1, at.X.Pow(2) / 2 - 1, Facts.OfPower(signOf(at.X), 2))],
                MeanSlope = (at, step) => at.X.IsZero ? -step * Call.CosTail(2, 0, step) : -Call.Sin(at.X + step / 2) * Sinc(step / 2),
                Complement = at => 2 * Call.Sin(at.X / 2).Pow(2),
                Estimate = (x, size) => (Math.Cos(x), 1 + size),
            },
            new()
            {
                Function = Function.Atan,
                Name = "atan",
                Method = "Atan",
                IsVectorised = true,
                Domain = Bounds.All,
                Monotonicity = Sign.Positive,
                Signs = OfArgument,
                Fold = at => at.X == Expr.One ? Constant.Pi / 4 : Odd(Function.Atan, at.X),
                Derivative = at => 1 / (1 + at.X.Pow(2)),
                Limits = (-Constant.Pi / 2, Constant.Pi / 2),
                IsBounded = true,
                Inverse = y =>
                    Choice.Guard(new Bounds(-Constant.Pi / 2, true, Constant.Pi / 2, true).Contains(y), Call.Sin(y) / Call.Cos(y)),
                Inequalities = (at, signOf) =>
                    [
                        new(-2, Constant.Pi, Sign.Positive),
                        new(2, Constant.Pi, Sign.Positive),
                        new(-1, at.X, signOf(at.X)),
                        new(1 + at.X.Pow(2), -at.X, signOf(at.X)),
                    ],
                Estimate = (x, size) => (Math.Atan(x), size),
            },
            WaveTail(Function.CosTail, "CosTail") with
            {
                Fold = at =>
                    at.X.IsZero ? Call.ExpTail(at.Order, at.A)
                    : HasMinus(at.X) ? Call.CosTail(at.Order, at.A, -at.X)
                    : IsWholeWave(at) ? WrittenWave(at).Real
                    : null,
                Derivative = at => -SlopeOfTail(Function.SinTail, at),
                Written = at => WrittenWave(at).Real,
                MeanSlope = (at, step) => at.X.IsZero && at.A.IsZero ? -step * Call.CosTail(at.Order + 2, 0, step) : null,
            },
            WaveTail(Function.SinTail, "SinTail") with
            {
                Fold = at =>
                    at.X.IsZero || at.A.IsZero ? at.X * Call.CosTail(at.Order + 1, 0, at.X)
                    : HasMinus(at.X) ? -Call.SinTail(at.Order, at.A, -at.X)
                    : IsWholeWave(at) ? WrittenWave(at).Imaginary
                    : null,
                Derivative = at => SlopeOfTail(Function.CosTail, at),
                Written = at => WrittenWave(at).Imaginary,
            },
        ];

    private static FunctionBound[] WithinOne => [new(-1, 1, Sign.NonNegative), new(1, 1, Sign.NonNegative)];

    private static FunctionRules WaveTail(Function function, string method) =>
        new()
        {
            Function = function,
            Name = null,
            Method = method,
            FirstOrder = 1,
            Domain = Bounds.All,
            ParameterDomain = Bounds.All,
            Monotonicity = Sign.Any,
            Signs = AnySign,
            Fold = _ => null,
            Derivative = _ => Constant.Undefined,
            ParameterDerivative = at => SlopeOfTail(function, at),
            Limits = (0, 0),
            Turns = at => Call.Sin(at.X),
        };

    // A part of T'(k, z) = T(k, z) - k*T(k + 1, z)
    private static Expr SlopeOfTail(Function part, CallSite at) =>
        Call.Of(part, at) - at.Order * Call.Of(part, at with { Order = at.Order + 1 });

    // Over whole half periods the sines are exact, and nothing cancels.
    private static bool IsWholeWave(CallSite at) => at.X / Constant.Pi is Number { Value: { IsInteger: true } n } && 3 * n > at.Order;

    // T(k + 1, z) = (T(k, z) - 1/k!)/z
    private static (Expr Real, Expr Imaginary) WrittenWave(CallSite at)
    {
        // With a fixed frequency, the time comes out of the divisor, which then never vanishes.
        var time = Product.Of(Product.FactorsOf(at.X).Where(factor => factor.Symbols.Count > 0));
        time = Product.FactorsOf(time).All(Product.FactorsOf(at.A).Contains) ? time : 1;
        var (a, x) = (at.A / time, at.X / time);
        var (real, imaginary, square) = (Call.Exp(at.A) * Call.Cos(at.X), Call.Exp(at.A) * Call.Sin(at.X), (a.Pow(2) + x.Pow(2)) * time);
        for (var k = 0; k < at.Order; k++)
        {
            real -= 1 / Combinatorics.Factorial(k);
            (real, imaginary) = ((real * a + imaginary * x) / square, (imaginary * a - real * x) / square);
        }

        return (real, imaginary);
    }

    private static Expr Sinc(Expr x) => Call.CosTail(1, 0, x);

    /// <summary>The signs of sin(x), if x lies between 0 and pi.</summary>
    private static Sign SignsOfArch(Expr x, Func<Expr, Sign> signOf) =>
        signOf(x) is var rises
        && rises.Within(Sign.NonNegative)
        && (rises | signOf(Constant.Pi - x)) is var both
        && both.Within(Sign.NonNegative)
            ? both | Sign.Positive
            : Sign.Any;

    /// <summary>The sine of x plus some right angles, with whole right angles and a minus sign taken out of x.</summary>
    private static Expr? FoldSine(Expr x, int rightAngles)
    {
        var turn = Sum.TermsOf(x).Select(Product.Split).FirstOrDefault(term => term.Factors == Constant.Pi).Coefficient;
        var (rest, whole) = (x - turn * (Expr)Constant.Pi, (2 * turn).Floor());
        if (!whole.IsZero)
            return Sine(x - (Rational)whole / 2 * (Expr)Constant.Pi, (int)((whole + rightAngles) & 3));
        if (!rest.IsZero)
            return HasMinus(rest) ? -Sine(-x, 3 * rightAngles) : null;
        return (12 * (rightAngles == 0 ? turn : Rational.Half - turn)).AsInt switch
        {
            0 => Expr.Zero,
            2 => Number.Of(Rational.Half),
            3 => ((Expr)2).Sqrt() / 2,
            4 => ((Expr)3).Sqrt() / 2,
            6 => Expr.One,
            _ => null,
        };

        static Expr Sine(Expr angle, int quadrant) => (quadrant < 2 ? 1 : -1) * (quadrant % 2 == 0 ? Call.Sin(angle) : Call.Cos(angle));
    }
}
