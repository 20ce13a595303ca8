namespace ImperfectEpq.Algebra;

// The gamma function and its relatives.
internal static partial class Catalogue
{
    private const int LargestExactFactorial = 1000;
    private const int MostFactors = 12;

    private static Bounds NotNegative => new(0, false, Constant.Infinity, true);

    private static FunctionRules[] Gammas() =>
        [
            new()
            {
                Function = Function.Gamma,
                Name = "gamma",
                Method = "Gamma",
                Domain = Bounds.All,
                Breaks = Breaks.Poles,
                ClearOfPoles = at => Comparison.Of(at.X, Sign.Positive),
                Monotonicity = Sign.Any,
                Signs = (at, signOf) => signOf(at.X).Within(Sign.NonNegative) ? Sign.Positive : Sign.NonZero,
                Fold = at => AtPole(at.X) ?? FoldGamma(at.X),
                Derivative = at => Call.Gamma(at.X) * Call.Polygamma(0, at.X),
                Limits = (Constant.Undefined, Constant.Infinity),
                Exponential = (Sign.Positive, Sign.None),
                Scaled = at => (Comparison.Of(at.X, Sign.Positive), 1, Call.LogGamma(at.X)),
                Reduced = (at, _) => ByOne(at.X, x => x * Call.Gamma(x), x => Call.Gamma(x + 1) / x),
                Turns = at => Call.Sin(Constant.Pi * Choice.Min(at.X, Rational.Half)),
            },
            new()
            {
                Function = Function.LogGamma,
                Name = "loggamma",
                Method = "LogGamma",
                Domain = Bounds.Above(0),
                Monotonicity = Sign.Any,
                Signs = (at, signOf) => Facts.Times(signOf(at.X - 1), signOf(at.X - 2)),
                Fold = at => Outside(Bounds.Above(0), at.X) ?? (at.X == Expr.One || at.X == (Expr)2 ? Expr.Zero : null),
                Derivative = at => Call.Polygamma(0, at.X),
                Limits = (Constant.Infinity, Constant.Infinity),
                Written = at => Call.Ln(Call.Gamma(at.X)),
            },
            new()
            {
                Function = Function.Polygamma,
                Name = null,
                Method = "Polygamma",
                FirstOrder = 0,
                Domain = Bounds.All,
                Breaks = Breaks.Poles,
                ClearOfPoles = at => Comparison.Of(at.X, Sign.Positive),
                Monotonicity = Sign.Any,
                Signs = (at, signOf) =>
                    at.Order % 2 == 1 ? Sign.Positive
                    : at.Order > 0 ? If(signOf(at.X).Within(Sign.NonNegative), Sign.Negative)
                    : If(signOf(2 * at.X - 3).Within(Sign.NonNegative), Sign.Positive),
                Fold = at => AtPole(at.X),
                Derivative = at => Call.Polygamma(at.Order + 1, at.X),
                Limits = NoLimits,
                Turns = at => Call.Sin(Constant.Pi * Choice.Min(at.X, Rational.Half)),
                Reduced = (at, _) =>
                    ByOne(
                        at.X,
                        x => Call.Polygamma(at.Order, x) + StepOfPolygamma(at.Order, x),
                        x => Call.Polygamma(at.Order, x + 1) - StepOfPolygamma(at.Order, x)
                    ),
                Spelling = (at, text) => $"polygamma({text(at.Order)}, {text(at.X)})",
            },
            new()
            {
                Function = Function.PolygammaRise,
                Name = null,
                Method = "PolygammaRise",
                FirstOrder = 0,
                Domain = Bounds.All,
                ParameterDomain = Bounds.All,
                Breaks = Breaks.Poles,
                ClearOfPoles = at => Junction.And(Comparison.Of(at.A, Sign.Positive), Comparison.Of(at.A - at.X, Sign.Positive)),
                Monotonicity = Sign.Any,
                Signs = AnySign,
                Fold = _ => null,
                Derivative = at => Call.Polygamma(at.Order + 1, at.A - at.X),
                ParameterDerivative = at => Call.Of(Function.PolygammaRise, at with { Order = at.Order + 1 }),
                Limits = NoLimits,
                Written = at => Call.Polygamma(at.Order, at.A) - Call.Polygamma(at.Order, at.A - at.X),
            },
            new()
            {
                Function = Function.Choose,
                Name = "choose",
                Method = "Choose",
                Domain = Bounds.All,
                ParameterDomain = Bounds.All,
                Breaks = Breaks.Poles,

                // Where it is zero, the terms of its derivatives have poles.
                ClearOfPoles = at => Junction.And(ChooseGammas(at).Select(x => Comparison.Of(x, Sign.Positive))),
                Monotonicity = Sign.Any,
                Signs = (at, signOf) => If(ChooseGammas(at).All(x => signOf(x) == Sign.Positive), Sign.Positive),
                Fold = FoldChoose,

                // At a pole of the numerator it is not continuous.
                Reduced = (at, facts) =>
                    facts.SignOf(at.A + 1) == Sign.Positive
                        ? Call.Gamma(at.A + 1) / Call.Gamma(at.X + 1) / Call.Gamma(at.A - at.X + 1)
                        : null,
                Derivative = at => Call.Choose(at.A, at.X) * (Call.Polygamma(0, at.A - at.X + 1) - Call.Polygamma(0, at.X + 1)),
                ParameterDerivative = at => Call.Choose(at.A, at.X) * Call.Of(Function.PolygammaRise, at with { A = at.A + 1 }),
                Limits = NoLimits,
                Exponential = (Sign.Positive, Sign.None),
                Scaled = at =>
                    (
                        FunctionRules.Of(Function.Choose).Unbroken(at),
                        1,
                        Call.LogGamma(at.A + 1) - Call.LogGamma(at.X + 1) - Call.LogGamma(at.A - at.X + 1)
                    ),
            },
            OfGammaLaw(Function.GammaDensity, null, "GammaDensity") with
            {
                // A shape below 1 has a pole at zero.
                Breaks = Breaks.Poles,
                ClearOfPoles = at => Junction.Or(Comparison.Of(at.X, Sign.Positive), Comparison.Of(at.A - 1, Sign.NonNegative)),
                Fold = at => OutsideGammaLaw(at) ?? (at.A == Expr.One ? Choice.Guard(NotNegative.Contains(at.X), Call.Exp(-at.X)) : null),
                Derivative = at => Call.GammaDensity(at.A, at.X) * ((at.A - 1) / at.X - 1),
                ParameterDerivative = at => Call.GammaDensity(at.A, at.X) * (Call.Ln(at.X) - Call.Polygamma(0, at.A)),
                Limits = (Constant.Undefined, 0),
                Written = at => at.X.Pow(at.A - 1) * Call.Exp(-at.X) / Call.Gamma(at.A),
            },
            OfGammaLaw(Function.LowerGamma, "gammainc", "LowerGamma") with
            {
                FirstOrder = 0,
                Signs = (at, signOf) =>
                    at.Order switch
                    {
                        0 => PositiveAboveZero(at, signOf),
                        1 => PositiveAboveZero(at, signOf).Mirrored(),
                        _ => Sign.Any,
                    },
                Fold = at => OutsideGammaLaw(at) ?? (at.X.IsZero ? at.X : null),
                Derivative = at => InShape(at, a => Call.GammaDensity(a, at.X)),
                ParameterDerivative = at => Call.Of(Function.LowerGamma, at with { Order = at.Order + 1 }),
                Limits = (0, 1),
                Complement = at => at.Order == 0 ? Call.UpperGamma(at.A, at.X) : null,
                Reduced = (at, _) => at.Order == 0 ? ReducedLowerGamma(at.A, at.X) : null,
                Spelling = SpellLowerGamma,
                Inequalities = (at, _) => at.Order == 0 ? [new(-1, 1, Sign.Positive)] : [],
            },
            OfGammaLaw(Function.UpperGamma, null, "UpperGamma") with
            {
                Signs = Positive,
                Fold = at => OutsideGammaLaw(at) ?? (at.X.IsZero ? Expr.One : null),
                Derivative = at => -Call.GammaDensity(at.A, at.X),
                ParameterDerivative = at => -Call.Of(Function.LowerGamma, at with { Order = 1 }),
                Limits = (1, 0),
                Complement = at => Call.LowerGamma(at.A, at.X),
                Written = at => 1 - Call.LowerGamma(at.A, at.X),
            },
        ];

