using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>A model that has been found but not yet bound. Threads may share it.</summary>
/// <param name="Declarations">The model.</param>
/// <param name="File">The file that was named, or the shipped model's own.</param>
/// <param name="Files">The workspace that holds it.</param>
internal sealed record ChosenModel(Declarations Declarations, FileSyntax File, SourceFiles Files)
{
    /// <param name="target">A shipped model's name, or a file.</param>
    /// <param name="written">The model to choose, where the file has several.</param>
    public static ChosenModel Load(string target, string? written)
    {
        var name = written is null ? null : Names.Plain(written);
        var shipped = ShippedFiles.PathOfModel(target);
        if (shipped is null && !System.IO.File.Exists(target) && target.IndexOfAny(['.', '/', '\\']) < 0)
            throw new ModelException($"'{target}' is neither a shipped model nor a file. {Hint(target)}");

        var files = new SourceFiles();
        var file = files.LoadOrRefuse(shipped ?? target);
        var chosen = Choose(file, name ?? (shipped is null ? null : target), files);
        if (chosen is null)
            ModelException.ThrowIfAny(files.Diagnostics);
        return new(chosen!, file, files);
    }

    /// <summary>The errors of its files so far, in a bag for one call to add to.</summary>
    public DiagnosticBag Errors()
    {
        var errors = new DiagnosticBag();
        errors.AddRange(Files.Diagnostics.InOrder());
        return errors;
    }

    /// <summary>How a text that is saved in a folder imports the model; null if it is shipped, or has no file.</summary>
    public string? ImportFrom(string folder) =>
        !Files.IsOnDisk || ShippedFiles.Contains(File.Source.Path)
            ? null
            : Path.GetRelativePath(folder, File.Source.Path).Replace('\\', '/');

    private static string Hint(string target) =>
        System.IO.File.Exists($"{target}.epq") ? $"Did you mean '{target}.epq'?"
        : Directory.Exists(target) ? "It is a folder: name a .epq file in it."
        : Spelling.Suggest(target, ShippedFiles.ModelNames, "'epq list' shows the shipped models.");

    private static Declarations? Choose(FileSyntax file, string? name, SourceFiles files)
    {
        var open = file.Models.Where(model => !model.IsPrivate).ToList();
        var models =
            name is not null ? [.. file.Models.Where(model => model.Name.Name == name)]
            : open.Count > 0 ? open
            : file.Models;
        if (models is [var only])
            return files.Workspace.Declare(only);
        var checkedModels = file.Checks.Select(check => check.Model).DistinctBy(model => model.Name).ToList();
        if (models is [] && checkedModels.FindAll(model => name is null || model.Name == name) is [var named])
            return files.Workspace.Declare(named);

        ModelException.ThrowIfAny(files.Diagnostics);
        var known = file.Models.Select(model => model.Name).Concat(checkedModels).Select(model => model.Name).Distinct().ToList();
        var (path, list) = (file.Source.Path, string.Join(", ", known));
        throw new ModelException(
            known.Count == 0 ? $"'{path}' has no model. One starts with a line such as 'model Mine'."
            : name is null ? $"'{path}' has several models: {list}. Choose one with --model NAME."
            : $"'{path}' has no model '{name}'. {Spelling.Suggest(name, known, $"It has {list}.")}"
        );
    }
}
