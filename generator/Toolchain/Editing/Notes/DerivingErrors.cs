using System.Collections.Concurrent;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>
/// The errors of deriving a model. They are remembered by the model's text, because most edits are to a check or a variant below it,
/// and deriving the models of one audit takes some tenths of a second.
/// </summary>
internal static class DerivingErrors
{
    private const int MostRemembered = 64;
    private const int LongestKey = 200_000;

    private static readonly ConcurrentDictionary<string, IReadOnlyList<Diagnostic>> Remembered = [];

    public static IReadOnlyList<Diagnostic> Of(Declarations model)
    {
        var key = string.Concat(model.Lineage.Select(own => KeyOf(own.Syntax)));
        if (Remembered.TryGetValue(key, out var known))
            return known;
        var errors = new DiagnosticBag();
        _ = model.HasSets ? (object?)IndexedModel.Compile(model, errors) : ModelBinder.Bind(model, errors);
        if (Remembered.Count >= MostRemembered)
            Remembered.Clear();
        return key.Length > LongestKey ? errors.InOrder() : Remembered[key] = errors.InOrder();
    }

    // The text from the start of the file fixes the errors' places too. It counts both as written and with its LaTeX read.
    private static string KeyOf(ModelSyntax model)
    {
        var end = model.Statements.Select(own => own.Location).Append(model.Name.Location).MaxBy(own => own.End);
        string[] parts = [end.File.Path, end.File.Text[..end.End], end.Written.File.Text[..end.Written.End], $"{model.Statements.Count}"];
        return string.Concat(parts.Select(part => $"{part.Length}:{part}"));
    }
}
