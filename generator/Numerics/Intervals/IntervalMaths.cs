using static ImperfectEpq.Numerics.Rounding;

namespace ImperfectEpq.Numerics;

/// <summary>
/// The functions of a program on intervals. Each is monotone, so it is evaluated at the ends and widened by its error bound.
/// </summary>
internal static class IntervalMaths
{
    private const double Ulp = 2.220446049250313e-16;

    // The C libraries under .NET keep exp, log and pow within about one ulp. The tests hold the one in use to half of this.
    internal const double LibraryError = 4 * Ulp;

    // For the runtime's own functions, whose longest recurrence rounds twice an order. The tests hold them to a quarter of these.
    internal const double NormalCdfError = 32 * Ulp;
    internal const double SpecialError = 128 * Ulp;
    internal const double IncompleteGammaError = 2048 * Ulp;
    private const double TailErrorAtOrderZero = 16 * Ulp;
    private const double TailErrorPerOrder = 4 * Ulp;

    // Covers results that are subnormal, where a relative bound says nothing.
    private const double UnderflowError = 256 * double.Epsilon;
    private const int LargestPowerByProducts = 64;

    public static double TailError(int order) => TailErrorAtOrderZero + order * TailErrorPerOrder;

    public static Interval Sqrt(Interval x)
    {
        x = NotBelow(x, 0, closed: true);
        return x.IsUndefined ? x : new(SqrtDown(x.Lower), SqrtUp(x.Upper), x.Doubts);
    }

    public static Interval Exp(Interval x) => Rising(x, Positive(Math.Exp(x.Lower), Math.Exp(x.Upper), LibraryError), atZero: 1);

    public static Interval Log(Interval x)
    {
        x = NotBelow(x, 0, closed: false);
        if (x.IsUndefined)
            return x;
        var lower = x.Lower == 1 ? 0 : Below(Math.Log(x.Lower), LibraryError);
        var upper = x.Upper == 1 ? 0 : -Below(-Math.Log(x.Upper), LibraryError);
        return new(lower, upper, x.Doubts);
    }

    public static Interval Pow(Interval x, Interval y)
    {
        if (x.IsUndefined || y.IsUndefined)
            return Interval.Undefined;
        if (y.IsPoint && double.IsInteger(y.Lower))
            return WholePower(x, y.Lower).With(x.Doubts | y.Doubts);

        var result = PowerOfNonNegative(NotBelow(x, 0, closed: true), y);
        if (x.Lower < 0 && Math.Floor(y.Upper) >= y.Lower)
        {
            // A negative base has a value, of either sign, at the whole exponents.
            var size = PowerOfNonNegative(new(Math.Max(-x.Upper, 0), -x.Lower), new(Math.Ceiling(y.Lower), Math.Floor(y.Upper))).Upper;
            result = Interval.Hull(result, new(-size, size, Doubts.MayBeUndefined | Doubts.MayJump));
        }

        return result.With(x.Doubts | y.Doubts);
    }

    private static Interval WholePower(Interval x, double exponent)
    {
        if (double.IsEvenInteger(exponent))
            x = x.Abs();
        if (exponent < 0)
            return WholePower(1 / x, -exponent);
        return x.IsUndefined ? x : new(WholePower(x.Lower, exponent).Lower, WholePower(x.Upper, exponent).Upper, x.Doubts);
    }

    /// <summary>For an exponent that is odd if x is negative. Products keep small cases exact.</summary>
    private static Interval WholePower(double x, double exponent)
    {
        if (x < 0)
            return -WholePower(-x, exponent);
        if (exponent > LargestPowerByProducts)
            return PointPower(x, exponent);
        Interval result = 1,
            square = x;
        for (var bits = (int)exponent; bits > 0; bits >>= 1, square = square.Square())
            result = (bits & 1) == 0 ? result : result * square;
        return result;
    }

    /// <summary>x^y is monotone in each argument, so its extremes are at the corners.</summary>
    private static Interval PowerOfNonNegative(Interval x, Interval y)
    {
        if (x.IsUndefined || (x.Upper == 0 && y.Upper < 0))
            return Interval.Undefined;
        var result = Interval.Hull(PointPower(x.Lower, y.Lower), PointPower(x.Upper, y.Lower));
        if (!y.IsPoint)
            result = Interval.Hull(result, Interval.Hull(PointPower(x.Lower, y.Upper), PointPower(x.Upper, y.Upper)));
        if (x.Lower == 0)
            result = result.With((y.Lower < 0 ? Doubts.MayBeUndefined : Doubts.None) | (y.Contains(0) ? Doubts.MayJump : Doubts.None));
        return result.With(x.Doubts);
    }

    private static Interval PointPower(double x, double y)
    {
        if (x == 1 || y == 0)
            return 1;
        if (x == 0 && y > 0)
            return 0;
        var power = Math.Pow(Math.Abs(x), y);
        return Positive(power, power, LibraryError);
    }

    /// <summary>The part of x inside a domain that starts at the given edge.</summary>
    public static Interval NotBelow(Interval x, double edge, bool closed)
    {
        if (x.Lower > edge || (closed && x.Lower == edge))
            return x;
        return x.Upper > edge || (closed && x.Upper == edge) ? new(edge, x.Upper, x.Doubts | Doubts.MayBeUndefined) : Interval.Undefined;
    }

    public static Interval NotAbove(Interval x, double edge, bool closed) => -NotBelow(-x, -edge, closed);

    /// <summary>Widens a value by its relative error.</summary>
    public static Interval Around(double value, double error) =>
        double.IsNaN(value) ? Interval.Undefined : new(Below(value, error), -Below(-value, error));

    /// <summary>Tightens the values of a rising function by its exact value at zero, if that is a double.</summary>
    public static Interval Rising(Interval x, Interval values, double? atZero)
    {
        if (x.IsUndefined)
            return Interval.Undefined;
        return atZero is not { } exact
            ? values.With(x.Doubts)
            : new(
                x.Lower >= 0 ? Math.Max(values.Lower, exact) : values.Lower,
                x.Upper <= 0 ? Math.Min(values.Upper, exact) : values.Upper,
                x.Doubts
            );
    }

    /// <summary>Widens the values of a positive function at the ends by their relative error.</summary>
    public static Interval Positive(double lower, double upper, double error) =>
        new(Math.Max(Below(lower, error), 0), -Below(-upper, error));

    private static double Below(double value, double error)
    {
        value = Math.Min(value, double.MaxValue);
        return AddDown(value, -Math.Max(Math.Abs(value) * error, UnderflowError));
    }
}
