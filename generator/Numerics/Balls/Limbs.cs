using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Numerics;

/// <summary>
/// Whole numbers that are not negative, as 64-bit digits from the lowest, with no zero on top. Each operation writes into room that its
/// caller gives, where BigInteger would allocate, and that is most of the cost of a few hundred bits.
/// </summary>
internal static class Limbs
{
    /// <summary>The most room that is taken from the stack.</summary>
    public const int MostOnStack = 256;

    /// <summary>Room for a number of so many bits, and for a carry.</summary>
    public static int RoomFor(long bits) => checked((int)(bits / 64 + 3));

    public static ulong[] Of(BigInteger value)
    {
        var size = BigInteger.Abs(value);
        var limbs = new ulong[(size.GetBitLength() + 63) / 64];
        size.TryWriteBytes(MemoryMarshal.AsBytes(limbs.AsSpan()), out _, isUnsigned: true);
        return limbs;
    }

    public static BigInteger ToInteger(ReadOnlySpan<ulong> x) => new(MemoryMarshal.AsBytes(x), isUnsigned: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long BitLength(ReadOnlySpan<ulong> x) => x.IsEmpty ? 0 : 64L * x.Length - BitOperations.LeadingZeroCount(x[^1]);

    /// <summary>Whether any of the lowest bits is set.</summary>
    public static bool HasBitsBelow(ReadOnlySpan<ulong> x, long count)
    {
        for (var i = 0; i < x.Length && 64L * i < count; i++)
        {
            if (x[i] != 0)
                return 64L * i + BitOperations.TrailingZeroCount(x[i]) < count;
        }

        return false;
    }

    public static int Compare(ReadOnlySpan<ulong> x, ReadOnlySpan<ulong> y)
    {
        if (x.Length != y.Length)
            return x.Length < y.Length ? -1 : 1;
        for (var i = x.Length - 1; i >= 0; i--)
        {
            if (x[i] != y[i])
                return x[i] < y[i] ? -1 : 1;
        }

        return 0;
    }

    /// <summary>The room may be that of either operand.</summary>
    public static Span<ulong> Add(ReadOnlySpan<ulong> x, ReadOnlySpan<ulong> y, Span<ulong> room)
    {
        var (length, carry) = (Math.Max(x.Length, y.Length), 0UL);
        for (var i = 0; i < length; i++)
        {
            var own = i < y.Length ? y[i] : 0;
            var sum = (i < x.Length ? x[i] : 0) + own;
            room[i] = sum + carry;
            carry = sum < own || room[i] < sum ? 1UL : 0;
        }

        room[length] = carry;
        return room[..(length + (int)carry)];
    }

    /// <summary>x - y for x at least y. The room may be that of either operand.</summary>
    public static Span<ulong> Subtract(ReadOnlySpan<ulong> x, ReadOnlySpan<ulong> y, Span<ulong> room)
    {
        var borrow = 0UL;
        for (var i = 0; i < x.Length; i++)
        {
            var (own, other) = (x[i], i < y.Length ? y[i] : 0);
            room[i] = own - other - borrow;
            borrow = own < other || own - other < borrow ? 1UL : 0;
        }

        return Trimmed(room[..x.Length]);
    }

    /// <summary>The room must be apart from the operands.</summary>
    public static Span<ulong> Multiply(ReadOnlySpan<ulong> x, ReadOnlySpan<ulong> y, Span<ulong> room)
    {
        room[..y.Length].Clear();
        for (var i = 0; i < x.Length; i++)
        {
            var (digit, carry) = (x[i], 0UL);
            var row = room.Slice(i, y.Length);
            for (var j = 0; j < row.Length; j++)
            {
                var high = Math.BigMul(digit, y[j], out var low);
                var sum = low + carry;
                var total = sum + row[j];
                carry = high + (sum < low ? 1UL : 0) + (total < sum ? 1UL : 0);
                row[j] = total;
            }

            room[i + y.Length] = carry;
        }

        return Trimmed(room[..(x.Length + y.Length)]);
    }

    /// <summary>Divides in place, rounding down.</summary>
    public static Span<ulong> Divide(Span<ulong> x, uint divisor)
    {
        var rest = 0UL;
        for (var i = x.Length - 1; i >= 0; i--)
        {
            (var high, rest) = Math.DivRem((rest << 32) | (x[i] >> 32), divisor);
            (var low, rest) = Math.DivRem((rest << 32) | (uint)x[i], divisor);
            x[i] = (high << 32) | low;
        }

        return Trimmed(x);
    }

    /// <summary>
    /// Long division, by Knuth's Algorithm D. The divisor's top bit must be set, and the dividend's top limb be zero. What is left of the
    /// dividend is the remainder.
    /// </summary>
    public static Span<ulong> Divide(Span<ulong> x, ReadOnlySpan<ulong> y, Span<ulong> room)
    {
        var quotient = room[..Math.Max(x.Length - y.Length, 0)];
        for (var i = quotient.Length - 1; i >= 0; i--)
        {
            // The guess from the top limbs is never too small, and at most two too large.
            var part = x.Slice(i, y.Length + 1);
            var guess = part[^1] >= y[^1] ? ulong.MaxValue : (ulong)(new UInt128(part[^1], part[^2]) / y[^1]);
            var borrow = 0UL;
            for (var j = 0; j < y.Length; j++)
            {
                var high = Math.BigMul(guess, y[j], out var low);
                var due = low + borrow;
                borrow = high + (due < low ? 1UL : 0) + (part[j] < due ? 1UL : 0);
                part[j] -= due;
            }

            // The right digit leaves nothing on top, and one that is too large leaves less.
            var top = part[^1] - borrow;
            for (; top != 0; guess--)
                top += (ulong)(Add(part[..^1], y, part).Length - y.Length);
            (part[^1], quotient[i]) = (0, guess);
        }

        return Trimmed(quotient);
    }

    /// <summary>x*2^bits, rounded down. For a shift to the right, the room may be that of x.</summary>
    public static Span<ulong> Shift(ReadOnlySpan<ulong> x, long bits, Span<ulong> room)
    {
        var length = x.IsEmpty ? 0 : (int)((Math.Max(BitLength(x) + bits, 0) + 63) / 64);
        var (first, offset) = ((int)Math.Min(-bits >> 6, x.Length), (int)(-bits & 63));
        var result = room[..length];
        var low = (uint)first < (uint)x.Length ? x[first] : 0;
        for (var i = 0; i < result.Length; i++)
        {
            var next = first + i + 1;
            var high = (uint)next < (uint)x.Length ? x[next] : 0;
            result[i] = (low >> offset) | (high << 1 << (63 - offset));
            low = high;
        }

        return result;
    }

    /// <summary>The highest 64 bits of a number that is not zero, with zeros after its last.</summary>
    public static ulong Leading(ReadOnlySpan<ulong> x)
    {
        var spare = BitOperations.LeadingZeroCount(x[^1]);
        return (x[^1] << spare) | (x.Length > 1 ? x[^2] >> 1 >> (63 - spare) : 0);
    }

    private static Span<ulong> Trimmed(Span<ulong> x)
    {
        var length = x.Length;
        while (length > 0 && x[length - 1] == 0)
            length--;
        return x[..length];
    }
}
