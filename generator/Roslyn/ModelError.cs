using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace ImperfectEpq.Roslyn;

/// <summary>An error in a model file, as a value that the pipeline can compare.</summary>
internal sealed record ModelError(string Id, string Title, string Message, string Path, TextSpan Span, LinePositionSpan Lines)
{
    public static ModelError Of(Language.Diagnostic diagnostic)
    {
        var (file, start, length) = diagnostic.Location;
        return new(
            diagnostic.Kind.Id,
            diagnostic.Kind.Title,
            $"{diagnostic.Message} {diagnostic.Fix}",
            file.Path,
            new(start, length),
            new(At(start), At(start + length))
        );

        LinePosition At(int offset) => file.PositionOf(offset) is var (line, column) ? new(line - 1, column - 1) : default;
    }

    public Diagnostic ToDiagnostic() =>
        Diagnostic.Create(
            new DiagnosticDescriptor(Id, Title, "{0}", "ImperfectEpq", DiagnosticSeverity.Error, isEnabledByDefault: true),
            Location.Create(Path, Span, Lines),
            Message
        );
}
