using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Some terms of a sum that cancel, and another way to write them.</summary>
/// <param name="IsOrdinary">Where the terms keep enough digits as they are.</param>
/// <param name="Plain">The terms as they are.</param>
/// <param name="Careful">Builds the other form, given the function that safeguards a simpler part of it.</param>
internal sealed record Forms(Expr IsOrdinary, Expr Plain, Func<Func<Expr, Expr>, Expr> Careful)
{
    /// <summary>A difference that is a larger share of its terms than this has lost under four digits.</summary>
    public static Rational SmallShare { get; } = new(1, 4096);
}
