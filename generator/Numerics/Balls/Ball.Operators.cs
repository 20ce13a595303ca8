using System.Numerics;

namespace ImperfectEpq.Numerics;

internal readonly partial struct Ball
{
    private const int GuardBits = 8;

    public static Ball operator -(Ball a) =>
        new(a._size, -a._sign, a._radius, a._exponent, a.Precision) { Kind = a.Kind, IsEstimated = a.IsEstimated };

    public static Ball operator +(Ball a, Ball b) =>
        (a.IsFinite && b.IsFinite ? Add(a, b) : Exceptional(a, b, static (x, y) => x + y)).EstimatedIf(a.IsEstimated || b.IsEstimated);

    public static Ball operator -(Ball a, Ball b) => a + -b;

    public static Ball operator *(Ball a, Ball b) =>
        (a.IsFinite && b.IsFinite ? Multiply(a, b) : Exceptional(a, b, static (x, y) => x * y)).EstimatedIf(a.IsEstimated || b.IsEstimated);

    public static Ball operator /(Ball a, Ball b) =>
        (
            b.IsZero ? Undefined
            : a.IsFinite && b.IsFinite ? Divide(a, b)
            : Exceptional(a, b, static (x, y) => x / y)
        ).EstimatedIf(a.IsEstimated || b.IsEstimated);

    public Ball Sqrt()
    {
        if (Sign is not > 0 || !IsFinite)
            return (
                IsUndefined || Sign < 0 ? Undefined
                : Sign is null ? Unknown
                : this
            ).EstimatedIf(IsEstimated);

        var shift = (int)Math.Max(2 * (Precision + GuardBits) - Limbs.BitLength(_size), 0);
        shift += (int)((_exponent - shift) & 1);
        var square = Mantissa << shift;
        var root = FloorSqrt(square);

        // |sqrt(m + r) - sqrt(m)| = |r|/(sqrt(m + r) + sqrt(m)), which is at most |r|/sqrt(m).
        var radius =
            _radius == 0
                ? root * root == square
                    ? 0
                    : 1
                : ((BigInteger)_radius << shift) / root + 2;
        return Rounded(root, radius, (_exponent - shift) / 2, Precision).EstimatedIf(IsEstimated);
    }

    private static Ball Add(Ball a, Ball b)
    {
        var precision = Math.Max(a.Precision, b.Precision);
        if (a.IsZero || b.IsZero)
            return (a.IsZero ? b : a).WithPrecision(precision);
        if (a._exponent < b._exponent)
            (a, b) = (b, a);

        // Bits of b far below anything that the sum can keep go into the radius, however far apart the exponents are.
        var gap = a._exponent - b._exponent;
        var raised = (int)Math.Min(gap, 2 * precision + GuardBits);
        var dropped = gap - raised;
        var radius =
            ((Magnitude)a._radius).Scale(raised) + (dropped == 0 ? b._radius : ((long)b._radius >> (int)Math.Min(dropped, 63)) + 2);
        var length = Math.Max(Limbs.RoomFor(Limbs.BitLength(a._size) + raised), b.Length + 1);
        var room = length + b.Length <= Limbs.MostOnStack ? stackalloc ulong[length + b.Length] : new ulong[length + b.Length];
        var x = Limbs.Shift(a._size, raised, room);
        var y = dropped == 0 ? b._size : Limbs.Shift(b._size, -dropped, room[length..]);
        var order = a._sign == b._sign ? 1 : Limbs.Compare(x, y);
        var size =
            a._sign == b._sign ? Limbs.Add(x, y, room)
            : order >= 0 ? Limbs.Subtract(x, y, room)
            : Limbs.Subtract(y, x, room);
        return Rounded(size, order >= 0 ? a._sign : b._sign, radius, a._exponent - raised, precision);
    }

    private static Ball Multiply(Ball a, Ball b)
    {
        var radius = a._radius == 0 ? default : (Magnitude.Of(b._size) + b._radius) * a._radius;
        radius += b._radius == 0 ? default : Magnitude.Of(a._size) * b._radius;
        var length = a.Length + b.Length;
        var size = Limbs.Multiply(a._size, b._size, length <= Limbs.MostOnStack ? stackalloc ulong[length] : new ulong[length]);
        return Rounded(size, a._sign * b._sign, radius, a._exponent + b._exponent, Math.Max(a.Precision, b.Precision));
    }

    private static Ball Divide(Ball a, Ball b)
    {
        if (b.Sign is null)
            return Unknown;
        var precision = Math.Max(a.Precision, b.Precision);
        var shift = (int)Math.Max(precision + GuardBits + Limbs.BitLength(b._size) - Limbs.BitLength(a._size), 0);
        var length = Limbs.RoomFor(Limbs.BitLength(a._size) + shift + 64);
        var room = 2 * length + b.Length <= Limbs.MostOnStack ? stackalloc ulong[2 * length + b.Length] : new ulong[2 * length + b.Length];
        var spare = BitOperations.LeadingZeroCount(b._size![^1]);
        var dividend = room[..(Limbs.Shift(a._size, shift + spare, room).Length + 1)];
        dividend[^1] = 0;
        var quotient = Limbs.Divide(dividend, Limbs.Shift(b._size, spare, room[(2 * length)..]), room[length..]);
        var isExact = !dividend.ContainsAnyExcept(0UL);

        // |(a + r)/(b + s) - a/b| is at most (|r| + |s| |a/b|)/(|b| - |s|).
        var least = b._radius == 0 ? b._size : Limbs.Subtract(b._size, [(ulong)b._radius], room[(2 * length)..]);
        var spread = ((Magnitude)a._radius).Scale(shift) + (a.IsZero ? 0 : (Magnitude.Of(quotient) + 1) * b._radius);
        var radius = (spread.IsZero ? 0 : spread.Over(least)) + (isExact ? 0 : 1);
        return Rounded(quotient, a._sign * b._sign, radius, a._exponent - b._exponent - shift, precision);
    }

    /// <summary>With an infinite operand only the other's sign matters, so doubles can stand in for both.</summary>
    private static Ball Exceptional(Ball a, Ball b, Func<double, double, double> operation)
    {
        if (a.IsUndefined || b.IsUndefined)
            return Undefined;
        if (a.Kind == BallKind.Unknown || b.Kind == BallKind.Unknown)
            return Unknown;
        double With(int doubtfulSign) => operation(a.StandIn(doubtfulSign), b.StandIn(doubtfulSign));
        return With(-1) == With(1) || double.IsNaN(With(1)) ? FromDouble(With(1), Math.Max(a.Precision, b.Precision)) : Unknown;
    }

    private static BigInteger FloorSqrt(BigInteger square)
    {
        // Newton's iteration falls towards the root from any start above it.
        var shift = (int)Math.Max(square.GetBitLength() - 100, 0) / 2;
        var root = new BigInteger(Math.Sqrt((double)(square >> (2 * shift))) + 4) << shift;
        for (BigInteger next; (next = (root + square / root) >> 1) < root;)
            root = next;
        return root;
    }

    private double StandIn(int doubtfulSign) => IsFinite ? Sign ?? doubtfulSign : ToDouble();
}
