using System.Numerics;

namespace ImperfectEpq.Numerics;

internal readonly partial struct Ball
{
    private const int GuardBits = 8;

    public static Ball operator -(Ball a) =>
        new(-a._mantissa, a._radius, a._exponent, a.Precision) { Kind = a.Kind, IsEstimated = a.IsEstimated };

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

        var shift = (int)Math.Max(2 * (Precision + GuardBits) - _mantissa.GetBitLength(), 0);
        shift += (int)((_exponent - shift) & 1);
        var square = _mantissa << shift;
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
        var radius = ((BigInteger)a._radius << raised) + (dropped == 0 ? b._radius : (b._radius >> (int)Math.Min(dropped, 63)) + 2);
        return Rounded((a._mantissa << raised) + ShiftRight(b._mantissa, dropped), radius, a._exponent - raised, precision);
    }

    private static Ball Multiply(Ball a, Ball b)
    {
        var radius = BigInteger.Abs(a._mantissa) * b._radius + BigInteger.Abs(b._mantissa) * a._radius + a._radius * b._radius;
        return Rounded(a._mantissa * b._mantissa, radius, a._exponent + b._exponent, Math.Max(a.Precision, b.Precision));
    }

    private static Ball Divide(Ball a, Ball b)
    {
        if (b.Sign is null)
            return Unknown;
        var precision = Math.Max(a.Precision, b.Precision);
        var divisor = BigInteger.Abs(b._mantissa);
        var shift = (int)Math.Max(precision + GuardBits + divisor.GetBitLength() - a._mantissa.GetBitLength(), 0);
        var quotient = BigInteger.DivRem(a._mantissa << shift, b._mantissa, out var remainder);

        // |(a + r)/(b + s) - a/b| is at most (|r| + |s| |a/b|)/(|b| - |s|).
        var radius =
            a._radius == 0 && b._radius == 0
                ? remainder.IsZero
                    ? 0
                    : 1
                : a.IsZero
                    ? 0
                    : (((BigInteger)a._radius << shift) + (BigInteger.Abs(quotient) + 1) * b._radius) / (divisor - b._radius) + 2;
        return Rounded(quotient, radius, a._exponent - b._exponent - shift, precision);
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
