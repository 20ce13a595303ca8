namespace ImperfectEpq.Algebra;

/// <summary>A primitive function of one argument.</summary>
internal sealed class Call : Expr
{
    public const int MaxTailOrder = 40;

    private Call(Function function, int order, Expr argument)
        : base(Interner.Mix(Interner.Mix(1, (ulong)function), (ulong)order), [argument])
    {
        (Function, Order) = (function, order);
        IsPartial |= !Rules.Domain.IsAll;
    }

    public Function Function { get; }

    /// <summary>The k of a tail, otherwise zero.</summary>
    public int Order { get; }

    public Expr Argument => Operands[0];
    public bool IsTail => Order > 0;
    public FunctionRules Rules => FunctionRules.Of(Function);

    public static Expr Of(Function function, int order, Expr x) =>
        x.IsUndefined ? x
        : order > MaxTailOrder ? throw new AlgebraLimitException($"it needs a series remainder of order above {MaxTailOrder}")
        : FunctionRules.Of(function).Fold(order, x) ?? Interner.Intern(new Call(function, order, x));

    public static Expr Exp(Expr x) => Of(Function.Exp, 0, x);

    public static Expr Ln(Expr x) => Of(Function.Ln, 0, x);

    public static Expr ExpTail(int order, Expr z) => order == 0 ? Exp(z) : Of(Function.ExpTail, order, z);

    public static Expr LogTail(int order, Expr z) => Of(Function.LogTail, order, z);

    public static Expr NormalCdf(Expr x) => Of(Function.NormalCdf, 0, x);

    public static Expr NormalDensity(Expr x) => Exp(-x.Pow(2) / 2) / (2 * (Expr)Constant.Pi).Sqrt();

    /// <summary>The same function of another argument.</summary>
    public Expr At(Expr x) => Of(Function, Order, x);

    /// <summary>The function's derivative at x.</summary>
    public Expr SlopeAt(Expr x) => Rules.Derivative(Order, x);

    /// <summary>A tail in terms of exp or ln, which has no value where the argument is zero. Any other call stays as it is.</summary>
    public Expr Written() => Rules.Written?.Invoke(Order, Argument) ?? this;

    internal override bool HasSameData(Expr other) => other is Call call && call.Function == Function && call.Order == Order;

    protected override Expr With(Expr[] operands) => At(operands[0]);
}
