using System.Text;
using ImperfectEpq.Language;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Tests.Tables;

/// <summary>Reads tables for a made-up model, and prints what came out on one line.</summary>
internal static class TableReading
{
    public static TableNames Names { get; } = new(["r", "Q", "q"], ["a", "K", "h", "R", "beta1", "lambdaU", "CT", "Ct"]);

    public static TableFile? Open(byte[] bytes, DiagnosticBag diagnostics, DecimalMark? mark = null) =>
        TableFile.Open("t.csv", () => new MemoryStream(bytes), Names, diagnostics, new() { Mark = mark });

    public static TableFile Open(string text, DecimalMark? mark = null)
    {
        var diagnostics = new DiagnosticBag();
        var table = Open(Encoding.UTF8.GetBytes(text), diagnostics, mark);
        Assert.Empty(diagnostics.InOrder());
        return table!;
    }

    /// <summary>The rows, with each wanted cell as its value, "-" or its error's id, and any other as its text.</summary>
    public static string Outline(TableFile table) =>
        string.Join(
            " / ",
            table
                .Rows()
                .Select(row =>
                    row.Error?.Kind.Id
                    ?? string.Join(" ", table.Columns.Select(column => column.IsWanted ? Number(row, column) : row.Text(column)))
                )
        );

    public static IEnumerable<Diagnostic> Errors(TableFile table) =>
        (
            from row in table.Rows()
            from column in table.Columns
            where column.IsWanted
            select row.TryReadExact(column, out _, out var error) ? null : error
        )
            .OfType<Diagnostic>()
            .Distinct();

    private static string Number(TableRow row, TableColumn column) =>
        row.TryReadDouble(column, out var value, out var error)
            ? value is null
                ? "-"
                : FormattableString.Invariant($"{value}")
            : error.Kind.Id;
}
