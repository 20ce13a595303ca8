using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Numerics;

/// <summary>An upper bound on a size of any scale, in which a ball's radius is worked out. Every operation rounds up.</summary>
internal readonly struct Magnitude
{
    private const int Width = 62;

    // The bound is top*2^shift, and a top that is not zero has just Width bits.
    private readonly ulong _top;
    private readonly long _shift;

    // The top may be 2^63 at most.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Magnitude(ulong top, long shift)
    {
        for (; top >> Width != 0; shift++)
            top = (top + 1) >> 1;
        var spare = BitOperations.LeadingZeroCount(top) - (64 - Width);
        (_top, _shift) = (top << spare, shift - spare);
    }

    public bool IsZero => _top == 0;

    /// <summary>It is below 2 to this power.</summary>
    public long Bits => IsZero ? 0 : Width + _shift;

    public static implicit operator Magnitude(long size) => new((ulong)size, 0);

    public static Magnitude Of(ReadOnlySpan<ulong> size) =>
        size.IsEmpty ? default
        : Limbs.BitLength(size) - Width is > 0 and var shift ? new((Limbs.Leading(size) >> (64 - Width)) + 1, shift)
        : new(size[0], 0);

    public static Magnitude operator +(Magnitude a, Magnitude b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : a._shift >= b._shift ? new(a._top + Up(b._top, a._shift - b._shift), a._shift)
        : new(b._top + Up(a._top, b._shift - a._shift), b._shift);

    public static Magnitude operator *(Magnitude a, Magnitude b)
    {
        var high = Math.BigMul(a._top << 2, b._top, out var low);
        return new(high + (low == 0 ? 0UL : 1), a._shift + b._shift + Width);
    }

    /// <summary>This over a size that is not zero.</summary>
    public Magnitude Over(ReadOnlySpan<ulong> size)
    {
        // Dropping the low bits of the divisor can only raise the quotient.
        var shift = Limbs.BitLength(size) - Width / 2;
        return new(_top / (Limbs.Leading(size) >> (64 - Width / 2)) + 1, _shift - shift);
    }

    /// <summary>This times 2^bits.</summary>
    public Magnitude Scale(long bits) => new(_top, _shift + bits);

    /// <summary>The next whole number, for a bound below 2^62.</summary>
    public long Ceiling() => IsZero ? 0 : (long)Up(_top, -_shift);

    private static ulong Up(ulong value, long shift) =>
        shift >= 64 ? Math.Min(value, 1) : (value >> (int)shift) + ((value & ((1UL << (int)shift) - 1)) == 0 ? 0UL : 1);
}
