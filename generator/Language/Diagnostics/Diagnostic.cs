using System.Globalization;

namespace ImperfectEpq.Language;

/// <summary>One entry of the catalogue. The message and the fix are format strings over the same arguments.</summary>
internal sealed record DiagnosticKind(string Id, string Title, string Message, string Fix)
{
    public Diagnostic At(Location location, params object[] arguments) =>
        new(
            this,
            location,
            string.Format(CultureInfo.InvariantCulture, Message, arguments),
            string.Format(CultureInfo.InvariantCulture, Fix, arguments)
        );
}

/// <summary>An error in a user's file: the place, the cause and a fix to try.</summary>
internal sealed record Diagnostic(DiagnosticKind Kind, Location Location, string Message, string Fix)
{
    public override string ToString() => $"{Location}: error {Kind.Id}: {Message} {Fix}";
}

/// <summary>Abandons the statement in hand. Whoever catches it records the diagnostic and goes on with the next one.</summary>
internal sealed class DiagnosticException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
