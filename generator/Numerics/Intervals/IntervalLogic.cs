namespace ImperfectEpq.Numerics;

/// <summary>
/// Three-valued comparisons. A comparison is false where an operand is undefined, so it is never certain while one may be.
/// </summary>
internal static class IntervalLogic
{
    public static Interval Greater(Interval a, Interval b) => Compare(a, b, always: a.Lower > b.Upper, possibly: a.Upper > b.Lower);

    public static Interval GreaterOrEqual(Interval a, Interval b) =>
        Compare(a, b, always: a.Lower >= b.Upper, possibly: a.Upper >= b.Lower);

    public static Interval Equal(Interval a, Interval b) =>
        Compare(a, b, always: a.Lower >= b.Upper && b.Lower >= a.Upper, possibly: a.Upper >= b.Lower && b.Upper >= a.Lower);

    public static Interval Select(Interval condition, Interval then, Interval otherwise) =>
        condition.Truth switch
        {
            true => then,
            false => otherwise,
            null => Interval.Hull(then, otherwise).With(Doubts.MayJump),
        };

    public static Interval WhereDefined(Interval value, Interval guard) =>
        guard.IsUndefined ? Interval.Undefined : value.With(guard.Doubts & Doubts.MayBeUndefined);

    private static Interval Compare(Interval a, Interval b, bool always, bool possibly) =>
        Interval.FromTruth(
            !possibly ? false
            : always && !a.MayBeUndefined && !b.MayBeUndefined ? true
            : null
        );
}
