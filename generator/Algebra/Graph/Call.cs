namespace ImperfectEpq.Algebra;

internal enum Function
{
    Exp,
    Ln,

    /// <summary>The series of e^z from its k-th term on, over z^k: (e^z - 1)/z for k = 1. It is accurate at and near z = 0.</summary>
    ExpTail,

    /// <summary>The integral of u^(k - 1)/(1 + z*u) over [0, 1]: ln(1 + z)/z for k = 1. It is accurate at and near z = 0.</summary>
    LogTail,
    NormalCdf,
}

/// <summary>A function of one argument, with the rules that belong to each function.</summary>
internal sealed class Call : Expr
{
    public const int MaxTailOrder = 40;

    private Call(Function function, int order, Expr argument)
        : base(Interner.Mix(Interner.Mix(1, (ulong)function), (ulong)order), [argument]) => (Function, Order) = (function, order);

    public Function Function { get; }

    /// <summary>The k of a tail, otherwise zero.</summary>
    public int Order { get; }
    public Expr Argument => Operands[0];
    public bool IsTail => Order > 0;

    public static Expr Exp(Expr x)
    {
        if (x.IsZero)
            return One;

        // e^(y + k*ln(x)) = e^y * x^k
        var logs = Sum.TermsOf(x).Where(term => Product.Split(term).Factors is Call { Function: Function.Ln }).ToList();
        return logs.Count == 0
            ? Make(Function.Exp, 0, x)
            : Product.Of([
                Exp(x - Sum.Of(logs)),
                .. logs.Select(Product.Split).Select(log => log.Factors.Operands[0].Pow(log.Coefficient)),
            ]);
    }

    public static Expr Ln(Expr x) =>
        x switch
        {
            Number { Value.IsOne: true } => Zero,
            Number { Value.Sign: <= 0 } => Constant.Undefined,
            Call { Function: Function.Exp } call => call.Argument,
            _ => Make(Function.Ln, 0, x),
        };

    public static Expr ExpTail(int order, Expr z) =>
        order == 0 ? Exp(z)
        : z.IsZero ? 1 / Combinatorics.Factorial(order)
        : Make(Function.ExpTail, order, z);

    public static Expr LogTail(int order, Expr z) => z.IsZero ? new Rational(1, order) : Make(Function.LogTail, order, z);

    public static Expr NormalCdf(Expr x) => x.IsZero ? Rational.Half : Make(Function.NormalCdf, 0, x);

    public static Expr NormalDensity(Expr x) => Exp(-x.Pow(2) / 2) / (2 * (Expr)Constant.Pi).Sqrt();

    /// <summary>The same function of another argument.</summary>
    public Expr At(Expr x) =>
        Function switch
        {
            Function.Exp => Exp(x),
            Function.Ln => Ln(x),
            Function.ExpTail => ExpTail(Order, x),
            Function.LogTail => LogTail(Order, x),
            _ => NormalCdf(x),
        };

    /// <summary>The function's derivative at x. Those of the tails do not divide by x.</summary>
    public Expr SlopeAt(Expr x) =>
        Function switch
        {
            Function.Exp => Exp(x),
            Function.Ln => 1 / x,
            Function.ExpTail => ExpTail(Order, x) - Order * ExpTail(Order + 1, x),
            Function.LogTail => Order * LogTail(Order + 1, x) - 1 / (1 + x),
            _ => NormalDensity(x),
        };

    /// <summary>A tail in terms of exp or ln, which has no value where the argument is zero.</summary>
    public Expr Written()
    {
        var z = Argument;
        return Function switch
        {
            Function.ExpTail => (Exp(z) - Sum.Of(Enumerable.Range(0, Order).Select(j => z.Pow(j) / Combinatorics.Factorial(j))))
                / z.Pow(Order),
            Function.LogTail => (-Ln(1 + z) - Sum.Of(Enumerable.Range(1, Order - 1).Select(j => (-z).Pow(j) / j))) / (-z).Pow(Order),
            _ => this,
        };
    }

    internal override bool HasSameData(Expr other) => other is Call call && call.Function == Function && call.Order == Order;

    protected override Expr With(Expr[] operands) => At(operands[0]);

    private static Expr Make(Function function, int order, Expr argument) =>
        argument.IsUndefined ? argument
        : order <= MaxTailOrder ? Interner.Intern(new Call(function, order, argument))
        : throw new AlgebraLimitException($"it needs a series remainder of order above {MaxTailOrder}");
}
