namespace ImperfectEpq.Language;

/// <summary>EPQ085 to EPQ099: examples, tables and errata that cannot be checked.</summary>
internal static class AuditErrors
{
    public static DiagnosticKind DuplicateLabel { get; } =
        new("EPQ085", "Label used twice", "The label \"{0}\" is already used on line {1}.", "Give each item a label of its own.");

    public static DiagnosticKind NotComparable { get; } =
        new("EPQ086", "Nothing to compare with", "A printed number cannot be compared with '{0}': {1}.", "{2}");

    public static DiagnosticKind NoPrintedNumbers { get; } =
        new(
            "EPQ087",
            "No printed numbers",
            "\"{0}\" has no number that can be compared.",
            "Name a decision, the objective, an output or a definition, and give it a number."
        );

    public static DiagnosticKind NotAConstraint { get; } =
        new("EPQ088", "Not a constraint", "'{0}' is not a constraint of this model.", "{1}");

    public static DiagnosticKind BadGrid { get; } =
        new(
            "EPQ089",
            "Grid that cannot be listed",
            "The range '{0}' {1}.",
            "Write from:to:step, with a step that leads from the first end to the second."
        );

    public static DiagnosticKind MisplacedClause { get; } = new("EPQ090", "Clause out of place", "'{0}' does not apply to {1}.", "{2}");

    public static DiagnosticKind SetTwice { get; } =
        new("EPQ091", "Set twice", "'{0}' is given a value more than once here.", "Remove one of the two.");

    public static DiagnosticKind GivenWithoutColumn { get; } =
        new("EPQ092", "Given decision not printed", "'{0}' is given, but no printed column names it.", "Add the column, or use 'fix'.");

    public static DiagnosticKind WrongCorrection { get; } =
        new("EPQ093", "Correction of the wrong form", "\"{0}\" is {1}, and this does not correct one.", "After the colon, write {2}.");

    public static DiagnosticKind SecondErratum { get; } =
        new(
            "EPQ094",
            "Two errata for one fault",
            "The erratum on line {0} already marks {1}.",
            "Merge the two, or narrow one with 'at' or a list of columns."
        );

    public static DiagnosticKind RowCondition { get; } =
        new("EPQ095", "Rows cannot be picked", "'{0}' is not a condition on the printed columns.", "Use numbers and these columns: {1}.");
}
