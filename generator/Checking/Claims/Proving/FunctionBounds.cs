using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>The standard inequalities of each function, as slope*w + rest >= 0, where w is a power of the function's value.</summary>
internal static class FunctionBounds
{
    /// <param name="atom">The function's value.</param>
    /// <param name="step">The power of it that is w.</param>
    /// <param name="others">Atoms that have a value whenever this one has.</param>
    /// <param name="signOf">Proves signs.</param>
    public static IEnumerable<(Expr Slope, Expr Offset, bool IsStrict)> Of(
        Expr atom,
        Rational step,
        IReadOnlyList<Expr> others,
        Func<Expr, Sign> signOf
    )
    {
        var alike = others.OfType<Call>().Where(other => other != atom && atom is Call own && own.At(other.Argument) == other);
        IEnumerable<(Expr Slope, Expr Offset, Sign Signs)> bounds = atom switch
        {
            _ when atom.Symbols.Count == 0 => OfConstant(atom.Pow(step)),
            Call { Function: Function.Exp } call => OfExponential(step * call.Argument, signOf(step * call.Argument))
                .Concat(alike.Where(_ => step.IsOne).Select(other => (Expr.One, -other, signOf(call.Argument - other.Argument)))),
            _ when !step.IsOne => [],
            Call call => (call.Rules.Inequalities?.Invoke(call.Site, signOf) ?? [])
                .Select(bound => (bound.Slope, bound.Offset, bound.Signs))
                .Concat(
                    from other in alike
                    where !call.Rules.Monotonicity.HasFlag(Sign.NonZero)
                    select (Expr.One, -other, Facts.Times(call.Rules.Monotonicity, signOf(call.Argument - other.Argument)))
                ),
            Loop { IsSearch: true } root => new[] { (End: root.From, Signs: Sign.NonNegative), (End: root.To, Signs: Sign.NonPositive) }
                .Where(end => !end.End.IsInfinite)
                .Select(end => (Expr.One, -end.End, end.Signs)),
            _ => [],
        };
        return bounds
            .Where(bound => !bound.Signs.HasFlag(Sign.NonZero))
            .Select(bound =>
                bound.Signs.HasFlag(Sign.Negative)
                    ? (-bound.Slope, -bound.Offset, bound.Signs == Sign.Negative)
                    : (bound.Slope, bound.Offset, bound.Signs == Sign.Positive)
            );
    }

    // What is left of e^z after k terms of its series has the sign of z^k, and likewise for e^-z.
    private static IEnumerable<(Expr, Expr, Sign)> OfExponential(Expr z, Sign signs) =>
        Enumerable
            .Range(1, 3)
            .SelectMany(k =>
            {
                Expr Terms(Expr x) => Sum.Of(Enumerable.Range(0, k).Select(j => x.Pow(j) / Combinatorics.Factorial(j)));
                return new (Expr, Expr, Sign)[]
                {
                    (1, -Terms(z), Facts.OfPower(signs, k)),
                    (-Terms(-z), 1, Facts.OfPower(signs.Mirrored(), k)),
                };
            });

    private static IEnumerable<(Expr, Expr, Sign)> OfConstant(Expr value) =>
        new Evaluator([], [value]).Run(Array.Empty<Interval>())[0] is { IsBounded: true } range
            ? [(1, -Rational.FromDouble(range.Lower), Sign.NonNegative), (1, -Rational.FromDouble(range.Upper), Sign.NonPositive)]
            : [];
}
