namespace ImperfectEpq.Language;

/// <summary>Finds the known name that a misspelt one was most likely meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;
    private const string Question = "Did you mean '";

    /// <summary>"Did you mean 'x'?", or the fallback when nothing is near.</summary>
    public static string Suggest(string name, IEnumerable<string> known, string fallback) =>
        Nearest(name, known) is { } nearest ? $"{Question}{nearest}'?" : fallback;

    /// <summary>The name that a text from <see cref="Suggest"/> offers, or null if it offers none.</summary>
    public static string? Suggested(string advice) => advice.StartsWith(Question, StringComparison.Ordinal) ? advice.Split('\'')[1] : null;

    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var allowed = Math.Max(1, name.Length / 3);
        return known
            .Where(other => other != name && other.Length <= LongestCompared && Math.Abs(other.Length - name.Length) <= allowed)
            .Select(other => (Name: other, Distance: Distance(name.ToUpperInvariant(), other.ToUpperInvariant())))
            .Where(other => other.Distance <= allowed)
            .OrderBy(other => other.Distance)
            .ThenBy(other => Distance(name, other.Name))
            .ThenByDescending(other => other.Name[0] == name[0])
            .Select(other => other.Name)
            .FirstOrDefault();
    }

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
