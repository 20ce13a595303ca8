using ImperfectEpq.Algebra;

namespace ImperfectEpq.Tables;

/// <summary>The exact value of a printed number, with its precision.</summary>
/// <param name="Value">For "9.1%", 0.091. For Yes, 1.</param>
/// <param name="Unit">One in its last digit: 0.001 for "0.120" and for "9.1%", 1 for "1200", 100 for "1.2e3".</param>
/// <param name="IsPercent">Whether it has a percent sign, and so was divided by 100.</param>
/// <param name="IsTruth">Whether it is Yes, No, true or false.</param>
internal sealed record PrintedNumber(Rational Value, Rational Unit, bool IsPercent, bool IsTruth)
{
    /// <summary>Reads a number of an <c>example</c> or an <c>erratum</c>, whose form the parser has checked.</summary>
    public static PrintedNumber Parse(string text) => NumberText.Scan(text).ToExact(DecimalMark.Point);
}
