using ImperfectEpq.Language;

namespace ImperfectEpq;

/// <summary>A model has errors, or is too large to work with.</summary>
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
}
