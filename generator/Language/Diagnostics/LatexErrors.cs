namespace ImperfectEpq.Language;

/// <summary>EPQ180 to EPQ189: formulas in LaTeX, and manuscripts.</summary>
internal static class LatexErrors
{
    public const string AddBrackets = "Add brackets to show which is meant.";
    public const string PairBrackets = "Check that each bracket and brace has its partner.";
    public const string MarkEvaluated = @"Write \left. and \right| around what is meant.";
    public const string WritePlainly = "Write this part plainly, outside the $ signs.";

    private const int MostReadings = 4;

    public static DiagnosticKind UnreadableFormula { get; } =
        new("EPQ180", "LaTeX that cannot be read", "'{0}' cannot be read: {1}.", "{2}");

    public static DiagnosticKind AmbiguousFormula { get; } = new("EPQ181", "Ambiguous formula", "'{0}' can be read as {1}.", "{2}");

    public static DiagnosticKind UnknownSymbol { get; } =
        new(
            "EPQ182",
            "Unknown symbol",
            "The symbol '{0}' is none of the model's names.",
            "Say what it stands for, as in: notation \"{0}\" = {1}"
        );

    public static DiagnosticKind ManuscriptTooLarge { get; } =
        new("EPQ183", "Manuscript too large", "The manuscript cannot be imported: {0}.", "{1}");

    public static DiagnosticException Unreadable(Location place, string cause, string fix) =>
        new(UnreadableFormula.At(place, UserText.Excerpt(place.Text), cause, fix));

    public static DiagnosticException Ambiguous(Location place, IEnumerable<string> readings, string fix) =>
        new(
            AmbiguousFormula.At(
                place,
                UserText.Excerpt(place.Text),
                string.Join(", or as ", readings.Take(MostReadings).Select(UserText.Escape)),
                fix
            )
        );
}
