using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// A choice between two forms of one value: the plain form at ordinary points, and a careful one where the plain form would overflow or
/// cancel in doubles. It is no kink and no regime, and a number type that bounds its own errors takes the plain form everywhere.
/// </summary>
internal static class Safeguard
{
    // The mark by which a safeguard is known. It always holds, and its opposite stands in for a test that never does.
    private static readonly Expr Marker = Comparison.Of(Symbol.Of("$safeguard"), Sign.Positive);

    /// <summary>The plain form is kept even where it is never ordinary, since the careful one may be exact only to a double.</summary>
    public static Expr Of(Expr isOrdinary, Expr plain, Expr careful) =>
        plain.IsUndefined || isOrdinary is Comparison { Value.IsUndefined: true }
            ? plain
            : Pick(isOrdinary == Truth.False ? Junction.Not(Marker) : isOrdinary, plain, careful);

    /// <summary>A choice inside a careful form. Unlike an <c>if</c>, it has a value where its test has none.</summary>
    public static Expr Pick(Expr test, Expr then, Expr otherwise) =>
        test is Comparison { Value.IsUndefined: true } || then.IsUndefined
            ? otherwise
            : Choice.Of(test is Truth ? test : Junction.And(Marker, test), then, otherwise);

    public static bool IsMarker(Comparison comparison) => comparison.Value == ((Comparison)Marker).Value;

    /// <summary>The test of a safeguard, or null for any other choice.</summary>
    public static Expr? TestOf(Choice choice) =>
        Junction.Conjuncts(choice.Condition) is var parts && parts.Contains(Marker) ? Junction.And(parts.Where(p => p != Marker)) : null;
}
