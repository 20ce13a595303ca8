namespace ImperfectEpq.Algebra;

// The two real branches of Lambert's W, the inverse of w*e^w. They meet at w = -1, where their slope is infinite.
internal static partial class Catalogue
{
    private static Expr BranchPoint => -Call.Exp(-1);

    private static FunctionRules[] Lamberts() =>
        [
            new()
            {
                Function = Function.LambertW,
                Name = "lambertw",
                Method = "LambertW",
                Domain = new(BranchPoint, false, Constant.Infinity, true),
                Monotonicity = Sign.Positive,
                Signs = OfArgument,
                Fold = at => at.X.IsZero ? at.X : FoldLambert(at.X, Sign.NonNegative),
                Derivative = at => Call.Exp(-Call.LambertW(at.X)) / (1 + Call.LambertW(at.X)),
                Limits = (-1, Constant.Infinity),
                Inverse = w => Choice.Guard(Comparison.Of(w + 1, Sign.NonNegative), w * Call.Exp(w)),
                Inequalities = (at, signOf) =>
                    [new(1, 1, Sign.Positive | (signOf(at.X - BranchPoint) & Sign.Zero)), new(-1, at.X, Facts.OfPower(signOf(at.X), 2))],
                MeanSlope = (at, step) => at.X.IsZero ? Call.Exp(-Call.LambertW(step)) : null,
            },
            new()
            {
                Function = Function.LowerLambertW,
                Name = null,
                Method = "LowerLambertW",
                Domain = new(BranchPoint, false, 0, true),
                Monotonicity = Sign.Negative,
                Signs = (_, _) => Sign.Negative,
                Fold = at => at.X is Number { Value.Sign: >= 0 } ? Constant.Undefined : FoldLambert(at.X, Sign.NonPositive),
                Derivative = at => Call.LowerLambertW(at.X) / (at.X * (1 + Call.LowerLambertW(at.X))),
                Limits = (-1, Constant.NegativeInfinity),
                Spelling = (at, text) => $"lambertw({text(at.X)}, -1)",
                Inverse = w => Choice.Guard(Comparison.Of(w + 1, Sign.NonPositive), w * Call.Exp(w)),
                Inequalities = (at, signOf) => [new(-1, -1, Sign.Positive | (signOf(at.X - BranchPoint) & Sign.Zero))],
            },
        ];

    // W(w*e^w) = w for a number w on the branch's side of -1.
    private static Expr? FoldLambert(Expr x, Sign side) =>
        Product.Split(x) is (var w, Call { Function: Function.Exp, Argument: Number power })
        && power.Value == w
        && (w + 1).ToSign().Within(side)
            ? power
            : null;
}
