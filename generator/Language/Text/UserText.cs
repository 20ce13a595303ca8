using System.Globalization;
using System.Text;

namespace ImperfectEpq.Language;

/// <summary>Makes a user's text safe to show in a message.</summary>
internal static class UserText
{
    private const int ExcerptLength = 60;

    /// <summary>The text with control and invisible characters spelt out, so that it cannot steer a terminal or break a line.</summary>
    public static string Escape(string text)
    {
        var result = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            var width = char.IsSurrogatePair(text, i) ? 2 : 1;
            if (IsUnprintable(CharUnicodeInfo.GetUnicodeCategory(text, i)))
                result.Append(string.Concat(text.Substring(i, width).Select(Spell)));
            else
                result.Append(text, i, width);
            i += width - 1;
        }

        return result.ToString();
    }

    /// <summary>The escaped text, cut short when it is long.</summary>
    public static string Excerpt(string text) =>
        text.Length <= ExcerptLength ? Escape(text) : Escape(text.Substring(0, ExcerptLength)) + "...";

    private static bool IsUnprintable(UnicodeCategory category) =>
        category
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;

    private static string Spell(char c) =>
        c switch
        {
            '\n' => @"\n",
            '\r' => @"\r",
            '\t' => @"\t",
            _ => @"\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
        };
}
