namespace ImperfectEpq.Runtime;

/// <summary>Vector sine and cosine, which keep their digits beside their zeros.</summary>
internal static class Circular<T, TOps>
    where T : unmanaged
    where TOps : struct, IVectorLanes<T>
{
    // Up to here three doubles of pi reduce an angle to full accuracy, however near it is to a zero.
    private const double LargestOrdinary = 1e9;
    private const double PiMiddle = 1.2246467991473532e-16;
    private const double PiLow = -2.9947698097183397e-33;

    // Adding this rounds to a whole number.
    private const double Rounder = 1.5 * 4503599627370496.0;

    // At pi/2 the next term of the series is below 2e-18.
    private const int HighestPower = 21;

    /// <summary>The sine of x plus no or one right angle.</summary>
    public static T Sin(T x, int rightAngles)
    {
        if (!TOps.AllLess(TOps.Abs(x), TOps.Of(LargestOrdinary)))
            return Lanes.Map(static (angle, turn) => turn == 0 ? Math.Sin(angle) : Math.Cos(angle), x, TOps.Of(rightAngles));

        // The angle is r past its n-th zero, and the value is sin(r) for an even n and its negative for an odd one.
        var n = Round(TOps.Horner(x, TOps.Of(1 / Math.PI), rightAngles / 2.0));
        var back = TOps.Subtract(TOps.Of(rightAngles / 2.0), n);
        var r = TOps.Fma(back, TOps.Of(PiLow), TOps.Fma(back, TOps.Of(PiMiddle), TOps.Fma(back, TOps.Of(Math.PI), x)));
        var parity = TOps.Abs(TOps.Fma(Round(TOps.Multiply(n, TOps.Of(0.5))), TOps.Of(-2), n));
        r = TOps.Multiply(r, TOps.Horner(parity, TOps.Of(-2), 1));

        var (square, sum) = (TOps.Multiply(r, TOps.Subtract(TOps.Of(0), r)), TOps.Of(0));
        for (var power = HighestPower; power > 1; power -= 2)
            sum = TOps.Horner(sum, square, Coefficients.InverseFactorials[power]);
        return TOps.Fma(TOps.Multiply(sum, square), r, r);
    }

    private static T Round(T x) => TOps.Subtract(TOps.Add(x, TOps.Of(Rounder)), TOps.Of(Rounder));
}
