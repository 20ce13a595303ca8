using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using static ImperfectEpq.Numerics.Rounding;

namespace ImperfectEpq.Numerics;

/// <summary>
/// Bounds on every value that a function takes over a box. An infinite end means no bound on that side. Division by zero and the
/// logarithm of zero are undefined, not infinite. A condition is [1, 1], [0, 0], or [0, 1] when it is undecided.
/// </summary>
internal readonly record struct Interval(double Lower, double Upper, Doubts Doubts = Doubts.None)
{
    /// <summary>No point of the box has a value. Every comparison with its ends is false.</summary>
    public static Interval Undefined => new(double.NaN, double.NaN, Doubts.MayBeUndefined);
    public static Interval Whole => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The enclosure that promises nothing.</summary>
    public static Interval Unknown => Whole.With(Doubts.MayBeUndefined | Doubts.MayJump);
    public static Interval Pi => new(Math.PI, Math.BitIncrement(Math.PI));

    public bool IsUndefined => double.IsNaN(Lower);
    public bool MayBeUndefined => (Doubts & Doubts.MayBeUndefined) != 0;

    /// <summary>Defined and continuous on the whole box.</summary>
    public bool IsContinuous => Doubts == Doubts.None;
    public bool IsPoint => Lower == Upper;
    public bool IsBounded => double.IsFinite(Lower) && double.IsFinite(Upper);
    public double Width => AddUp(Upper, -Lower);
    public double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>A finite point inside: the middle when both ends are finite.</summary>
    public double Middle =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => Math.Clamp(Lower / 2 + Upper / 2, Lower, Upper),
            (true, false) => Lower < 0 ? 0 : Math.Min(2 * Lower + 1, double.MaxValue),
            (false, true) => Upper > 0 ? 0 : Math.Max(2 * Upper - 1, double.MinValue),
            _ => IsUndefined ? double.NaN : 0,
        };

    /// <summary>For a condition: whether it holds on the whole box, fails on the whole box, or (null) neither is certain.</summary>
    public bool? Truth =>
        Lower > 0 ? true
        : Upper > 0 ? null
        : false;

    public static implicit operator Interval(double value) => double.IsNaN(value) ? Undefined : new(value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a) => new(0 - a.Upper, 0 - a.Lower, a.Doubts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval a, Interval b) =>
        a.IsUndefined || b.IsUndefined ? Undefined : new(AddDown(a.Lower, b.Lower), AddUp(a.Upper, b.Upper), a.Doubts | b.Doubts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a, Interval b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval a, Interval b)
    {
        if (a.IsUndefined || b.IsUndefined)
            return Undefined;
        if (b.Lower < 0 && b.Upper > 0)
            (a, b) = (b, a);
        if (b.Upper <= 0)
            (a, b) = (-a, -b);

        // Now b is positive, or both straddle zero.
        var product = TimesPositive(a, b);
        return b.Lower >= 0
            ? product
            : new(
                Math.Min(product.Lower, MultiplyDown(a.Upper, b.Lower)),
                Math.Max(product.Upper, MultiplyUp(a.Lower, b.Lower)),
                product.Doubts
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator /(Interval a, Interval b)
    {
        if (a.IsUndefined || b.IsUndefined || b is { Lower: 0, Upper: 0 })
            return Undefined;
        var doubts = a.Doubts | b.Doubts | (b.Contains(0) ? Doubts.MayBeUndefined : Doubts.None);
        if (b.Upper <= 0)
            (a, b) = (-a, -b);
        if (b.Lower < 0)
            return (a is { Lower: 0, Upper: 0 } ? a : Whole).With(doubts);
        return new(DivideDown(a.Lower, a.Lower >= 0 ? b.Upper : b.Lower), DivideUp(a.Upper, a.Upper >= 0 ? b.Lower : b.Upper), doubts);
    }

    public static Interval FromTruth(bool? truth) =>
        truth is { } holds
            ? holds
                ? 1
                : 0
            : new Interval(0, 1, Doubts.MayJump);

    /// <summary>The narrowest interval around an exact number.</summary>
    public static Interval FromRational(Rational value)
    {
        var near = Math.Clamp(value.ToDouble(), double.MinValue, double.MaxValue);
        return Rational.FromDouble(near).CompareTo(value) switch
        {
            0 => new Interval(near, near),
            < 0 => new(near, Math.BitIncrement(near)),
            _ => new(Math.BitDecrement(near), near),
        };
    }

    /// <summary>Encloses a function that is sometimes one and sometimes the other.</summary>
    public static Interval Hull(Interval a, Interval b) =>
        new(double.MinNumber(a.Lower, b.Lower), double.MaxNumber(a.Upper, b.Upper), a.Doubts | b.Doubts);

    /// <summary>The common part, with the doubts of both. Undefined when there is none.</summary>
    public static Interval Intersect(Interval a, Interval b)
    {
        double lower = Math.Max(a.Lower, b.Lower),
            upper = Math.Min(a.Upper, b.Upper);
        return lower <= upper ? new(lower, upper, a.Doubts | b.Doubts) : Undefined;
    }

    public bool Contains(double value) => Lower <= value && value <= Upper;

    public Interval With(Doubts doubts) => new(Lower, Upper, Doubts | doubts);

    public Interval Without(Doubts doubts) => new(Lower, Upper, Doubts & ~doubts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Abs() =>
        Lower >= 0 || IsUndefined ? this
        : Upper <= 0 ? -this
        : new(0, Magnitude, Doubts);

    public Interval Square() => IsUndefined ? this : TimesPositive(Abs(), Abs());

    public override string ToString() =>
        IsUndefined ? "undefined" : FormattableString.Invariant($"[{Lower:R}, {Upper:R}]{(IsContinuous ? "" : $" ({Doubts})")}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval TimesPositive(Interval a, Interval b) =>
        new(
            MultiplyDown(a.Lower, a.Lower >= 0 ? b.Lower : b.Upper),
            MultiplyUp(a.Upper, a.Upper >= 0 ? b.Upper : b.Lower),
            a.Doubts | b.Doubts
        );
}
