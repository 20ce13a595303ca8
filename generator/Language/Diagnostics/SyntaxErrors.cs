namespace ImperfectEpq.Language;

/// <summary>EPQ001 to EPQ019: text that does not parse.</summary>
internal static class SyntaxErrors
{
    public static DiagnosticKind UnknownCharacter { get; } =
        new("EPQ001", "Unknown character", "The character '{0}' has no meaning here.", "{1}");

    public static DiagnosticKind UnclosedString { get; } =
        new(
            "EPQ002",
            "Unclosed quote",
            "This quoted text is not closed on its line.",
            "End it with \", and write \\\" for a quote inside it."
        );

    public static DiagnosticKind Expected { get; } = new("EPQ003", "Unexpected text", "Expected {0}, but found {1}.", "The form is: {2}");

    public static DiagnosticKind MissingOperator { get; } =
        new("EPQ004", "Missing operator", "There is no operator between '{0}' and '{1}'.", "To multiply, write '*' between them.");

    public static DiagnosticKind UnclosedBracket { get; } =
        new("EPQ005", "Unclosed bracket", "This '{0}' is not closed before {2}.", "Add the matching '{1}'.");

    public static DiagnosticKind UnopenedBracket { get; } =
        new("EPQ006", "Unopened bracket", "This '{0}' closes no bracket.", "Remove it, or add the opening bracket.");

    public static DiagnosticKind ReservedWord { get; } =
        new("EPQ007", "Reserved word", "'{0}' is a reserved word and cannot be a name.", "Choose another name, such as '{0}1'.");

    public static DiagnosticKind UnknownStatement { get; } =
        new(
            "EPQ008",
            "Unknown statement",
            "'{0}' does not start a statement.",
            "Write 'name = formula', or start the line with one of: {1}."
        );

    public static DiagnosticKind Misplaced { get; } =
        new("EPQ009", "Statement in the wrong section", "'{0}' belongs in a {1} section.", "Put it below a line such as '{1} Name'.");

    public static DiagnosticKind Unnamed { get; } = new("EPQ010", "Missing name", "This {0} needs a name.", "Give it one, as in: {1}");

    public static DiagnosticKind NotAnEquation { get; } =
        new(
            "EPQ011",
            "Not an equation",
            "'solve' needs an equation with one '=' here.",
            "Write 'left = right', with commas between equations."
        );

    public static DiagnosticKind OdeCondition { get; } =
        new(
            "EPQ012",
            "Condition on another function",
            "The equation defines '{0}', but this is a value of '{1}'.",
            "Write '{0}(time) = value'."
        );

    public static DiagnosticKind SplitNumber { get; } =
        new(
            "EPQ013",
            "Separator in a number",
            "'{0}' is not one number.",
            "Write numbers with a decimal point and no thousands separators."
        );

    public static DiagnosticKind NumberTooLarge { get; } =
        new(
            "EPQ014",
            "Number past the limit",
            "The number '{0}' is past the limit of {1} characters and exponents from -{2} to {2}.",
            "Round it, or change the units."
        );

    public static DiagnosticKind TooDeep { get; } =
        new("EPQ015", "Formula nested too deeply", "This formula has more than {0} {1}.", "Give its inner parts names of their own.");

    public static DiagnosticKind FileTooLarge { get; } =
        new("EPQ016", "File too large", "The file has more than {0} characters.", "Split it into files that 'import' one another.");

    public static DiagnosticKind StrayPrime { get; } =
        new(
            "EPQ017",
            "Prime outside an ode",
            "A prime can stand only on the left side of an 'ode'.",
            "Write diff(f, x) for a derivative, a plain name such as T1 for T', and double quotes around text."
        );
}
