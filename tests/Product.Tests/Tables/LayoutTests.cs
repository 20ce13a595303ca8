using System.Text.RegularExpressions;

namespace ImperfectEpq.Tests;

public sealed partial class LayoutTests
{
    [Theory]
    [InlineData("K,35|h,1.5|,|item,D|a,1|b,2", "D=1 K=35 h=1.5 / D=2 K=35 h=1.5", "Row 1 gives K = 35, for every item.")]
    [InlineData("K,35,|item,D,K|a,1,|b,2,9", "D=1 K=35 / D=2 K=9", "K from the column 'K' or row 1")]
    [InlineData("Plan 2024|Order cost (K):,35,$|beta,5,%|item,D|a,1", "D=1 K=35 beta=0.05", "Row 1 ('Plan 2024') was skipped")]
    [InlineData("K = 35|Holding cost,h,1.5|id,D|101,1", "D=1 K=35 h=1.5", "Row 2 gives h")]
    [InlineData("K;35;h;1,5|item;D|a;1.200", "D=1200 K=35 h=1.5", "Row 1 gives h")]
    [InlineData("Lead time (h),8|Lead time,h,8|item,D|a,1", "D=1", "Rows 1 ('Lead time (h)') and 2")]
    [InlineData("K,#REF!|item,D,K|a,1,|b,2,3", "! / D=2 K=3", "Row 1 gives K")]
    [InlineData("item,D|a,1|,|K,35|h,1.5", "D=1 K=35 h=1.5", "Row 5 gives h")]
    [InlineData("item,D,beta|a,1,|K,35", "D=1 K=35", "Row 3 gives K")]
    [InlineData("item,D|a,1||name,value|K,35", "D=1 K=35", "Row 4 ('name') was skipped as a heading.")]
    [InlineData("item,D,h|a,1,|b,2,|Total,3,|K = 35,,", "D=1 K=35 / D=2 K=35", "Row 5 gives K")]
    [InlineData("item,D|a,1|K,35", "D=1 / D=35", "Row 3 ('K') was read as an item; a constant goes above")]
    [InlineData("item,D|a,1||K,35|b,2", "D=1 / D=35 / D=2", "Row 4 ('K') was read as an item")]
    [InlineData("item,D|G,1||H,2", "D=1 / D=2", "Read D")]
    [InlineData("item,grade,D|a,L,1||b,K,2", "D=1 / D=2", "Read D")]
    [InlineData("name,value|D,4800|K,35", "D=4800 K=35", "read as one item")]
    [InlineData("D,4800|K,|h,abc|beta,0.1", "!", "read as one item")]
    [InlineData("Bedarf (D);4,8;Tsd.|Bestellkosten (K);35;€|Teil;Flansch", "D=4800 K=35", "pass through: 'Teil'")]
    [InlineData("no,what,name,value|1,Demand,D,4800|2,Order cost,K,35", "D=4800 K=35", "D from row 2")]
    [InlineData("D = 4800|h = 1.5", "D=4800 h=1.5", "read as one item")]
    [InlineData("K,35|h,1.5|item,Sales|a,1|b,2", "K=35 h=1.5 / K=35 h=1.5", "pass through: 'item', 'Sales'")]
    [InlineData("parameter,value|K,35", "K=35", "read as one item")]
    [InlineData("h = 3 $/unit/yr|D: 1 200 units|item,K|a,1", "D=1200 K=1 h=3", "Row 1 gives h = 3")]
    [InlineData("item,K|a,1||D = 12 thousand units; h = 3", "D=12000 K=1 h=3", "Row 4 gives h = 3")]
    [InlineData("K: 3 suppliers asked|item,D|a,1", "D=1", "skipped as text above the header")]
    public void ConstantsApplyToEveryItem(string table, string expected, string note) => Reads(table, expected, note);

