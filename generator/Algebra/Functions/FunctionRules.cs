namespace ImperfectEpq.Algebra;

/// <summary>What a function is applied to: its order, its argument, and its parameter, which is zero if it takes none.</summary>
internal readonly record struct CallSite(int Order, Expr X, Expr A);

/// <summary>That Slope*F + Offset has one of the signs, for the value F of a call.</summary>
internal readonly record struct FunctionBound(Expr Slope, Expr Offset, Sign Signs);

/// <summary>Where a function fails to be analytic inside its domain.</summary>
internal enum Breaks
{
    None,

    /// <summary>It has no value at some whole numbers.</summary>
    Poles,

    /// <summary>It is a whole number, and jumps at each whole argument.</summary>
    Jumps,
}

/// <summary>
/// All that the algebra knows of one function. Where it is <see cref="AnalyticWhere"/>, its series follows from its derivative. No
/// other rule may take it to be continuous, monotone or of one sign.
/// </summary>
internal sealed record FunctionRules
{
    private static readonly FunctionRules[] ByFunction = new FunctionRules[Enum.GetValues(typeof(Function)).Length];

    // An entry may be written with the functions before it, as the domain of Lambert's W is with exp.
    static FunctionRules()
    {
        foreach (var entry in Catalogue.Functions)
            ByFunction[(int)entry.Function] = entry;
    }

    public required Function Function { get; init; }

    /// <summary>The name in the model language, or null for one that is printed in terms of others.</summary>
    public required string? Name { get; init; }

    /// <summary>The name of the runtime's method. It takes the order if there is one, then the parameter, then the argument.</summary>
    public required string Method { get; init; }

    /// <summary>Whether the runtime's method also takes vectors.</summary>
    public bool IsVectorised { get; init; }

    /// <summary>For a family of functions, its lowest order. A tail starts at 1, and a function with its derivatives at 0.</summary>
    public int? FirstOrder { get; init; }

    /// <summary>The range of arguments outside which it has no value.</summary>
    public required Bounds Domain { get; init; }

    /// <summary>The same for the parameter, or null if it takes none.</summary>
    public Bounds? ParameterDomain { get; init; }

    public Breaks Breaks { get; init; }

    /// <summary>For a function with poles, a condition that keeps clear of them all.</summary>
    public Func<CallSite, Expr>? ClearOfPoles { get; init; }

    /// <summary>The signs that a difference of two values has when that of their arguments is positive.</summary>
    public required Sign Monotonicity { get; init; }

    /// <summary>The signs of the value, given a way to find those of simpler things.</summary>
    public required Func<CallSite, Func<Expr, Sign>, Sign> Signs { get; init; }

    /// <summary>A simpler form of a call, equal to it wherever the call has a value; null when there is none.</summary>
    public required Func<CallSite, Expr?> Fold { get; init; }

    /// <summary>The derivative in the argument, away from any jump.</summary>
    public required Func<CallSite, Expr> Derivative { get; init; }

    public Func<CallSite, Expr>? ParameterDerivative { get; init; }

    /// <summary>The limits at the lower and the upper end of the domain. One that does not exist, or is not fixed, is undefined.</summary>
    public required (Expr Lower, Expr Upper) Limits { get; init; }

    /// <summary>Whether some number bounds its size.</summary>
    public bool IsBounded { get; init; }

    /// <summary>The signs of the arguments at which it may grow, and shrink, at least as fast as an exponential.</summary>
    public (Sign Grows, Sign Shrinks) Exponential { get; init; }

    /// <summary>The value as a mantissa and the logarithm of a scale, which hold up where it does not, and where that is so.</summary>
    public Func<CallSite, (Expr Where, Expr Mantissa, Expr Scale)>? Scaled { get; init; }

    /// <summary>1 less the value, in a form that keeps its digits where the value is near 1; null when there is none.</summary>
    public Func<CallSite, Expr?>? Complement { get; init; }

    /// <summary>What has to change by about 1 for the value to change much. For a function on all numbers it is the argument.</summary>
    public Func<CallSite, Expr>? Pace { get; init; }

    /// <summary>For a function that turns or breaks without end, a value that changes sign each time.</summary>
    public Func<CallSite, Expr>? Turns { get; init; }

    /// <summary>The function in terms of others. For a tail this has no value where the argument and the parameter are zero.</summary>
    public Func<CallSite, Expr>? Written { get; init; }

    /// <summary>The call by a recurrence from a simpler one, which may have a pole where this has none; null for the simplest.</summary>
    public Func<CallSite, Facts, Expr?>? Reduced { get; init; }

    /// <summary>The call in the model language, given a way to print its parts, where the name and the operands do not make it.</summary>
    public Func<CallSite, Func<Expr, string>, string>? Spelling { get; init; }

    /// <summary>The one argument at which it has a value. That is undefined for a value that it never has.</summary>
    public Func<Expr, Expr>? Inverse { get; init; }

    /// <summary>Its standard inequalities, given a way to find signs.</summary>
    public Func<CallSite, Func<Expr, Sign>, IEnumerable<FunctionBound>>? Inequalities { get; init; }

    /// <summary>(F(x + step) - F(x))/step with the division carried out, given the step; null when there is no such form.</summary>
    public Func<CallSite, Expr, Expr?>? MeanSlope { get; init; }

    /// <summary>A rough value in doubles and the size that its error is relative to, given those of the argument.</summary>
    public Func<double, double, (double Value, double Size)>? Estimate { get; init; }

    public static IReadOnlyList<FunctionRules> All => ByFunction;

    public bool IsTail => FirstOrder == 1;

    /// <summary>Whether it has a value at all numbers.</summary>
    public bool IsTotal => Domain.IsAll && ParameterDomain?.IsAll != false && Breaks != Breaks.Poles;

    public static FunctionRules Of(Function function) => ByFunction[(int)function];

    /// <summary>That the operands lie in their ranges, as they must for a value.</summary>
    public Expr InRange(CallSite at) => Junction.And(Domain.Contains(at.X), ParameterDomain?.Contains(at.A) ?? Truth.True);

    /// <summary>A condition under which it has a value, and is analytic in the argument and the parameter.</summary>
    public Expr AnalyticWhere(CallSite at) => UnbrokenIn(Domain with { LowerOpen = true, UpperOpen = true }, at);

    /// <summary>The same for being continuous in the argument, as it also is on a lower end where its value is its limit.</summary>
    public Expr ContinuousWhere(CallSite at) =>
        at.Order == 0 && !Domain.LowerOpen && Limits.Lower is Number && Fold(at with { X = Domain.Lower }) == Limits.Lower
            ? UnbrokenIn(Domain with { UpperOpen = true }, at)
            : AnalyticWhere(at);

    /// <summary>A condition that keeps clear of its poles and jumps.</summary>
    public Expr Unbroken(CallSite at) => ClearOfPoles?.Invoke(at) ?? Truth.Of(Breaks == Breaks.None);

    private Expr UnbrokenIn(Bounds range, CallSite at) =>
        Junction.And(range.Contains(at.X), ParameterDomain?.Contains(at.A) ?? Truth.True, Unbroken(at));
}
