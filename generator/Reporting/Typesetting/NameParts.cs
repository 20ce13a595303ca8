using System.Text.RegularExpressions;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A name as a paper prints it: <c>beta1</c> is β with 1 below, <c>hb2</c> is h with b2, and <c>area</c> stays a word.</summary>
internal static partial class NameParts
{
    private static readonly Dictionary<string, string> Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
        .Select(letter => letter.ToString())
        .ToDictionary(Names.Plain);

    public static (string Stem, string? Subscript) Of(string name)
    {
        if (name.Split('_', 2) is [{ Length: > 0 } stem, { Length: > 0 } below] && Of(stem) is var (letter, own))
            return (letter, own is null ? Letter(below) : $"{own},{below}");
        if (
            Greek.Keys.FirstOrDefault(spelt => name.StartsWith(spelt, StringComparison.Ordinal) && Index().IsMatch(name[spelt.Length..])) is
            { } greek
        )
            return (Greek[greek], name == greek ? null : name[greek.Length..]);
        return Indexed().Match(name) is { Success: true } match ? (match.Groups[1].Value, match.Groups[2].Value) : (name, null);
    }

    private static string Letter(string name) => Greek.GetValueOrDefault(name, name);

    [GeneratedRegex("^[A-Za-z]?[0-9]*$")]
    private static partial Regex Index();

    [GeneratedRegex("^([A-Z]+|[a-z])([a-z][0-9]*|[0-9]+)$")]
    private static partial Regex Indexed();
}
