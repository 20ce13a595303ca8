namespace ImperfectEpq.Algebra;

/// <summary>A set of signs.</summary>
[Flags]
internal enum Sign
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NonPositive = Negative | Zero,
    NonNegative = Zero | Positive,
    NonZero = Negative | Positive,
    Any = Negative | Zero | Positive,
}

internal static class SignExtensions
{
    public static Sign ToSign(this Rational value) =>
        value.Sign switch
        {
            > 0 => Sign.Positive,
            < 0 => Sign.Negative,
            _ => Sign.Zero,
        };

    /// <summary>Whether every sign in this set is in the other.</summary>
    public static bool Within(this Sign signs, Sign others) => (signs & ~others) == Sign.None;

    /// <summary>The signs of -x.</summary>
    public static Sign Mirrored(this Sign signs) =>
        (signs & Sign.Zero) | (signs.HasFlag(Sign.Positive) ? Sign.Negative : 0) | (signs.HasFlag(Sign.Negative) ? Sign.Positive : 0);
}

/// <summary>True or false.</summary>
internal sealed class Truth : Expr
{
    private Truth(bool value)
        : base(Interner.Tag(value ? "true" : "false"), []) => Value = value;

    public static Truth True { get; } = new(true);
    public static Truth False { get; } = new(false);

    public bool Value { get; }
    public override bool IsCondition => true;

    public static Truth Of(bool value) => value ? True : False;
}

/// <summary>
/// The condition that a value has one of some signs. Of x and -x one is always chosen, so all comparisons of two
/// quantities share their <see cref="Value"/>.
/// </summary>
internal sealed class Comparison : Expr
{
    private Comparison(Expr value, Sign signs)
        : base(Interner.Mix(2, (ulong)signs), [value]) => Signs = signs;

    public Expr Value => Operands[0];
    public Sign Signs { get; }
    public override bool IsCondition => true;

    public static Expr Of(Expr value, Sign signs) =>
        value switch
        {
            _ when signs is Sign.None or Sign.Any => Truth.Of(signs == Sign.Any),
            Number number => Truth.Of(number.Value.ToSign().Within(signs)),
            _ when Product.Split(Sum.TermsOf(value)[0]).Coefficient.Sign < 0 => Of(-value, signs.Mirrored()),
            _ => Interner.Intern(new Comparison(value, signs)),
        };

    /// <summary>The condition that a value has some sign, and so exists. It is for guards, and cannot be negated.</summary>
    public static Expr HasValue(Expr value) =>
        value.IsUndefined ? Truth.False
        : value.IsPartial ? Interner.Intern(new Comparison(value, Sign.Any))
        : Truth.True;

    /// <summary>The condition that a value is whole, which is where -1 has that power. It cannot be negated either.</summary>
    public static Expr IsWhole(Expr value) => HasValue(Power.Of(-1, value));

    /// <summary>Whether a condition is one that <see cref="IsWhole"/> makes.</summary>
    public static bool AsksWhole(Expr condition) =>
        condition is Comparison { Signs: Sign.Any, Value: Power power } && power.Base == (Expr)(-1);

    /// <summary>The condition that left - right has one of the signs. Either side may be infinite.</summary>
    public static Expr Of(Expr left, Sign signs, Expr right)
    {
        if (!left.IsInfinite && !right.IsInfinite)
            return Of(left - right, signs);
        var difference =
            left == right ? Sign.Zero
            : left == Constant.Infinity || right == Constant.NegativeInfinity ? Sign.Positive
            : Sign.Negative;
        return Truth.Of(difference.Within(signs));
    }

    internal override bool HasSameData(Expr other) => Signs == ((Comparison)other).Signs;

    protected override Expr With(Expr[] operands) => Signs == Sign.Any ? HasValue(operands[0]) : Of(operands[0], Signs);
}

/// <summary>The "and" or the "or" of two or more conditions. There is no node for "not": it moves into the comparisons.</summary>
internal sealed class Junction : Expr
{
    private Junction(bool isAnd, Expr[] conditions)
        : base(Interner.Tag(isAnd ? "and" : "or"), conditions) => IsAnd = isAnd;

    public bool IsAnd { get; }
    public override bool IsCondition => true;

    public static Expr And(params IEnumerable<Expr> conditions) => Of(true, conditions);

    public static Expr Or(params IEnumerable<Expr> conditions) => Of(false, conditions);

    public static Expr Not(Expr condition) =>
        Rewriter.Rewrite(
            condition,
            (node, negate) =>
                node switch
                {
                    Truth truth => Truth.Of(!truth.Value),
                    Comparison comparison => Comparison.Of(comparison.Value, Sign.Any & ~comparison.Signs),
                    Junction junction => Of(!junction.IsAnd, junction.Operands.Select(negate)),
                    _ => throw new ArgumentException("Only a condition can be negated.", nameof(condition)),
                }
        );

    /// <summary>The conditions that must all hold for this one to hold.</summary>
    public static IReadOnlyList<Expr> Conjuncts(Expr condition) =>
        condition is Junction { IsAnd: true } ? condition.Operands
        : condition == Truth.True ? []
        : [condition];

    public static Expr Of(bool isAnd, IEnumerable<Expr> conditions)
    {
        Expr[] parts =
        [
            .. conditions
                .SelectMany(condition => condition is Junction inner && inner.IsAnd == isAnd ? inner.Operands : [condition])
                .Where(condition => condition != Truth.Of(isAnd))
                .Distinct()
                .OrderBy(condition => condition.Hash),
        ];
        return parts switch
        {
            _ when parts.Contains(Truth.Of(!isAnd)) => Truth.Of(!isAnd),
            { Length: 0 } => Truth.Of(isAnd),
            { Length: 1 } => parts[0],
            _ => Interner.Intern(new Junction(isAnd, parts)),
        };
    }

    internal override bool HasSameData(Expr other) => IsAnd == ((Junction)other).IsAnd;

    protected override Expr With(Expr[] operands) => Of(IsAnd, operands);
}
