namespace ImperfectEpq.Algebra;

/// <summary>An <c>if</c>, and so also <c>min</c>, <c>max</c> and <c>abs</c>. It has no value where its condition has none.</summary>
internal sealed class Choice : Expr
{
    private static readonly ulong Tag = Interner.Tag("choice");

    private Choice(Expr condition, Expr then, Expr otherwise)
        : base(Tag, [condition, then, otherwise]) => HasBranches |= !IsGuard;

    public Expr Condition => Operands[0];
    public Expr Then => Operands[1];
    public Expr Else => Operands[2];

    /// <summary>Whether this only restricts where <see cref="Then"/> is defined.</summary>
    public bool IsGuard => Else.IsUndefined;

    public static Expr Of(Expr condition, Expr then, Expr otherwise) =>
        condition switch
        {
            Truth truth => truth.Value ? then : otherwise,
            Comparison { Value.IsUndefined: true } => Constant.Undefined,
            _ when then == otherwise => then,
            _ when then.IsCondition => Junction.Or(Junction.And(condition, then), Junction.And(Junction.Not(condition), otherwise)),
            _ when then.IsUndefined => Of(Junction.Not(condition), otherwise, then),
            _ => Interner.Intern(new Choice(condition, then, otherwise)),
        };

    /// <summary>The value where the condition holds, and no value elsewhere.</summary>
    public static Expr Guard(Expr condition, Expr value) => Of(condition, value, Constant.Undefined);

    public static Expr Max(Expr a, Expr b) => Of(Comparison.Of(a, Sign.NonNegative, b), a, b);

    public static Expr Min(Expr a, Expr b) => Of(Comparison.Of(a, Sign.NonPositive, b), a, b);

    public static Expr Abs(Expr x) => Of(Comparison.Of(x, Sign.NonNegative), x, -x);

    protected override Expr With(Expr[] operands) => Of(operands[0], operands[1], operands[2]);
}
