using System.Globalization;
using System.Numerics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Checking;

/// <summary>Compares a computed value with a printed one, to the digits that were printed.</summary>
internal static class PrintedPrecision
{
    /// <summary>Padding leaves an integer at least three significant digits.</summary>
    private const int LeastPaddedValue = 100;

    private const int ExtraDigitsShown = 2;
    private const int DigitsOfADouble = 17;
    private const double LastBits = 1e-15;

    // A value on a grid may be exactly one unit away, and its last bit must not decide the verdict.
    private static readonly Rational Slack = Rational.Parse("1e-9");

    public static NumberResult Compare(PrintedRow row, PrintedCell cell, Computed computed)
    {
        var result = new NumberResult(Verdict.Refuted, row.Title, cell.Name, cell.Text, null, "no value");
        if (computed.Missing is { } reason)
            return result with { Verdict = computed.IsUncertain ? Verdict.Undecided : Verdict.Refuted, Reason = reason };

        var (printed, value) = (cell.Number, Rational.FromDouble(computed.Value));
        if (computed.Kind == ValueKind.Condition || printed.IsTruth)
        {
            return result with
            {
                Verdict = value == printed.Value ? Verdict.Agrees : Verdict.Refuted,
                Computed = computed.Value,
                ComputedText =
                    computed.Kind != ValueKind.Condition ? Show(computed.Value, 1)
                    : value.IsZero ? "No"
                    : "Yes",
            };
        }

        // "9.1%" may stand for the share 0.091, or for an output that is already in percent.
        if (printed.IsPercent && (value - 100 * printed.Value).Abs() < (value - printed.Value).Abs())
            printed = printed with { Value = 100 * printed.Value, Unit = 100 * printed.Unit };

        // A count that is off by one is another count: m = 3 does not agree with 4.
        var (gap, units) = ((value - printed.Value).Abs(), computed.Kind == ValueKind.Whole ? 1 - Slack : 1 + Slack);
        var agrees = gap <= units * printed.Unit;
        var isPadded = !agrees && gap <= units * PaddedUnit(printed, cell.Text);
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
        // The last bits of a solver's answer must not decide how a whole number is written.
        value = Math.Abs(value - Math.Round(value)) <= LastBits * Math.Abs(value) ? Math.Round(value) : value;
        var decimals = ExtraDigitsShown - (int)Math.Round(BigInteger.Log10(unit.Numerator) - BigInteger.Log10(unit.Denominator));
        var isPlain = decimals is >= 0 and <= DigitsOfADouble && Math.Abs(value) < Math.Pow(10, DigitsOfADouble - decimals);
        return value.ToString(isPlain && !double.IsInteger(value) ? $"F{decimals}" : "R", CultureInfo.InvariantCulture);
    }
}