    private static FunctionRules OfGammaLaw(Function function, string? name, string method) =>
        new()
        {
            Function = function,
            Name = name,
            Method = method,
            Domain = NotNegative,
            ParameterDomain = Bounds.Above(0),
            Monotonicity = Sign.Any,
            Signs = PositiveAboveZero,
            Fold = OutsideGammaLaw,
            Derivative = _ => Constant.Undefined,
            Limits = NoLimits,
            Pace = at => (at.X - at.A) / (at.A + 1).Sqrt(),
        };

    private static Sign PositiveAboveZero(CallSite at, Func<Expr, Sign> signOf) => Sign.Positive | (signOf(at.X) & Sign.Zero);

    private static Expr? OutsideGammaLaw(CallSite at) => Outside(NotNegative, at.X) ?? Outside(Bounds.Above(0), at.A);

    private static Expr? AtPole(Expr x) => x is Number { Value: { IsInteger: true, Sign: <= 0 } } ? Constant.Undefined : null;

    private static Expr[] ChooseGammas(CallSite at) => [at.A + 1, at.X + 1, at.A - at.X + 1];

    /// <summary>A function from its neighbour below or above, given each recurrence, if x has a whole part to lose.</summary>
    private static Expr? ByOne(Expr x, Func<Expr, Expr> fromBelow, Func<Expr, Expr> fromAbove) =>
        Sum.TermsOf(x)[0] is not Number { Value: var offset } || offset.Abs() > MostFactors || x == Expr.One ? null
        : offset >= 1 ? fromBelow(x - 1)
        : offset < 0 ? fromAbove(x)
        : null;

