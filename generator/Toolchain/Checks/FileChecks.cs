using System.IO.Enumeration;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>Checks files and folders together, so that their sections share the cores and their imports.</summary>
internal static class FileChecks
{
    public static bool Write(IReadOnlyList<string> given, Destination destination, bool inFull)
    {
        var sources = new SourceFiles();
        var paths = given.Count > 0 ? given.SelectMany(Expand) : Audit.ShippedPaths;
        List<FileSyntax> files = [.. paths.DistinctBy(Path.GetFullPath).Select(sources.LoadOrRefuse)];
        var tables = files
            .SelectMany(file => file.Checks)
            .SelectMany(check => check.Items)
            .OfType<TableSyntax>()
            .Select(table => RelativePath.Resolve(table.Location.File.Path, table.Path));

        BindUnchecked(files, sources);
        var showsErrata = inFull || destination.IsForSpreadsheet || destination.Format == OutputFormat.Json;
        var sections = Audit.Run(sources.Workspace, files, sources.Diagnostics, repairsErrata: showsErrata);

        // A claim that has no value is an error too, but one that leaves the other verdicts whole.
        var claims = sections.SelectMany(section => section.Results).SelectMany(result => new[] { result.Claim, result.Erratum?.Claim });
        if (sources.Diagnostics.InOrder().Except(claims.SelectMany(claim => claim?.Faults ?? [])).Any())
            ModelException.ThrowIfAny(sources.Diagnostics);
        if (sections.Count == 0)
            destination.Note("There are no errors, but no 'check' section either, so nothing was proved or compared.");

        var view = new CheckView(sections, inFull);
        foreach (var remark in destination.IsForSpreadsheet ? view.Remarks : [])
            destination.Note(remark);
        destination.Show(view, [.. sources.Paths, .. tables]);
        ModelException.ThrowIfAny(sources.Diagnostics);
        return sections.All(section => section.Passed);
    }

    /// <summary>Finds the errors of models that no section checks.</summary>
    private static void BindUnchecked(List<FileSyntax> files, SourceFiles sources)
    {
        var covered = files.SelectMany(file => file.Checks).Select(check => sources.Workspace.Declare(check.Model));
        var models = files
            .SelectMany(file => file.Models)
            .Where(model => !model.IsPrivate)
            .Select(sources.Workspace.Declare)
            .Except(covered);
        Workers.Map(
            [.. models.OfType<Declarations>()],
            (model, errors) => model.HasSets ? (object?)IndexedModel.Compile(model, errors) : ModelBinder.Bind(model, errors),
            sources.Diagnostics
        );
    }

    /// <summary>A file, the files under a folder, or the audit of the paper that a shipped model comes from.</summary>
    private static IEnumerable<string> Expand(string path)
    {
        if (!Path.Exists(path) && SourceFiles.AuditOfShipped(path) is { } audit)
            return [audit];
        if (!Directory.Exists(path))
            return [path];
        try
        {
            return FilesUnder(path).Order(StringComparer.Ordinal).ToList() is [_, ..] found
                ? found
                : throw new ModelException($"There is no .epq file in the folder '{path}' or below it.");
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw new ModelException($"The folder '{path}' cannot be searched. {error.Message}");
        }
    }

    // Hidden entries and build output hold copies, and a link may lead round in a circle.
    private static FileSystemEnumerable<string> FilesUnder(string folder) =>
        new(folder, (ref entry) => entry.ToSpecifiedFullPath(), new() { RecurseSubdirectories = true, IgnoreInaccessible = false })
        {
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && entry.FileName.EndsWith(".epq", StringComparison.OrdinalIgnoreCase),
            ShouldRecursePredicate = (ref entry) =>
                entry.FileName is not ("bin" or "obj") && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
}