    [Theory]
    [InlineData("item,D,K|,units/yr,$|Castings,,|a,1,2|Total,1,", "D=1 K=2", "Row 3 ('Castings') was skipped as a heading.")]
    [InlineData("item,D,K|Castings,,|a,1,2", "- / D=1 K=2", "Row 2 ('Castings') was read as an item at the defaults")]
    [InlineData("item,D,K|Castings|a,1,2", "D=1 K=2", "Row 2 ('Castings') was skipped as a heading.")]
    [InlineData("id,item,D|1,a,1|2,b,|,Total,1", "D=1 / -", "Row 3 ('2') was read as an item at the defaults")]
    [InlineData("item,D|a,1|b,2|Total Care,5|c,8", "D=1 / D=2 / D=5 / D=8", "Row 4 ('Total Care') was read as an item")]
    [InlineData("item,D|a,1|b,2|c,3", "D=1 / D=2 / D=3", "Read D")]
    [InlineData("item,D|a,1|b,2|,3", "D=1 / D=2 / D=3", "may be a total")]
    [InlineData("item,D|a,1|b,2|Total castings,3|c,4|d,5|Forgings total,9", "D=1 / D=2 / D=4 / D=5", "Rows 4 ('Total castings') and 7")]
    [InlineData("item,D|Castings,|a,1|Castings Total,1", "D=1", "Row 2 ('Castings') was skipped as a heading.")]
    [InlineData("group,item,D|x,a,1|x,b,2|x,Total,3", "D=1 / D=2", "Row 4 ('x') was skipped as a total.")]
    [InlineData("item,supplier,D|a,Esso,1|b,Shell,2|c,Total,5", "D=1 / D=2 / D=5", "Read D")]
    [InlineData("item,D|Low,1|Average,2|Total,3|Average,1.5", "D=1 / D=2", "Rows 4 ('Total') and 5 ('Average')")]
    [InlineData("D,item|1,a|1,Total", "D=1", "skipped as a total")]
    [InlineData("item,D|温度計,1|Summer hat,2|Note pad,|* Flange,3", "D=1 / D=2 / - / D=3", "Note pad")]
    [InlineData("item,D|a,1|* Estimated,|Source: ERP, March|1) Net,|All prices are net of tax.,", "D=1", "Rows 3 ('* Estimated'), 4")]
    [InlineData("item,D|a,1||Ask Maria before ordering,", "D=1", "Row 4 ('Ask Maria before ordering') was skipped as a note.")]
    [InlineData("item,D|a,1|Hex bolt zinc plated M8,", "D=1 / -", "at the defaults")]
    [InlineData("```csv|item,D|a,1|```", "D=1", "Row 4 ('```') was skipped as a note.")]
    [InlineData("item,D,K|a,n/a,n/a|b,1,2|c,many,|,abc,|d;1;2", "! / D=1 K=2 / ! / ! / !", "Read D")]
    [InlineData("item,D|a,1||b,n/a|c,3", "D=1 / ! / D=3", "Read D")]
    [InlineData("item,D,K|a,4800 units,35 $/order|b,1,2", "! / D=1 K=2", "Read D")]
    [InlineData("item,D,K|a,1000 units,100 $/order|b,1,2", "! / D=1 K=2", "Read D")]
    [InlineData("item,D,K|,1000 units,1/yr|b,3,2", "D=3000 K=2", "multiplied")]
    [InlineData("item,D,K|,-,-|b,1,2", "D=1 K=2", "Row 2 ('-') was read as a part of the header.")]
    [InlineData("item,D,K|a,1,5|Care,2,5|Total Care,3,7|Stand,,", "D=1 K=5 / D=2 K=5 / D=3 K=7 / -", "may be a total")]
    [InlineData("group,item,D|Castings,a,1|Castings total,,1", "D=1", "skipped as a total")]
    [InlineData("item,D,K|a,1,5|b,2,6|Total Care,3,11|c,4,1", "D=1 K=5 / D=2 K=6 / D=3 K=11 / D=4 K=1", "may be a total")]
    [InlineData("item,D|a,1|b,2|Colgate Total,3", "D=1 / D=2 / D=3", "may be a total")]
    [InlineData("item,D,K|a,1,5|b,2,6|Total castings,3,", "D=1 K=5 / D=2 K=6", "skipped as a total")]
    [InlineData("item,D|a,1|b,2||Total castings,3", "D=1 / D=2", "skipped as a total")]
    [InlineData("item,D|a,1|b,2|Total demand,3", "D=1 / D=2", "skipped as a total")]
    [InlineData("item,D|a,1|b,2|Total 2024,3", "D=1 / D=2", "skipped as a total")]
    [InlineData("item,D|a,1|Page total,1|item,D|Brought forward,1|b,2", "D=1 / D=2", "Rows 3 ('Page total') and 5")]
    [InlineData("item,D|a,1|b,3|Average,2", "D=1 / D=3 / D=2", "Row 4 ('Average') was read as an item, though it may be a total.")]
    public void OnlyItemsAreSolved(string table, string expected, string note) => Reads(table, expected, note);

