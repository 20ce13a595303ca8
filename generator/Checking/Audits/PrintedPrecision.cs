using System.Globalization;
using System.Numerics;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Compares a computed value with a printed one, to the digits that were printed.</summary>
internal static class PrintedPrecision
{
    /// <summary>Padding leaves an integer at least three significant digits.</summary>
    private const int LeastPaddedValue = 100;

    private const int ExtraDigitsShown = 2;
    private const int DigitsOfADouble = 17;

    // Neither rounding nor truncation is off by a whole unit, so m = 3 does not agree with 4, whatever the noise in the 4.
    private static readonly Rational AlmostOne = 1 - Rational.Parse("1e-9");

    public static NumberResult Compare(PrintedRow row, PrintedCell cell, Computed computed)
    {
        NumberResult result = new(computed.IsUncertain ? Verdict.Undecided : Verdict.Refuted, row.Title, cell.Name, cell.Text, null, "no value");
        if (computed.Missing is { } reason)
            return result with { Reason = reason };

        var (printed, value) = (cell.Number, Rational.FromDouble(computed.Value));
        if (computed.IsCondition || printed.IsTruth)
        {
            var text = computed.IsCondition ? (value.IsZero ? "No" : "Yes") : computed.Value.ToString(CultureInfo.InvariantCulture);
            return result with { Verdict = value == printed.Value ? Verdict.Agrees : Verdict.Refuted, Computed = computed.Value, ComputedText = text };
        }

        // "9.1%" may stand for the share 0.091, or for an output that is already in percent.
        if (printed.IsPercent && (value - 100 * printed.Value).Abs() < (value - printed.Value).Abs())
            printed = printed with { Value = 100 * printed.Value, Unit = 100 * printed.Unit };

        var gap = (value - printed.Value).Abs();
        var agrees = gap < AlmostOne * printed.Unit;
        var isPadded = !agrees && gap < AlmostOne * PaddedUnit(printed, cell.Text);
        return result with
        {
            Verdict = agrees || isPadded ? Verdict.Agrees : Verdict.Refuted,
            Computed = computed.Value,
            ComputedText = Show(computed.Value, printed.Unit),
            IsPadded = isPadded,
            Reason = isPadded ? "its trailing zeros are read as padding" : null,
        };
    }

    private static Rational PaddedUnit(PrintedNumber printed, string text)
    {
        var hasExponent = text.Zip(text.Skip(1)).Any(pair => char.IsDigit(pair.First) && pair.Second is 'e' or 'E');
        if (!printed.Unit.IsOne || hasExponent)
            return printed.Unit;
        var (digits, unit) = (BigInteger.Abs(printed.Value.Numerator), BigInteger.One);
        while (digits % 10 == 0 && digits / 10 >= LeastPaddedValue)
            (digits, unit) = (digits / 10, unit * 10);
        return unit;
    }

    private static string Show(double value, Rational unit)
    {
        var decimals = ExtraDigitsShown - (int)Math.Round(BigInteger.Log10(unit.Numerator) - BigInteger.Log10(unit.Denominator));
        var isPlain = decimals is >= 0 and <= DigitsOfADouble && Math.Abs(value) < Math.Pow(10, DigitsOfADouble - decimals);
        return value.ToString(isPlain && !double.IsInteger(value) ? $"F{decimals}" : "R", CultureInfo.InvariantCulture);
    }
}