    private static Expr StepOfPolygamma(int order, Expr x) => Power.Of(-1, order) * Combinatorics.Factorial(order) * x.Pow(-order - 1);

    private static Expr? ReducedLowerGamma(Expr shape, Expr x) =>
        shape == Expr.One ? 1 - Call.Exp(-x)
        : shape == (Expr)Rational.Half ? Call.Of(Function.Erf, 0, x.Sqrt())
        : ByOne(
            shape,
            a => Call.LowerGamma(a, x) - Call.GammaDensity(a + 1, x),
            a => Call.LowerGamma(a + 1, x) + Call.GammaDensity(a + 1, x)
        );

    /// <summary>A function of the shape, differentiated as often as the order says.</summary>
    private static Expr InShape(CallSite at, Func<Expr, Expr> function) =>
        Symbol.Fresh(at.A, at.X) is var a && at.Order > 0 ? function(a).Derivative(a, at.Order).Substitute(a, at.A) : function(at.A);

    private static string SpellLowerGamma(CallSite at, Func<Expr, string> text)
    {
        var (a, x, shape) = (text(at.A), text(at.X), "shape");
        while (a.Contains(shape) || x.Contains(shape))
            shape += "_";
        return at.Order == 0 ? $"gammainc({a}, {x})" : $"subs(diff(gammainc({shape}, {x}), {shape}, {text(at.Order)}), {shape} = {a})";
    }

    // gamma(n + 1/2) = (2n)!/(4^n n!) * sqrt(pi)
    private static Expr? FoldGamma(Expr x) =>
        x is not Number { Value: var value } || (2 * value).AsInt is not (> 0 and <= 2 * LargestExactFactorial and var twice) ? null
        : twice % 2 == 0 ? Combinatorics.Factorial(twice / 2 - 1)
        : Combinatorics.Factorial(twice - 1) / Combinatorics.Factorial(twice / 2) / ((Rational)4).Pow(twice / 2) * Constant.Pi.Sqrt();

    // A whole k gives n*(n - 1)*...*(n - k + 1)/k!, for any n.
    private static Expr? FoldChoose(CallSite at) =>
        at.X is Number { Value.AsInt: >= 0 and { } k } && k <= (at.A is Number { Value.Bits: <= 64 } ? LargestExactFactorial : MostFactors)
            ? Product.Of(Enumerable.Range(0, k).Select(i => at.A - i)) / Combinatorics.Factorial(k)
            : null;
}
