using ClosedXML.Excel;

namespace ImperfectEpq.Tests;

/// <summary>Workbooks are opened with ClosedXML, which shares no code with what writes them.</summary>
public sealed class WorkbookOutputTests : IDisposable
{
    private readonly Scratch _files = Lots.Folder();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void NumbersAreNumbersAndTextIsText()
    {
        _files.Write("items.csv", "item,code,price,K\n=1+1,007,12.5,200\n\" <a> & \a\",1E5,4000123456789017,none\n");
        using var book = Written("solve ~/lots.epq --data ~/items.csv --set h=1", code: 1);
        var sheet = book.Worksheet("Results");
        Assert.Equal(["item", "code", "price", "K", "status", "Q", "cost", "large", "active", "reason"], Row(sheet, 1, 10));
        Assert.Equal(["=1+1", "007", 12.5, 200, "optimal"], Row(sheet, 2, 5));
        Assert.Equal([@" <a> & \u0007", "1E5", "4000123456789017", "none", "invalid", Blank.Value], Row(sheet, 3, 6));
        Assert.Equal(200, sheet.Cell("F2").GetDouble(), 1e-6);
        Assert.Equal(true, sheet.Cell("H2").Value);
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
        Assert.Equal(1, sheet.SheetView.SplitRow);

        var settings = book.Worksheet("Settings")
            .RowsUsed()
            .ToDictionary(row => row.Cell(1).GetText(), row => (row.Cell(2).Value, row.Cell(3).GetText()));
        Assert.Equal("Lots", settings["model"].Value);
        Assert.Equal(("h=1", "setting"), settings["set"]);
        Assert.Equal((100, "default"), settings["D"]);
        Assert.Equal((1, "set"), settings["h"]);
        Assert.Equal((50, "the column 'K', or else this default value"), settings["K"]);
    }

    [Fact]
    public void AWorkbookReadsBackWithItsTexts()
    {
        _files.Write("items.csv", "item,K\n_x0041_ 六角,200\n");
        _files.Run("solve ~/lots.epq --data ~/items.csv -o ~/out.xlsx").Exits(0);
        Assert.Equal(
            "item,Q\n_x0041_ 六角,200\n",
            _files.Run("solve ~/lots.epq --data ~/out.xlsx --columns item,Q:0 --format csv").Exits(0).Out
        );
    }

    [Fact]
    public void SweepsSingleSolvesAndSensitivitiesAreWorkbooksToo()
    {
        using var sweep = Written("sweep ~/lots.epq --vary K=1:150:1 --columns K,Q:1");
        Assert.Equal([150, 173.2], Row(sweep.Worksheet(1), 151, 2));
        using var single = Written("solve ~/lots.epq --fix Q=50");
        Assert.Equal(["optimal", 50, 125], Row(single.Worksheet(1), 2, 3));
        using var effects = Written("sensitivity ~/lots.epq");
        Assert.Equal(0.5, effects.Worksheet(1).RowsUsed().Single(row => row.Cell(1).GetText() == "K").Cell(4).GetDouble(), 1e-9);
        Assert.Equal(["Results", "Settings"], effects.Worksheets.Select(sheet => sheet.Name));
    }

    [Fact]
    public void MoreRowsThanASheetHoldsAreRefusedBeforeAnyIsSolved()
    {
        var data = new DataFile(_files.Write("items.csv", "K\n" + string.Concat(Enumerable.Repeat("1\n", 1_048_576))));
        var destination = new Destination(_files.PathOf("out.xlsx"), OutputFormat.Xlsx)
        {
            OnProgress = (_, _) => Assert.Fail("It started to solve."),
        };
        var refusal = Assert.Throws<ModelException>(() => (Study.Load(_files.PathOf("lots.epq")) with { Data = data }).Solve(destination));
        Assert.StartsWith("A sheet holds 1048575 rows", refusal.Message);
    }

    private static IEnumerable<XLCellValue> Row(IXLWorksheet sheet, int row, int count) =>
        Enumerable.Range(1, count).Select(column => sheet.Cell(row, column).Value);

    private XLWorkbook Written(string command, int code = 0)
    {
        _files.Run($"{command} -o ~/out.xlsx").Exits(code);
        return new(new MemoryStream(File.ReadAllBytes(_files.PathOf("out.xlsx"))));
    }
}
