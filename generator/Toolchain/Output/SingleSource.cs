using ImperfectEpq.Compiler;

namespace ImperfectEpq.Toolchain;

/// <summary>Joins a class's files into one that compiles. Their aliases differ, so each gets a namespace block of its own.</summary>
internal static class SingleSource
{
    private const string Indent = "    ";

    public static void Write(TextWriter writer, IReadOnlyList<GeneratedFile> files)
    {
        foreach (var line in Lines(files[0]).TakeWhile(line => line.Length > 0))
            writer.WriteLine(line);
        foreach (var lines in files.Select(Lines))
        {
            var start = Array.FindIndex(lines, line => line.StartsWith("namespace ", StringComparison.Ordinal));
            writer.WriteLine($"\n{lines[start].TrimEnd(';')}\n{{");
            var imports = lines[..start].SkipWhile(line => line.Length > 0).Where(line => line.Length > 0);
            foreach (var line in imports.Select(Rooted).Concat(lines[(start + 1)..]))
                writer.WriteLine(line.Length == 0 ? "" : Indent + line);
            writer.WriteLine('}');
        }
    }

    private static string[] Lines(GeneratedFile file) => file.Text.TrimEnd().Split('\n');

    // Inside a namespace, "System" could otherwise mean something of the user's.
    private static string Rooted(string import) => import[0] == '#' ? import : import.Insert(import.LastIndexOf(' ') + 1, "global::");
}
