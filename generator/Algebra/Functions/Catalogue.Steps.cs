namespace ImperfectEpq.Algebra;

// The floor and the ceiling.
internal static partial class Catalogue
{
    private static FunctionRules[] Steps() =>
        [
            Step(Function.Floor, "floor", "Floor", 1),
            Step(Function.Ceiling, "ceil", "Ceiling", -1) with
            {
                Written = at => -Call.Floor(-at.X),
            },
        ];

    /// <summary>The floor for a direction of 1. For -1 it is the ceiling, which is the floor's mirror image.</summary>
    private static FunctionRules Step(Function function, string name, string method, int direction) =>
        new()
        {
            Function = function,
            Name = name,
            Method = method,
            IsVectorised = true,
            Domain = Bounds.All,
            Breaks = Breaks.Jumps,
            Monotonicity = Sign.NonNegative,
            Signs = (at, signOf) => Facts.Times(((Rational)direction).ToSign(), SignsOfFloor(direction * at.X, signOf)),
            Fold = at => FoldStep(function, at.X, direction),
            Derivative = _ => 0,
            Limits = (Constant.NegativeInfinity, Constant.Infinity),
            Turns = at => Call.Sin(Constant.Pi * at.X),
            Reduced = (at, facts) =>
                Sum.Of(Sum.TermsOf(at.X).Select(term => WholePart(term, facts))) is { IsZero: false } whole
                    ? whole + Call.Of(function, 0, at.X - whole)
                    : null,
            Inequalities = (at, signOf) =>
                BoundsOfFloor(direction * at.X, signOf).Select(bound => bound with { Slope = direction * bound.Slope }),
        };

    private static Expr WholePart(Expr term, Facts facts) =>
        term is Number number ? (Rational)number.Value.Floor()
        : facts.IsWhole(term) ? term
        : 0;

    // It lies within 1 below x, and passes no whole number that x does not.
    private static FunctionBound[] BoundsOfFloor(Expr x, Func<Expr, Sign> signOf) =>
        [
            new(-1, x, Sign.NonNegative),
            new(1, 1 - x, Sign.Positive),
            .. Enumerable
                .Range(-1, 3)
                .Select(n =>
                    signOf(x - n) == Sign.Negative
                        ? new FunctionBound(-1, n - 1, Sign.NonNegative)
                        : new(1, -n, If(signOf(x - n).Within(Sign.NonNegative), Sign.NonNegative))
                ),
        ];

    private static Sign SignsOfFloor(Expr x, Func<Expr, Sign> signOf) =>
        (signOf(x).HasFlag(Sign.Negative) ? Sign.Negative : Sign.None)
        | (signOf(x - 1) != Sign.Negative ? Sign.Positive : Sign.None)
        | (signOf(x) != Sign.Negative && signOf(x - 1).HasFlag(Sign.Negative) ? Sign.Zero : Sign.None);

    // Whole multiples of steps come out.
    private static Expr? FoldStep(Function function, Expr x, int direction)
    {
        if (x is Number number)
            return direction * (Rational)(direction * number.Value).Floor();
        var whole = Sum.Of(Sum.TermsOf(x).Where(term => Product.Split(term) is ({ IsInteger: true }, Call { IsStep: true })));
        return whole.IsZero ? null : whole + Call.Of(function, 0, x - whole);
    }
}
