using ImperfectEpq.Analysis;

namespace ImperfectEpq.Reporting;

internal enum CellKind
{
    Text,

    /// <summary>A name from a model, which LaTeX sets as mathematics.</summary>
    Name,

    /// <summary>A number, or text that spells one.</summary>
    Number,
    Truth,
}

/// <summary>One value to show. People see a number rounded; CSV and JSON have all of it, and nothing where it does not exist.</summary>
internal readonly record struct Cell(CellKind Kind, string? Text, double Number = double.NaN, int SignificantDigits = 0)
{
    public Tone Tone { get; init; }

    public bool IsMissing => Text is null && !double.IsFinite(Number);

    /// <summary>Not yet escaped.</summary>
    public string Shown =>
        Text
        ?? (
            IsMissing ? "-"
            : SignificantDigits > 0 ? Digits.Significant(Number, SignificantDigits)
            : Digits.Exact(Number)
        );

    /// <summary>A number with so many decimal places, if any are asked for.</summary>
    public Cell Rounded(int? places) =>
        places is { } wanted && Kind == CellKind.Number && !IsMissing ? this with { Text = Digits.Decimals(Number, wanted) } : this;

    public static implicit operator Cell(string? text) => new(CellKind.Text, text ?? "");

    public static Cell Name(string name) => new(CellKind.Name, name);

    public static Cell Of(double value, int digits = Digits.Usual) => new(CellKind.Number, null, value, digits);

    /// <summary>A whole number, or one that the user gave, which is never rounded or padded.</summary>
    public static Cell Exact(double value) => Of(value, 0);

    public static Cell Of(bool value) => new(CellKind.Truth, value ? "true" : "false", value ? 1 : 0);
}

/// <summary>A name with its value and what it means.</summary>
internal sealed record NamedValue(string Name, Cell Value, string? Description);
