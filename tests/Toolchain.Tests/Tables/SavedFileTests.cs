using System.Runtime.CompilerServices;
using System.Text;
using ImperfectEpq.Language;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Tests.Tables;

public class SavedFileTests
{
    private const string Pitfalls = "pitfalls.xlsx";

    public static TheoryData<string> FormsOfOneTable =>
        [.. Directory.GetFiles(PathOf("")).Select(file => Path.GetFileName(file)).Where(name => name != Pitfalls).Order()];

    [Theory]
    [MemberData(nameof(FormsOfOneTable))]
    public void EveryFormGivesTheSameTable(string name)
    {
        var table = Open(name);
        Assert.Equal([null, "a", "K", "beta1"], table.Columns.Select(column => column.Name));
        Assert.Equal("item", table.Columns[0].Header);
        Assert.Equal("Café 50000 1250.5 0.012 / Bolt 1200 - 0.25", TableReading.Outline(table));
        Assert.Equal(2, table.RowCount);
    }

    [Theory]
    [InlineData("clean.csv", 2, 3, "")]
    [InlineData("cr.csv", 2, 3, "")]
    [InlineData("sep-line.csv", 3, 4, "")]
    [InlineData("empty-rows.csv", 5, 7, "")]
    [InlineData("windows-1252.csv", 2, 3, "The file is not UTF-8, and was read as Windows-1252.")]
    [InlineData("title.csv", 5, 6, "Rows 1 ('Items for 2024') and 2 ('Plant') were skipped as text above the header.")]
    [InlineData(
        "workbook-formatted.xlsx",
        5,
        8,
        "Of the 2 sheets, only 'Items' was read. Row 2 ('Items for 2024') was skipped as text above the header."
    )]
    public void KeepsRealRowNumbersAndSaysWhatItChose(string name, int first, int second, string notes)
    {
        var table = Open(name);
        Assert.Equal([first, second], table.Rows().Select(row => row.Line));
        Assert.Equal(notes, string.Join(" ", table.Notes));
    }

    [Fact]
    public void NoCellOfASheetSilentlyTakesTheDefault()
    {
        var table = Open(Pitfalls);
        Assert.Equal(["item", "K", "column 3", "column 4"], table.Columns.Select(column => column.Header));
        string[] expected =
        [
            "unsaved EPQ109",
            "no value EPQ109",
            "error EPQ105",
            "date EPQ105",
            "merged 1.234",
            "below 1.234",
            "truth 1  remark",
            "text EPQ106",
            "wide 7 7",
        ];
        Assert.Equal(expected, TableReading.Outline(table).Split('/', StringSplitOptions.TrimEntries));
        Assert.Equal(
            [(3, 2), (4, 2), (5, 2), (7, 2), (11, 2)],
            TableReading.Errors(table).Select(e => (e.Location.Line, e.Location.Column))
        );
    }

    [Theory]
    [InlineData("missing.csv", "there is no such file")]
    [InlineData("", "it is a folder")]
    public void NamesWhatIsWrongWithAPath(string name, string cause)
    {
        var diagnostics = new DiagnosticBag();
        Assert.Null(TableFile.Open(PathOf(name), TableReading.Names, diagnostics));
        Assert.Equal($"The table cannot be read: {cause}.", Assert.Single(diagnostics.InOrder()).Message);
    }

    [Fact]
    public void RefusesACutWorkbookAndAnOldOne()
    {
        byte[][] files = [File.ReadAllBytes(PathOf("workbook.xlsx"))[..500], [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1]];
        Assert.All(
            files,
            bytes =>
            {
                var diagnostics = new DiagnosticBag();
                Assert.Null(TableReading.Open(bytes, diagnostics));
                Assert.Equal("EPQ100", Assert.Single(diagnostics.InOrder()).Kind.Id);
            }
        );
    }

    [Fact]
    public void MutatedFilesGiveRowsOrOneLineErrorsAndNeverThrow()
    {
        var samples = Directory
            .GetFiles(PathOf(""), "*.csv")
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes)
            .Select(SourceText.Decode)
            .ToList();
        var random = new Random(1);
        var withErrors = 0;
        for (var round = 0; round < 1500; round++)
        {
            var diagnostics = new DiagnosticBag();
            var table = TableReading.Open(Encoding.UTF8.GetBytes(TextMutator.Mutate(samples[round % samples.Count], random)), diagnostics);
            Assert.Equal(table is null, diagnostics.HasErrors);
            Assert.Equal(table?.RowCount, table?.Rows().Count());
            var errors = table is null ? diagnostics.InOrder() : [.. TableReading.Errors(table)];
            withErrors += errors.Count > 0 ? 1 : 0;
            Assert.All(
                errors,
                error =>
                {
                    // Text can always be read, so this error would be a fault of ours in disguise.
                    Assert.NotEqual(TableErrors.Unreadable, error.Kind);
                    Assert.DoesNotContain(error.ToString(), char.IsControl);
                    Assert.InRange(error.Location.Column, 1, error.Location.File.LineText(error.Location.Line).Length + 1);
                }
            );
        }

        Assert.InRange(withErrors, 250, 1450);
    }

    private static TableFile Open(string name)
    {
        var diagnostics = new DiagnosticBag();
        var table = TableFile.Open(PathOf(name), TableReading.Names, diagnostics);
        Assert.Empty(diagnostics.InOrder());
        return table!;
    }

    private static string PathOf(string name, [CallerFilePath] string thisFile = "") =>
        Path.Combine(Path.GetDirectoryName(thisFile)!, "SavedFiles", name);
}