    [Fact]
    public void TotalsAreKnownInManyLanguages()
    {
        const string labels =
            "TOTAL;Total:;Totals;Grand Total;Sub-total;Subtotal Castings;Total (3 items);Total for March;Summe;Gesamt;Zwischensumme;"
            + "Total général;Sous-total;Totale;Suma;Totaal;Summa;Yhteensä;Razem;Celkem;Összesen;ИТОГО;Итого по цеху;Σύνολο;Toplam;"
            + "合計;合　計;小计;鋳物合計;總計;합계";
        Assert.All(labels.Split(';'), label => Assert.Equal("D=1", Plan.Of($"item,D|a,1|{label},9").Items));
    }

    [Theory]
    [InlineData("item,D,K|a,1,2|,,|item,K,D|b,3,4", "Row 4 starts a second table")]
    [InlineData("item,D,K|a,1,2|item,K,D|b,3,4", "Row 3 starts a second table")]
    [InlineData("item,D|a,1||item,D,K|b,3,4", "second table")]
    [InlineData("item,D|a,1||supplier,phone|Acme,555", "Row 4 starts a second table")]
    [InlineData("item,D|a,1|item,D (thousands)|b,2", "second table")]
    [InlineData("item,D|,units|a,1|item,D|,thousands|b,2", "Row 5 starts a second table")]
    [InlineData("item,Flange,Gasket|D,4800,1250|K,35,80", "items in columns")]
    [InlineData("item,H,G|D,4800,1250|K,35,80", "items in columns")]
    [InlineData("K,1,5|item,D|a,1", "has several numbers after it")]
    [InlineData("K,35|item,D|a,1||K,40", "Rows 1 ('K') and 5 ('K') both give 'K'.")]
    [InlineData("item,D,,K,35|a,1,,h,3", "stands beside the table")]
    [InlineData("<!DOCTYPE html>|<table><tr><td>D</td></tr></table>", "it is a web page")]
    public void AnotherLayoutIsRefusedAsSuch(string table, string message) => Assert.Contains(message, Plan.Refusal(() => Plan.Of(table)));

    [Fact]
    public void ASettingReplacesAConstantButNotACell()
    {
        using var files = new Scratch();
        var plan = Plan.Of(new DataFile(files.Write("items.csv", "K,35\nitem,K\na,\nb,9\n")), "K=40");
        Assert.Equal("K=40 / K=9", plan.Items);
        Assert.Contains("Row 1 gives K = 35, which --set replaces.", plan.Notes);
    }

    [Fact]
    public void EverySkippedRowOfALongFileIsReported()
    {
        var plan = Plan.Of("item,D|" + string.Concat(Enumerable.Repeat("a,1|Subtotal,1|", 450)));
        var reported = plan.Notes.Split('\n').Where(note => note.EndsWith("as totals.", StringComparison.Ordinal));
        Assert.Equal(450, plan.Rows.Count);
        Assert.Equal(
            Enumerable.Range(1, 450).Select(i => $"{2 * i + 1}"),
            reported.SelectMany(note => RowNumber().Matches(note)).Select(match => match.Value)
        );
    }

    private static void Reads(string table, string expected, string note)
    {
        var plan = Plan.Of(table);
        Assert.Equal(expected, plan.Items);
        Assert.Contains(note, plan.Notes);
    }

    [GeneratedRegex(@"(?<= )\d+(?=,| and| were)")]
    private static partial Regex RowNumber();
}
