using System.Globalization;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Reporting;

/// <summary>How numbers are shown.</summary>
internal static class Digits
{
    public const int Usual = 7;
    public const int Objective = 8;

    // Powers of ten outside these are written with an exponent.
    private const int SmallestPlain = -5,
        LargestPlain = 14;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value == 0 ? "0" : value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>So many significant digits, with trailing zeros kept. The whole part is never rounded.</summary>
    public static string Significant(double value, int digits)
    {
        if (value == 0 || !double.IsFinite(value))
            return Exact(value);
        var scientific = value.ToString($"e{digits - 1}", CultureInfo.InvariantCulture);
        var mark = scientific.IndexOf('e');
        var exponent = int.Parse(scientific.AsSpan(mark + 1), CultureInfo.InvariantCulture);
        return exponent is < SmallestPlain or > LargestPlain
            ? string.Create(CultureInfo.InvariantCulture, $"{scientific[..mark]}e{exponent}")
            : Decimals(value, Math.Max(0, digits - 1 - exponent));
    }

    /// <summary>The nearest number with so many significant digits.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"e{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>So many places after the point. What rounds to zero has no sign.</summary>
    public static string Decimals(double value, int places)
    {
        var text = value.ToString($"F{places}", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }
}
