using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>Numbers and users' text as C#, the same in every culture and on every runtime.</summary>
internal static class Literals
{
    private const int ExactBits = 53;
    private const int LongestDecimal = 18;

    /// <summary>Always a double, so that no division is an integer one.</summary>
    public static string Number(Rational value) =>
        (TextPrinter.Print(value), value.ToDouble()) switch
        {
            var (text, _) when text.Length <= LongestDecimal && !text.Contains("/") => value.IsInteger ? text + ".0" : text,
            _ when value.Bits <= ExactBits => $"({Number(value.Numerator)} / {Number(value.Denominator)})",
            var (_, nearest) when double.IsInfinity(nearest) => nearest > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity",
            var (_, nearest) => nearest.ToString("0.################E+0", CultureInfo.InvariantCulture) is var text
            && RoundTrips(text, nearest)
                ? text
                : nearest.ToString("E16", CultureInfo.InvariantCulture),
        };

    public static string String(string text) => "\"" + UserText.Escape(text).Replace("\\", "\\\\").Replace("\"", "\\\"") + "\"";

    /// <summary>Text that has to come back unchanged, as the name of a member must.</summary>
    public static string Exact(string text) =>
        "\""
        + string.Concat(
            text.Select(c =>
                c switch
                {
                    '\t' => @"\t",
                    '\n' => @"\n",
                    '"' or '\\' => @"\" + c,
                    < ' ' or > '~' => FormattableString.Invariant($@"\u{(int)c:X4}"),
                    _ => c.ToString(),
                }
            )
        )
        + "\"";

    /// <summary>Text for a documentation comment, on one line.</summary>
    public static string Xml(string text) => UserText.Escape(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>A description as a sentence of a documentation comment.</summary>
    public static string Sentence(string text) =>
        text.Trim() is { Length: > 0 } trimmed
            ? Xml(
                (trimmed.Length > 1 && char.IsLower(trimmed[1]) ? char.ToUpperInvariant(trimmed[0]) + trimmed.Substring(1) : trimmed)
                    + (trimmed[trimmed.Length - 1] is '.' or '?' or '!' ? "" : ".")
            )
            : "";

    private static bool RoundTrips(string text, double value) => Rational.Parse(text).ToDouble() == value;
}
