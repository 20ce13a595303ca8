using System.Globalization;

namespace ImperfectEpq.Algebra;

/// <summary>Searches move among short decimals, so that what they find can be typed back exactly.</summary>
internal static class Decimals
{
    public const int MaxDigits = 15;

    public static double Round(double value, int digits)
    {
        if (value == 0 || double.IsNaN(value) || double.IsInfinity(value))
            return value;

        // Powers of ten are exact up to here, and one division or product of exact numbers rounds as the decimal does.
        const int exactPowers = 22;
        var places = Math.Min(digits, MaxDigits) - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        var scale = Math.Pow(10, Math.Abs(places));
        return Math.Abs(places) > exactPowers
                ? double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : places >= 0 ? Math.Round(value * scale) / scale
            : Math.Round(value / scale) * scale;
    }

    /// <summary>The shortest decimal that reads as a finite double.</summary>
    public static Rational Exact(double value) => Rational.Parse(value.ToString("R", CultureInfo.InvariantCulture));
}
