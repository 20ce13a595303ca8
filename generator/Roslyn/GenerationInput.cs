namespace ImperfectEpq.Roslyn;

/// <summary>All that the classes of one file depend on.</summary>
/// <param name="File">The file.</param>
/// <param name="Imports">The files that it imports, however indirectly.</param>
/// <param name="Taken">Those of its names that an earlier file has used, each with that file's path.</param>
internal sealed record GenerationInput(InputFile File, EquatableList<InputFile> Imports, EquatableList<(string Name, string Path)> Taken)
{
    public static GenerationInput Of(InputFile file, IReadOnlyList<InputFile> all)
    {
        List<InputFile> needed = [file];
        for (var i = 0; i < needed.Count; i++)
            needed.AddRange([
                .. all.Where(other => needed[i].Imports.Contains(other.Key) && !needed.Exists(known => known.Key == other.Key)),
            ]);

        // Generated files are named after their classes, and those names ignore case.
        var taken =
            from name in file.Classes
            from other in all.Where(other =>
                    string.CompareOrdinal(other.Key, file.Key) < 0 && other.Classes.Contains(name, StringComparer.OrdinalIgnoreCase)
                )
                .Take(1)
            select (name, other.Path);
        return new(file, new(needed.Skip(1)), new(taken));
    }
}
