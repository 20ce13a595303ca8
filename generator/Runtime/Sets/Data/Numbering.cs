namespace ImperfectEpq.Runtime;

internal static class Numbering
{
    /// <summary>Each item with its place from zero. .NET 8 does not have <c>Index()</c>.</summary>
    public static IEnumerable<(int Index, T Item)> Numbered<T>(this IEnumerable<T> items) => items.Select((item, index) => (index, item));
}
