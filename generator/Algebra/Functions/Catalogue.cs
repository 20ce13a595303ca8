namespace ImperfectEpq.Algebra;

/// <summary>One entry for each primitive function, with a file for each family.</summary>
internal static partial class Catalogue
{
    /// <summary>The entries. Each family is made only when it is reached.</summary>
    public static IEnumerable<FunctionRules> Functions =>
        new[] { Exponentials, Normals, Circulars, Hyperbolics, Lamberts, Gammas, Steps }.SelectMany(family => family());

    private static (Expr, Expr) NoLimits => (Constant.Undefined, Constant.Undefined);

    private static Sign Positive(CallSite at, Func<Expr, Sign> signOf) => Sign.Positive;

    private static Sign AnySign(CallSite at, Func<Expr, Sign> signOf) => Sign.Any;

    private static Sign OfArgument(CallSite at, Func<Expr, Sign> signOf) => signOf(at.X);

    /// <summary>The signs of a value that has the given ones where the premise holds.</summary>
    private static Sign If(bool premise, Sign signs) => premise ? signs : Sign.Any;

    /// <summary>The value of a function that is odd, at zero or at an argument with a minus sign.</summary>
    private static Expr? Odd(Function function, Expr x) =>
        x.IsZero ? x
        : HasMinus(x) ? -Call.Of(function, 0, -x)
        : null;

    // Of x and -x just one has it.
    private static bool HasMinus(Expr x) => Product.Split(Sum.TermsOf(x)[0]).Coefficient.Sign < 0;

    private static Expr? Outside(Bounds domain, Expr x) => x is Number && domain.Contains(x) == Truth.False ? Constant.Undefined : null;
}
