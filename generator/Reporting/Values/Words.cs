namespace ImperfectEpq.Reporting;

internal static class Words
{
    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
