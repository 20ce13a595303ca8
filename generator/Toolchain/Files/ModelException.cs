using ImperfectEpq.Language;

namespace ImperfectEpq;

/// <summary>A model, or something that was given with it, is refused. The message names the cause.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(IReadOnlyList<Diagnostic> errors)
        : base(string.Join('\n', errors)) => Diagnostics = ModelDiagnostic.Of(errors);

    internal ModelException(string message)
        : base(message) { }

    /// <summary>The errors that have a place in a file.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics { get; } = [];

    internal static void ThrowIfAny(DiagnosticBag errors)
    {
        if (errors.HasErrors)
            throw new ModelException(errors.InOrder());
    }

    /// <summary>That a file cannot be "read" or "written", and why.</summary>
    internal static ModelException OfFile(string path, string participle, Exception error) =>
        new(
            $"The file '{path}' cannot be {participle}: "
                + error switch
                {
                    _ when Directory.Exists(path) => "it is a folder.",
                    FileNotFoundException => "there is no such file.",
                    DirectoryNotFoundException => "its folder does not exist.",
                    UnauthorizedAccessException => "permission is denied.",
                    PathTooLongException => "its name is too long.",
                    ArgumentException => "that is not a file's name.",
                    _ => error.Message.Split(" : '")[0].TrimEnd('.') + ".",
                }
        );
}
