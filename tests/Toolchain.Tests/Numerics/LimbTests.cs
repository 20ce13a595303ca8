using System.Numerics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests.Numerics;

/// <summary>Our own arithmetic on machine words against BigInteger, on digits that favour carries and borrows.</summary>
public sealed class LimbTests
{
    private static readonly ulong[] Digits = [0, 1, 2, ulong.MaxValue, ulong.MaxValue - 1, 1UL << 63, (1UL << 63) - 1, uint.MaxValue];

    private readonly Random _random = new(8);

    [Fact]
    public void LimbsAgreeWithBigInteger()
    {
        var room = new ulong[32];
        for (var i = 0; i < 20_000; i++)
        {
            Array.Fill(room, ulong.MaxValue);
            var (a, b, shift, small) = (Draw(), Draw(), _random.Next(-400, 400), (uint)_random.NextInt64(1, 1L << _random.Next(1, 33)));
            var (x, y) = (Limbs.Of(a), Limbs.Of(b));
            AssertIs(a + b, Limbs.Add(x, y, room));
            AssertIs(BigInteger.Abs(a - b), Limbs.Compare(x, y) >= 0 ? Limbs.Subtract(x, y, room) : Limbs.Subtract(y, x, room));
            AssertIs(a * b, Limbs.Multiply(x, y, room));
            AssertIs(a << shift, Limbs.Shift(x, shift, room));
            AssertIs(a / small, Limbs.Divide([.. x], small));
            Assert.Equal(shift > 0 && a % (BigInteger.One << shift) != 0, Limbs.HasBitsBelow(x, shift));
            if (b.IsZero)
                continue;
            var divisor = b << BitOperations.LeadingZeroCount(y[^1]);
            ulong[] dividend = [.. x, 0];
            AssertIs(a / divisor, Limbs.Divide(dividend, Limbs.Of(divisor), room));
            Assert.Equal(a % divisor, Limbs.ToInteger(dividend));
        }

        static void AssertIs(BigInteger expected, Span<ulong> actual) => Assert.True(actual.SequenceEqual(Limbs.Of(expected)));
    }

    [Fact]
    public void AMagnitudeIsATightUpperBound()
    {
        for (var i = 0; i < 20_000; i++)
        {
            var (a, b) = (Draw() + 1, Draw() + 1);
            var (x, y) = (Magnitude.Of(Limbs.Of(a)), Magnitude.Of(Limbs.Of(b)));
            AssertBounds(a + b, x + y);
            AssertBounds(a * b, x * y);
            AssertBounds(new(a, b), x.Over(Limbs.Of(b)));
        }

        static void AssertBounds(Rational exact, Magnitude bound)
        {
            var shift = 60 - (int)bound.Bits;
            var ratio = (BigInteger)bound.Scale(shift).Ceiling() / (exact * ((Rational)2).Pow(shift));
            Assert.True(ratio >= 1 && ratio.ToDouble() < 1 + 1e-8);
        }
    }

    [Fact]
    public void FractionsAgreeOnBothSidesOfTheLargestInt()
    {
        long[] sizes = [0, 1, 2, 3, 46_341, int.MaxValue - 1, int.MaxValue, int.MaxValue + 1L, uint.MaxValue - 1, long.MaxValue];
        BigInteger Whole(int first) => sizes[_random.Next(first, sizes.Length)] * (BigInteger)(2 * _random.Next(2) - 1);
        for (var i = 0; i < 20_000; i++)
        {
            var (p, q, r, s) = (Whole(0), Whole(1), Whole(1), Whole(1));
            var (a, b) = (new Rational(p, q), new Rational(r, s));
            AssertIs(p * s + r * q, q * s, a + b);
            AssertIs(p * s - r * q, q * s, a - b);
            AssertIs(p * r, q * s, a * b);
            AssertIs(p * s, q * r, a / b);
            Assert.Equal((p * s - r * q).Sign * (q * s).Sign, Math.Sign(a.CompareTo(b)));
        }

        static void AssertIs(BigInteger above, BigInteger below, Rational actual)
        {
            var divisor = BigInteger.GreatestCommonDivisor(above, below) * below.Sign;
            Assert.Equal((above / divisor, below / divisor), (actual.Numerator, actual.Denominator));
            Assert.Equal(new(above, below), actual);
        }
    }

    private BigInteger Draw() =>
        Enumerable
            .Range(0, _random.Next(7))
            .Select(_ => _random.Next(3) == 0 ? (ulong)_random.NextInt64() << _random.Next(2) : Digits[_random.Next(Digits.Length)])
            .Aggregate(BigInteger.Zero, (value, digit) => (value << 64) + digit);
}
