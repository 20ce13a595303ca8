using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace ImperfectEpq.Tests;

public sealed class FileKindTests : IDisposable
{
    private const string Flange = "D=4800 K=35 h=1.5",
        Gasket = "D=1250 K=80 h=0.4",
        Spindle = "D=360 K=120 h=7.25";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("odd-parts.xlsx", Gasket)]
    [InlineData("far-cell.xlsx", Gasket)]
    [InlineData("open-document.ods", Gasket)]
    [InlineData("asian-date.xlsx", "!")]
    public void AWorkbookGivesItsItems(string name, string second) =>
        Assert.Equal($"{Flange} / {second} / {Spindle}", Plan.Of(new DataFile(Saved(name))).Items);

    [Theory]
    [InlineData("pitfalls.xls")]
    [InlineData("pitfalls.ods")]
    public void NoCellOfAnOldOrOpenWorkbookIsMisread(string name)
    {
        var plan = Plan.Of(new DataFile(Saved(name)));
        Assert.Equal("D=1.234 beta=0.05 / beta=0.05 / ! / ! / D=7 / D=7", plan.Items);
        Assert.Equal("Café  au lait", plan.Rows[0].Cells["item"]);
        Assert.Equal(["#DIV/0!", "2024-01-05"], plan.Rows[2..4].Select(row => row.Cells["D"]));
        Assert.Equal("D=999", Plan.Of(new DataFile(Saved(name)) { Sheet = "old" }).Items);
        Assert.Contains(
            "no sheet 'New'. It has 'Old' and 'Items'.",
            Plan.Refusal(() => Plan.Of(new DataFile(Saved(name)) { Sheet = "New" }))
        );
    }

    [Fact]
    public void LongIdsKeepEveryDigit()
    {
        var path = Edited("long-ids.xlsx", text => text.Replace("4000123456789018", "12345678901234567891", StringComparison.Ordinal));
        Assert.Equal(
            ["4000123456789017", "12345678901234567891", "8912345678901234"],
            Plan.Of(new DataFile(path)).Rows.Select(row => row.Cells["id"])
        );
    }

    [Fact]
    public void ASheetsMergesAndPercentagesAreUnderstood()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Read me").Cell("A1").Value = "Nothing here";
        var sheet = book.AddWorksheet("Items");
        sheet
            .Cell("A1")
            .InsertData(
                new object?[][]
                {
                    ["item", "Costs", null, "beta (%)"],
                    [null, "K", "h"],
                    ["Castings"],
                    ["a", 1, 3, 0.05],
                    ["b", 4, 5, 5],
                    ["c"],
                }
            );
        Array.ForEach(["A1:A2", "B1:C1", "D1:D2", "A3:D3"], range => sheet.Range(range).Merge());
        (sheet.Cell("D4").Style.NumberFormat.Format, sheet.Cell("D5").Style.NumberFormat.Format) = ("0.0%", "0\"%\"");
        book.SaveAs(_files.PathOf("plan.xlsx"));

        var plan = Plan.Of(new DataFile(_files.PathOf("plan.xlsx")));
        Assert.Equal("K=1 h=3 beta=0.05 / K=4 h=5 beta=0.05 / -", plan.Items);
        Assert.Contains("only 'Items' was read", plan.Notes);
        Assert.Contains("Row 3 ('Castings') was skipped as a heading.", plan.Notes);
    }

    [Theory]
    [InlineData("#,##0,", "D=12000")]
    [InlineData("0.0,\"k\"", "D=12000")]
    [InlineData("#,##0", "D=12000000")]
    [InlineData("0\"0, or so\"", "D=12000000")]
    public void ANumberThatItsFormatShowsInThousandsIsNotScaledAgain(string format, string expected)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Items");
        sheet.Cell("A1").Value = "D ('000)";
        sheet.Cell("A2").SetValue(12000).Style.NumberFormat.Format = format;
        book.SaveAs(_files.PathOf("plan.xlsx"));
        Assert.Equal(expected, Plan.Of(new DataFile(_files.PathOf("plan.xlsx"))).Items);
    }

    [Theory]
    [InlineData("B1:C1", "D=3 K=1000 h=4000")]
    [InlineData("A1:D1", "D=3 K=1 h=4")]
    public void AMergedScaleAppliesToItsGroupUnlessItIsTheTitle(string range, string expected)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Items");
        sheet.Range(range).Merge().FirstCell().Value = "Kosten (Tsd. €)";
        sheet.Cell("A2").InsertData(new object[][] { ["item", "K", "h", "D"], ["a", 1, 4, 3] });
        book.SaveAs(_files.PathOf("plan.xlsx"));
        Assert.Equal(expected, Plan.Of(new DataFile(_files.PathOf("plan.xlsx"))).Items);
    }

    [Fact]
    public void AWorkbookThatUnpacksTooFarIsRefusedUnread()
    {
        // The size is stated 24 bytes into a part's entry in the directory.
        var bytes = File.ReadAllBytes(Saved("far-cell.xlsx"));
        BitConverter.GetBytes(600_000_000).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        File.WriteAllBytes(_files.PathOf("huge.xlsx"), bytes);
        Assert.Contains("limit of 500 MB", Plan.Refusal(() => Plan.Of(new DataFile(_files.PathOf("huge.xlsx")))));
    }

    [Theory]
    [InlineData("shift_jis", 932, "表示ソケット①")]
    [InlineData("CP932", 932, "六角ボルト")]
    [InlineData("windows-1251", 1251, "Фланец")]
    [InlineData("utf8", 65001, "Café")]
    public void AStatedEncodingIsUsed(string name, int page, string item)
    {
        File.WriteAllBytes(
            _files.PathOf("items.csv"),
            (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.UTF8).GetBytes($"item,D\n{item},1\n")
        );
        _files.Write("lot.epq", Plan.Model);
        Assert.Equal(
            $"item\n{item}\n",
            _files.Run($"solve ~/lot.epq --data ~/items.csv --encoding {name} --columns item --format csv").Exits(0).Out
        );
    }

    [Theory]
    [InlineData("--data ~/items.csv --encoding klingon", "There is no encoding 'klingon'.")]
    [InlineData("--data ~/items.csv --encoding utf-8", "bytes that are not utf-8")]
    [InlineData("--data ~/items.csv --sheet Items", "It is a text file")]
    [InlineData("--sheet Items", "--sheet applies to a table")]
    [InlineData("--map a=D", "--map applies to a table")]
    public void AnOptionThatDoesNotFitIsRefused(string options, string message)
    {
        File.WriteAllBytes(_files.PathOf("items.csv"), Encoding.Latin1.GetBytes("item,D\nCafé,1\n"));
        _files.Write("lot.epq", Plan.Model);
        _files.Run($"solve ~/lot.epq {options}").Refuses(message);
    }

    private static string Saved(string name) => Repository.PathOf("tests/Product.Tests/Tables/Workbooks/" + name);

    private string Edited(string name, Func<string, string> edit)
    {
        using var original = ZipFile.OpenRead(Saved(name));
        using var copy = ZipFile.Open(_files.PathOf(name), ZipArchiveMode.Create);
        foreach (var part in original.Entries)
        {
            using var reader = new StreamReader(part.Open());
            using var writer = new StreamWriter(copy.CreateEntry(part.FullName).Open());
            writer.Write(edit(reader.ReadToEnd()));
        }

        return _files.PathOf(name);
    }
}
