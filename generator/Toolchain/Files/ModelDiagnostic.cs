using ImperfectEpq.Language;

namespace ImperfectEpq;

/// <summary>An error in a model's file: the place, the cause and a fix to try.</summary>
public sealed class ModelDiagnostic
{
    private readonly Diagnostic _error;

    internal ModelDiagnostic(Diagnostic error) => _error = error;

    /// <summary>The kind of error, such as EPQ020.</summary>
    public string Id => _error.Kind.Id;

    /// <summary>The file.</summary>
    public string Path => _error.Location.File.Path;

    /// <summary>The line, counted from one.</summary>
    public int Line => _error.Location.Line;

    /// <summary>The column, counted from one.</summary>
    public int Column => _error.Location.Column;

    /// <summary>How many characters are at fault.</summary>
    public int Length => _error.Location.Length;

    /// <summary>What is wrong, as a sentence.</summary>
    public string Message => _error.Message;

    /// <summary>What to try, as a sentence.</summary>
    public string Fix => _error.Fix;

    /// <summary>All of it on one line, as a compiler would write it.</summary>
    public override string ToString() => _error.ToString();

    internal static IReadOnlyList<ModelDiagnostic> Of(IEnumerable<Diagnostic> errors) =>
        [.. errors.Select(error => new ModelDiagnostic(error))];
}
