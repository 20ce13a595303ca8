using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>Parts of the sentences that tell how a table was read.</summary>
internal static class Prose
{
    public static string Quote(string text) => $"'{UserText.Excerpt(text)}'";

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items) =>
        items.ToArray() switch
        {
            [] => "none",
            [var only] => only,
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };
}
