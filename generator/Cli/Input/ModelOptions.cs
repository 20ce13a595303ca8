using System.CommandLine;
using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

/// <summary>A model that has been found but not yet bound. The errors of its files so far are in <paramref name="Files"/>.</summary>
/// <param name="Declarations">The model.</param>
/// <param name="File">The file that was named, or the shipped model's own.</param>
/// <param name="Files">The workspace that holds it.</param>
internal sealed record ChosenModel(Declarations Declarations, FileSyntax File, SourceFiles Files);

/// <summary>The MODEL argument and <c>--model</c>.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> _model = new("MODEL") { Description = "A shipped model's name, or a .epq file." };
    private readonly Option<string> _name = new("--model")
    {
        Description = "The model to use, where the file has several.",
        HelpName = "NAME",
    };

    public ModelOptions(Command command, bool isOptional = false)
    {
        _model.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(_model);
        command.Add(_name);
    }

    public bool IsGiven(Invocation invocation) => invocation.Get(_model) is not null || invocation.Get(_name) is not null;

    public ChosenModel Read(Invocation invocation)
    {
        var name = invocation.Get(_name) is { } written ? Names.Plain(written) : null;
        var target = invocation.Get(_model) ?? name!;
        var shipped = ShippedFiles.PathOfModel(target);
        if (shipped is null && !File.Exists(target) && target.IndexOfAny(['.', '/', '\\']) < 0)
            throw new BadInputException($"'{target}' is neither a shipped model nor a file. {Hint(target)}");

        var files = new SourceFiles(invocation.Inputs);
        var file = Invocation.Load(files, shipped ?? target);
        var chosen = Choose(file, name ?? (shipped is null ? null : target), files);
        if (chosen is null)
            BadInputException.ThrowIfAny(files.Diagnostics);
        return new(chosen!, file, files);
    }

    private static string Hint(string target) =>
        File.Exists($"{target}.epq") ? $"Did you mean '{target}.epq'?"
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

        BadInputException.ThrowIfAny(files.Diagnostics);
        var known = file.Models.Select(model => model.Name).Concat(checkedModels).Select(model => model.Name).Distinct().ToList();
        var (path, list) = (file.Source.Path, string.Join(", ", known));
        throw new BadInputException(
            known.Count == 0 ? $"'{path}' has no model. One starts with a line such as 'model Mine'."
            : name is null ? $"'{path}' has several models: {list}. Choose one with --model NAME."
            : $"'{path}' has no model '{name}'. {Spelling.Suggest(name, known, $"It has {list}.")}"
        );
    }
}
