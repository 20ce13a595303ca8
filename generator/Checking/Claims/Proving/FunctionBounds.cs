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
        var alike = others.OfType<Call>().Where(other => other != atom && other.Function == (atom as Call)?.Function);
        IEnumerable<(Expr Slope, Expr Offset, Sign Signs)> bounds = atom switch
        {
            _ when atom.Symbols.Count == 0 => OfConstant(atom.Pow(step)),
            Call { Function: Function.Exp } call => OfExponential(step * call.Argument, signOf(step * call.Argument))
                .Concat(alike.Where(_ => step.IsOne).Select(other => (Expr.One, -other, signOf(call.Argument - other.Argument)))),
            _ when !step.IsOne => [],
            Call { Function: Function.Ln } call => OfLogarithm(call.Argument, signOf(call.Argument - 1))
                .Concat(alike.Select(other => (Expr.One, -other, signOf(call.Argument - other.Argument)))),
            Call { Function: Function.NormalCdf } call => OfNormal(call.Argument, signOf(call.Argument)),
            Loop { Kind: LoopKind.Root } root => new[]
            {
                (End: root.From, Signs: Sign.NonNegative),
                (End: root.To, Signs: Sign.NonPositive),
            }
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

    // 1 - 1/u <= ln(u) <= u - 1, and ln(u) - 2*(u - 1)/(u + 1) has the sign of u - 1
    private static IEnumerable<(Expr, Expr, Sign)> OfLogarithm(Expr u, Sign aboveOne) =>
        [(-1, u - 1, Facts.OfPower(aboveOne, 2)), (u, 1 - u, Facts.OfPower(aboveOne, 2)), (u + 1, 2 - 2 * u, aboveOne)];

    // Besides the range, E[max(z - Z, 0)] and E[max(Z - z, 0)] are positive for a standard normal Z.
    private static IEnumerable<(Expr, Expr, Sign)> OfNormal(Expr z, Sign signs) =>
        [(-1, 1, Sign.Positive), (2, -1, signs), (z, Call.NormalDensity(z), Sign.Positive), (z, Call.NormalDensity(z) - z, Sign.Positive)];

    private static IEnumerable<(Expr, Expr, Sign)> OfConstant(Expr value) =>
        new Evaluator([], [value]).Run(Array.Empty<Interval>())[0] is { IsBounded: true } range
            ? [(1, -Rational.FromDouble(range.Lower), Sign.NonNegative), (1, -Rational.FromDouble(range.Upper), Sign.NonPositive)]
            : [];
}
