using ImperfectEpq.Language;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Editing;

/// <summary>A table's columns are matched to names by their headers, so a new name can drop a column or pick one up.</summary>
internal static class TableColumns
{
    /// <summary>The paths of the tables that a section reads.</summary>
    public static IEnumerable<string> Of(Section section) =>
        section
            .Declarations.All.Select(own => (own.Statement as SetSyntax)?.File)
            .OfType<(string Path, Location Location)>()
            .Concat(section.Items.OfType<TableSyntax>().Select(table => (table.Path, Location: table.PathLocation)))
            .Select(table => RelativePath.Resolve(table.Location.File.Path, table.Path));

    /// <summary>Why some table is not read as it was before a name changed; null if all are.</summary>
    public static string? Change(Section before, Section after, string oldName, string newName) =>
        Of(before)
            .Distinct()
            .Where(path => !Matches(path, before).Select(name => name == oldName ? newName : name).SequenceEqual(Matches(path, after)))
            .Select(path => $"the columns of '{UserText.Escape(Path.GetFileName(path))}' would no longer match the same names")
            .FirstOrDefault();

    private static List<string?> Matches(string path, Section section)
    {
        var model = section.Declarations;
        var replaced = section.Items.OfType<TableSyntax>().SelectMany(table => table.Clauses.With).Select(own => own.Name.Name);
        var names = new TableNames(
            model,
            [.. model.All.Where(own => own.Statement is not SetSyntax).Select(own => own.Name).Union(replaced)]
        );
        try
        {
            var table =
                ShippedFiles.Contains(path) ? TableFile.Open(path, () => ShippedFiles.Open(path), names, new())
                : File.Exists(path) ? TableFile.Open(path, names, new())
                : null;
            return [.. (table?.Columns ?? []).Select(column => column.Name)];
        }
        catch (DiagnosticException)
        {
            return [];
        }
    }
}
