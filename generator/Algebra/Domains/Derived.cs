namespace ImperfectEpq.Algebra;

/// <summary>A simplified value, with what simplifying would otherwise forget.</summary>
/// <param name="Value">It equals the formula that it was derived from wherever that has a value, outside the gap.</param>
/// <param name="Domain">Where that formula has a value, apart from divisions by zero that cancel.</param>
/// <param name="Gap">Where no rule applies, so that nothing is known. No value is given there, and nothing is proved there.</param>
internal sealed record Derived(Expr Value, Expr Domain, Expr Gap)
{
    public static Derived Undefined { get; } = Of(Constant.Undefined);

    public static Derived Of(Expr value) => new(value, Truth.True, Truth.False);

    public Derived Map(Func<Expr, Expr> transform) => new(transform(Value), transform(Domain), transform(Gap));
}

/// <summary>What a rule gives, and the condition under which that is right. The caller has to show it, or to split into cases.</summary>
internal sealed record Provided<T>(Expr Precondition, T Result);
