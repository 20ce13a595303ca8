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
            Inequalities = (at, _) =>
                [new(-direction, direction * at.X, Sign.NonNegative), new(direction, 1 - direction * at.X, Sign.Positive)],
        };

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
