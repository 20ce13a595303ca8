using System.CommandLine;
using System.IO.Enumeration;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("FILE-OR-FOLDER") { Description = "What to check. With none, the shipped papers." };
    private readonly Option<bool> _details = new("--details")
    {
        Description = "Shows every claim, every wrong number and every erratum in full.",
    };
    private readonly OutputOptions _output;

    public CheckCommand()
        : base(
            "check",
            "Proves or refutes a paper's equations, and recomputes its examples and tables.",
            "epq check",
            "epq check Teng2013 --details",
            "epq check papers/ -o verdicts.json"
        )
    {
        Add(_paths);
        Add(_details);
        _output = new(this, OutputOptions.AllFormats);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var sources = new SourceFiles(invocation.Inputs);
        var paths = invocation.Get(_paths) is [_, ..] given ? given.SelectMany(Expand) : Audit.ShippedPaths;
        List<FileSyntax> files = [.. paths.DistinctBy(Path.GetFullPath).Select(path => Invocation.Load(sources, path))];
        invocation.Inputs.AddRange(
            files
                .SelectMany(file => file.Checks)
                .SelectMany(check => check.Items)
                .OfType<TableSyntax>()
                .Select(table => RelativePath.Resolve(table.Location.File.Path, table.Path))
        );

        BindUnchecked(files, sources);
        var sections = Audit.Run(sources.Workspace, files, sources.Diagnostics);
        // A claim that has no value is an error too, but one that leaves the other verdicts whole.
        var claims = sections.SelectMany(section => section.Results).SelectMany(result => new[] { result.Claim, result.Erratum?.Claim });
        if (sources.Diagnostics.InOrder().Except(claims.SelectMany(claim => claim?.Faults ?? [])).Any())
            BadInputException.ThrowIfAny(sources.Diagnostics);
        if (sections.Count == 0)
            invocation.Terminal.Note("There are no errors, but no 'check' section either, so nothing was proved or compared.");

        if (output.Format == Format.Json)
            output.WriteJson(json => CheckRecords.Write(json, sections));
        else if (output.Format == Format.Csv)
            output.Render(page => CheckRecords.Render(page, sections, invocation.Terminal));
        else
            output.Render(page => new CheckSummary(page, invocation.Get(_details)).Render(sections));
        invocation.Terminal.Out.Flush();
        BadInputException.ThrowIfAny(sources.Diagnostics);
        return sections.All(section => section.Passed) ? ExitCode.Done : ExitCode.Negative;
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
        Workers.Map([.. models.OfType<Declarations>()], (model, errors) => ModelBinder.Bind(model, errors), sources.Diagnostics);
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
                : throw new BadInputException($"There is no .epq file in the folder '{path}' or below it.");
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw new BadInputException($"The folder '{path}' cannot be searched. {error.Message}");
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
