namespace ImperfectEpq.Language;

/// <summary>EPQ140 to EPQ149: sets, their members and what they index.</summary>
internal static class SetErrors
{
    public static DiagnosticKind NotASet { get; } = new("EPQ140", "Not a set", "'{0}' is not a set.", "{1}");

    public static DiagnosticKind NotIndexed { get; } =
        new("EPQ141", "Not indexed", "'{0}' is not declared with an index.", "To multiply, write '{0}*(...)'.");

    public static DiagnosticKind Subscripts { get; } = new("EPQ142", "Wrong subscripts", "{0}", "{1}");

    public static DiagnosticKind Members { get; } = new("EPQ143", "Members or their values refused", "{0}.", "{1}");

    public static DiagnosticKind Unsupported { get; } =
        new("EPQ144", "Not possible over a set", "This cannot be done for a set of this size, because {0}.", "{1}");

    public static DiagnosticKind NoClass { get; } =
        new(
            "EPQ145",
            "No class for these sets",
            "'{0}' cannot be compiled once for any members, because {1}.",
            "Restate that part, or make it a 'private model' and solve it with epq or ModelFile, which write out a few members."
        );
}
