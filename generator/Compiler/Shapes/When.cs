using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// A condition on the parameters that is enough for some property. It is never negated, as false means only "not shown". The
/// operators <c>&amp;&amp;</c> and <c>||</c> skip their right side once the left settles the matter.
/// </summary>
internal readonly record struct When(Expr Condition)
{
    public static implicit operator When(bool holds) => new(Truth.Of(holds));

    public static When operator &(When a, When b) => new(Junction.And(a.Condition, b.Condition));

    public static When operator |(When a, When b) => new(Junction.Or(a.Condition, b.Condition));

    public static bool operator true(When when) => when.Condition == Truth.True;

    public static bool operator false(When when) => when.Condition == Truth.False;

    public static When All<T>(IEnumerable<T> items, Func<T, When> property) =>
        items.Aggregate((When)true, (all, item) => all && property(item));

    public static When Any<T>(IEnumerable<T> items, Func<T, When> property) =>
        items.Aggregate((When)false, (any, item) => any || property(item));
}
