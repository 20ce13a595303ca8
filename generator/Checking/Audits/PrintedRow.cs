using ImperfectEpq.Language;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Checking;

/// <summary>A printed number under one of the model's names.</summary>
internal sealed record PrintedCell(Location Location, string Name, string Text, PrintedNumber Number)
{
    public static PrintedCell Of(PrintedSyntax printed) =>
        new(printed.Location, printed.Name.Name, printed.Text!, PrintedNumber.Parse(printed.Text!));

    public override string ToString() => $"{Name} = {Text}";
}

/// <summary>An example, which has no title, or a row of a table: the numbers that are read, and those that are compared.</summary>
internal sealed record PrintedRow(string? Title, IReadOnlyList<PrintedCell> Inputs, IReadOnlyList<PrintedCell> Compared)
{
    /// <summary>Words that place something in this row, to follow its name.</summary>
    public string Place => Title is null ? "" : $" at {Title}";

    public IEnumerable<PrintedCell> Cells => Inputs.Concat(Compared);
}

/// <summary>A printed row, and the value of each compared name at the optimum for its inputs.</summary>
internal sealed record SolvedRow(PrintedRow Printed, IReadOnlyDictionary<string, Computed> Values)
{
    public NumberResult Compare(PrintedCell cell) => PrintedPrecision.Compare(Printed, cell, Values[cell.Name]);
}
