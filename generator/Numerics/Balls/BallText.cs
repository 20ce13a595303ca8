using System.Globalization;
using System.Numerics;

namespace ImperfectEpq.Numerics;

internal static class BallText
{
    private const int MostLeadingZeros = 5;

    /// <summary>The midpoint to so many significant digits, less trailing zeros, as a model file would write it: 0.25, -1.5e-30.</summary>
    public static string Format(Ball value, int digits)
    {
        if (!value.IsFinite)
            return value.Kind == BallKind.Infinite
                ? value.Sign > 0
                    ? "inf"
                    : "-inf"
                : value.IsUndefined
                    ? "undefined"
                    : "unknown";
        if (value.Middle.IsZero)
            return "0";

        // Starting from an exponent that is too low, the first one that leaves few enough digits is right.
        var precision = Math.Max(value.Precision, 4 * digits) + 128;
        var sign = value.Middle.Sign < 0 ? "-" : "";
        var size = value.Middle.Abs().WithPrecision(precision);
        for (var exponent = (long)Math.Floor((size.SizeBits - 1) * Math.Log10(2)) - 1; ; exponent++)
        {
            var scaled = size * BallMaths.WholePower(Ball.FromRational(10, precision), digits - 1 - exponent);
            var rounded = (scaled.Scale(1) + 1).Scale(-1).Floor();
            if (rounded < BigInteger.Pow(10, digits))
                return sign + Place(rounded.ToString(CultureInfo.InvariantCulture).TrimEnd('0'), exponent, digits);
        }
    }

    private static string Place(string figures, long exponent, int digits)
    {
        if (exponent < -MostLeadingZeros || exponent >= digits)
            return FormattableString.Invariant($"{PointAfter(figures, 1)}e{exponent}");
        return exponent < 0 ? "0." + new string('0', (int)-exponent - 1) + figures : PointAfter(figures, (int)exponent + 1);
    }

    private static string PointAfter(string figures, int count) =>
        figures.Length > count ? figures.Insert(count, ".") : figures.PadRight(count, '0');
}
