namespace ImperfectEpq.Language;

/// <summary>
/// EPQ100 to EPQ119: data files and printed tables that cannot be read. An error in a row starts with its row and column.
/// </summary>
internal static class TableErrors
{
    public static DiagnosticKind Unreadable { get; } =
        new(
            "EPQ100",
            "Unreadable table",
            "The table cannot be read: {0}.",
            "Check the path, and that the file is whole and saved as CSV, xlsx, xls or ods."
        );

    public static DiagnosticKind NoHeader { get; } =
        new(
            "EPQ101",
            "Table without a header",
            "The table has no row of column names.",
            "Start it with a row of the model's names, such as: item,K,h"
        );

    public static DiagnosticKind AmbiguousHeader { get; } =
        new(
            "EPQ102",
            "Ambiguous column name",
            "The column '{0}' could mean {1}, which differ only in letter case or underscores.",
            "Spell it exactly as the model does."
        );

    public static DiagnosticKind DuplicateColumn { get; } =
        new("EPQ103", "Two columns for one name", "{5}s {0} ('{1}') and {2} ('{3}') both give '{4}'.", "Remove or rename one of them.");

    public static DiagnosticKind RaggedRow { get; } =
        new(
            "EPQ104",
            "Row of the wrong length",
            "Row {0} has {1}, but the header has {2}.",
            "Give each column one cell, which may be empty, and put quotes around a cell that holds a '{3}'."
        );

    public static DiagnosticKind NotANumber { get; } =
        new("EPQ105", "Cell is not a number", "Row {0}, column '{1}': '{2}' is not a number.", "Write a number, or leave the cell empty.");

    public static DiagnosticKind AmbiguousNumber { get; } =
        new(
            "EPQ106",
            "Ambiguous number",
            "Row {0}, column '{1}': '{2}' is ambiguous: its '{3}' may be a decimal mark or a thousands separator, and {4}.",
            "Say which with --decimal point or --decimal comma, or save the file comma-separated, with plain numbers such as 1234.5."
        );

    public static DiagnosticKind OtherDecimalMark { get; } =
        new(
            "EPQ107",
            "Number in another format",
            "Row {0}, column '{1}': '{2}' does not fit the decimal {3} that {4}.",
            "Write all the file's numbers with one decimal mark."
        );

    public static DiagnosticKind NumberOutOfRange { get; } =
        new(
            "EPQ108",
            "Number out of range",
            "Row {0}, column '{1}': '{2}' is too large, too small or too long.",
            "Round it, or change the units."
        );

    public static DiagnosticKind Formula { get; } =
        new(
            "EPQ109",
            "Formula without a value",
            "Row {0}, column '{1}': the file holds the formula '{2}' but not its value.",
            "Open the file in a spreadsheet and save it again."
        );

    public static DiagnosticKind SecondTable { get; } =
        new(
            "EPQ110",
            "Second table",
            "Row {0} starts a second table, whose header or units differ from those in row {1}.",
            "Give each table its own file or sheet, and write each constant as a name and its value in one row."
        );

    public static DiagnosticKind ItemsInColumns { get; } =
        new(
            "EPQ111",
            "Items in columns",
            "The table has its items in columns: the names run down column {0}, with {1} columns of numbers beside them.",
            "Transpose it, so that each item is a row under a header of names."
        );

    public static DiagnosticKind NoSuchColumn { get; } = new("EPQ112", "No such column", "The table has no column '{0}' to map.", "{1}");

    public static DiagnosticKind UnclearScale { get; } =
        new(
            "EPQ113",
            "Unclear unit",
            "The unit of {0} may scale its numbers, but does not show how.",
            "Write a unit such as (thousands) or (%), or take the numbers as they stand with --map \"{1}={2}\"."
        );

    public static DiagnosticKind UnclearConstant { get; } =
        new(
            "EPQ114",
            "Unclear constant",
            "Row {0}: the constant '{1}' {2}.",
            "Write it as a name and one number, in a row of its own above the table."
        );

    public static DiagnosticKind NoSuchSheet { get; } = new("EPQ115", "No such sheet", "The file has no sheet '{0}'.", "{1}");

    public static DiagnosticKind WrongEncoding { get; } =
        new("EPQ116", "Wrong encoding", "{0}.", "Name the one that it was saved in, such as utf-8, shift_jis or windows-1251.");
}
