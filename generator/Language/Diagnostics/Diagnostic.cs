using System.Globalization;

namespace ImperfectEpq.Language;

/// <summary>One entry of the catalogue. The message and the fix are format strings over the same arguments.</summary>
internal sealed record DiagnosticKind(string Id, string Title, string Message, string Fix)
{
    /// <summary>Whether it says that a well-formed formula has no value, or none that can be found.</summary>
    public bool IsAboutValue { get; init; }

    public Diagnostic At(Location location, params object[] arguments) =>
        new(
            this,
            location.Written,
            string.Format(CultureInfo.InvariantCulture, Message, arguments),
            string.Format(CultureInfo.InvariantCulture, Fix, arguments)
        );
}

/// <summary>An error in a user's file: the place, the cause and a fix to try.</summary>
internal sealed record Diagnostic(DiagnosticKind Kind, Location Location, string Message, string Fix)
{
    /// <summary>The message as a part of a sentence.</summary>
    public string Clause => char.ToLowerInvariant(Message[0]) + Message.Substring(1).TrimEnd('.');

    public override string ToString() => $"{Location}: error {Kind.Id}: {Message} {Fix}";
}

/// <summary>Abandons the statement in hand. Whoever catches it records the diagnostic and goes on with the next one.</summary>
internal sealed class DiagnosticException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
