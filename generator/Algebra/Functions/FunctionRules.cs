namespace ImperfectEpq.Algebra;

/// <summary>
/// All that the algebra knows of one function. The function is analytic on its domain, so its series follows from its derivative.
/// The int that a rule takes is the order of a tail.
/// </summary>
internal sealed record FunctionRules
{
    private static readonly FunctionRules[] ByFunction = Index(Catalogue.Functions);

    public required Function Function { get; init; }

    /// <summary>The name in the model language, or null for one that is printed as <see cref="Written"/>.</summary>
    public required string? Name { get; init; }

    /// <summary>The name of the runtime's method.</summary>
    public required string Method { get; init; }

    /// <summary>The open range of arguments at which it has a value.</summary>
    public required Bounds Domain { get; init; }

    /// <summary>The signs that its derivative takes.</summary>
    public required Sign Monotonicity { get; init; }

    /// <summary>Something simpler that has the sign of the value at an argument.</summary>
    public required Func<Expr, Expr> SignLike { get; init; }

    /// <summary>A simpler form of a call, equal to it wherever the call has a value; null when there is none.</summary>
    public required Func<int, Expr, Expr?> Fold { get; init; }

    public required Func<int, Expr, Expr> Derivative { get; init; }

    /// <summary>The limits at the lower and the upper end of the domain. One that does not exist is undefined.</summary>
    public required (Expr Lower, Expr Upper) Limits { get; init; }

    /// <summary>The function in terms of others, where its argument is not zero.</summary>
    public Func<int, Expr, Expr>? Written { get; init; }

    public Func<Expr, Expr>? Antiderivative { get; init; }

    /// <summary>
    /// (F(x + step) - F(x))/step with the division carried out, given the order, x and the step; null when there is no such form.
    /// </summary>
    public Func<int, Expr, Expr, Expr?>? MeanSlope { get; init; }

    /// <summary>A rough value in doubles and the size that its error is relative to, given those of the argument.</summary>
    public Func<double, double, (double Value, double Size)>? Estimate { get; init; }

    public static IReadOnlyList<FunctionRules> All => ByFunction;

    public static FunctionRules Of(Function function) => ByFunction[(int)function];

    private static FunctionRules[] Index(FunctionRules[] entries)
    {
        var index = new FunctionRules[entries.Length];
        foreach (var entry in entries)
            index[(int)entry.Function] = entry;
        return index;
    }
}
