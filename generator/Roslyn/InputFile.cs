using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Roslyn;

/// <summary>A model file, with what others need to know of it. Its text is null when the compiler could not read it.</summary>
internal sealed record InputFile(string Path, string? Text, EquatableList<string> Imports, EquatableList<string> Classes)
{
    public string Key { get; } = RelativePath.Normalise(Path);

    public static InputFile Of(string path, string? text)
    {
        var syntax = LargeStack.Run(() => Parser.ParseFile(new(path, text ?? ""), new()));
        return new(
            path,
            text,
            new(syntax.Imports.Select(import => RelativePath.Resolve(path, import.Path))),
            new(syntax.Models.Where(model => !model.IsPrivate).Select(model => model.Name.Name))
        );
    }
}
