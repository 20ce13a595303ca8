namespace ImperfectEpq.Language;

/// <summary>Paths as text. The generator may not touch the disk, and a file saved on Windows must open anywhere.</summary>
internal static class RelativePath
{
    /// <summary>The path that a file means by a path written in it.</summary>
    public static string Resolve(string from, string written)
    {
        var isRooted = written.StartsWith("/", StringComparison.Ordinal) || (written.Length > 1 && written[1] == ':');
        return Normalise(isRooted ? written : from.Substring(0, from.LastIndexOfAny(['/', '\\']) + 1) + written);
    }

    /// <summary>With forward slashes, and without "." or a ".." that can be worked out.</summary>
    public static string Normalise(string path)
    {
        var parts = new List<string>();
        foreach (var part in path.Split('/', '\\'))
        {
            if (part == ".." && parts.Count > 0 && parts[parts.Count - 1] is not (".." or ""))
                parts.RemoveAt(parts.Count - 1);
            else if (part != "." && (part != "" || parts.All(earlier => earlier == "")))
                parts.Add(part);
        }

        return string.Join("/", parts);
    }
}
