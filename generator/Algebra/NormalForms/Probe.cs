namespace ImperfectEpq.Algebra;

/// <summary>
/// Evaluates an expression roughly at an arbitrary point. That dismisses most nonzero expressions in time linear in the graph,
/// where a normal form could be enormous. It is a shortcut to "no", never evidence of "yes".
/// </summary>
internal static class Probe
{
    // Far above rounding, so that the answer does not turn on the machine's maths library.
    private const double Threshold = 1e-7;

    public static bool ShowsNonzero(Expr value) => SignOf(value) != Sign.Any;

    /// <summary>The sign of a number such as ln(3) - 1, where that is far beyond doubt. A number is the same at every point.</summary>
    public static Sign SignOfConstant(Expr value) => value.Nodes().Any(node => node is Symbol or Loop or Choice) ? Sign.Any : SignOf(value);

    private static Sign SignOf(Expr value) =>
        Rewriter.Memoize<(double, double)>(Estimate)(value) is var (estimate, size) && Math.Abs(estimate) > Threshold * size
            ? estimate > 0
                ? Sign.Positive
                : Sign.Negative
            : Sign.Any;

    /// <summary>A value, and the size that its rounding error is relative to.</summary>
    private static (double Value, double Size) Estimate(Expr node, Func<Expr, (double Value, double Size)> estimate)
    {
        if (node is Symbol or Loop)
            return Exact(0.25 + (node.Hash >> 11) / (double)(1UL << 53));
        if (node is Choice choice)
            return estimate(choice.Then);
        var operands = node.Operands.Select(estimate).ToList();
        var (x, size) = operands.FirstOrDefault();
        return node switch
        {
            Number number => Exact(number.Value.ToDouble()),
            Sum => operands.Aggregate((a, b) => (a.Value + b.Value, a.Size + b.Size)),
            Product => operands.Aggregate((a, b) => (a.Value * b.Value, a.Size * Math.Abs(b.Value) + b.Size * Math.Abs(a.Value))),
            Power when operands[1].Value is var n && Math.Pow(x, n) is var power => (power, Math.Abs(power) * (1 + Math.Abs(n * size / x))),
            Call { Rules.Estimate: { } rough } => rough(x, size),
            Call { Rules.Written: not null } call => estimate(call.Written()),
            _ => Exact(node == Constant.Pi ? Math.PI : double.NaN),
        };
    }

    private static (double, double) Exact(double value) => (value, Math.Abs(value));
}
