namespace ImperfectEpq.Algebra;

/// <summary>A primitive function of an argument, and for a few functions of a parameter too.</summary>
internal sealed class Call : Expr
{
    public const int MaxTailOrder = 40;

    private Call(FunctionRules rules, CallSite at)
        : base(Interner.Mix(Interner.Mix(1, (ulong)rules.Function), (ulong)at.Order), rules.ParameterDomain is null ? [at.X] : [at.X, at.A])
    {
        (Function, Order) = (rules.Function, at.Order);
        IsPartial |= !rules.IsTotal;
    }

    public Function Function { get; }

    /// <summary>Which of a family of functions this is, such as the k of a tail. Otherwise it is zero.</summary>
    public int Order { get; }

    public Expr Argument => Operands[0];

    /// <summary>The second operand, such as the shape of gammainc. It is zero for a function that takes none.</summary>
    public Expr Parameter => Operands.Count > 1 ? Operands[1] : Zero;

    public CallSite Site => new(Order, Argument, Parameter);
    public FunctionRules Rules => FunctionRules.Of(Function);
    public bool IsTail => Rules.IsTail;
    public bool IsStep => Rules.Breaks == Breaks.Jumps;

    public static Expr Of(Function function, CallSite at) =>
        at.X.IsUndefined || at.A.IsUndefined ? Constant.Undefined
        : at.Order > MaxTailOrder ? throw new AlgebraLimitException($"it needs a series remainder of order above {MaxTailOrder}")
        : FunctionRules.Of(function).Fold(at) ?? Interner.Intern(new Call(FunctionRules.Of(function), at));

    public static Expr Of(Function function, int order, Expr x) => Of(function, new(order, x, Zero));

    public static Expr Exp(Expr x) => Of(Function.Exp, 0, x);

    public static Expr Ln(Expr x) => Of(Function.Ln, 0, x);

    public static Expr ExpTail(int order, Expr z) => order == 0 ? Exp(z) : Of(Function.ExpTail, order, z);

    public static Expr LogTail(int order, Expr z) => Of(Function.LogTail, order, z);

    public static Expr NormalCdf(Expr x) => Of(Function.NormalCdf, 0, x);

    public static Expr NormalDensity(Expr x) => Exp(-x.Pow(2) / 2) / (2 * (Expr)Constant.Pi).Sqrt();

    public static Expr NormalQuantile(Expr q) => Of(Function.NormalQuantile, 0, q);

    public static Expr Sin(Expr x) => Of(Function.Sin, 0, x);

    public static Expr Cos(Expr x) => Of(Function.Cos, 0, x);

    public static Expr CosTail(int order, Expr a, Expr x) => Of(Function.CosTail, new(order, x, a));

    public static Expr SinTail(int order, Expr a, Expr x) => Of(Function.SinTail, new(order, x, a));

    public static Expr LambertW(Expr x) => Of(Function.LambertW, 0, x);

    public static Expr LowerLambertW(Expr x) => Of(Function.LowerLambertW, 0, x);

    public static Expr Gamma(Expr x) => Of(Function.Gamma, 0, x);

    public static Expr LogGamma(Expr x) => Of(Function.LogGamma, 0, x);

    public static Expr Polygamma(int order, Expr x) => Of(Function.Polygamma, order, x);

    public static Expr Choose(Expr n, Expr k) => Of(Function.Choose, new(0, k, n));

    /// <summary>x^(a - 1)*e^-x/gamma(a), accurate for any shape. With a = k + 1 it is the Poisson probability of k.</summary>
    public static Expr GammaDensity(Expr a, Expr x) => Of(Function.GammaDensity, new(0, x, a));

    public static Expr LowerGamma(Expr a, Expr x) => Of(Function.LowerGamma, new(0, x, a));

    /// <summary>1 - gammainc(a, x), accurate however small it is.</summary>
    public static Expr UpperGamma(Expr a, Expr x) => Of(Function.UpperGamma, new(0, x, a));

    public static Expr Floor(Expr x) => Of(Function.Floor, 0, x);

    public static Expr Ceiling(Expr x) => Of(Function.Ceiling, 0, x);

    /// <summary>The same function of another argument.</summary>
    public Expr At(Expr x) => Of(Function, Site with { X = x });

    /// <summary>The function's derivative at x.</summary>
    public Expr SlopeAt(Expr x) => Rules.Derivative(Site with { X = x });

    /// <summary>The function's derivative in one of its operands.</summary>
    public Expr Slope(int operand) => (operand == 0 ? Rules.Derivative : Rules.ParameterDerivative!)(Site);

    /// <summary>The call in terms of other functions, if it has such a form. That of a tail has no value where it is zero.</summary>
    public Expr Written() => Rules.Written?.Invoke(Site) ?? this;

    internal override bool HasSameData(Expr other) => other is Call call && call.Function == Function && call.Order == Order;

    protected override Expr With(Expr[] operands) => Of(Function, new(Order, operands[0], operands.Length > 1 ? operands[1] : Zero));
}
