using System.Globalization;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Tests.Tables;

public class TableNumberTests
{
    [Theory]
    [InlineData("0.0550", "11/200", "1/10000")]
    [InlineData("1111820", "1111820", "1")]
    [InlineData("−76", "-76", "1")]
    [InlineData("+.5", "1/2", "1/10")]
    [InlineData("1.20E+3", "1200", "10")]
    [InlineData("1,5e−3", "3/2000", "1/10000")]
    [InlineData("9.1%", "91/1000", "1/1000")]
    [InlineData("(2,5 %)", "-1/40", "1/1000")]
    [InlineData("($1,234.50)", "-2469/2", "1/100")]
    [InlineData("$ (5)", "-5", "1")]
    [InlineData("-1.234,5 €", "-2469/2", "1/10")]
    [InlineData("CHF 1'234", "1234", "1")]
    [InlineData("12,34,567", "1234567", "1")]
    [InlineData("1.234.567-", "-1234567", "1")]
    [InlineData("\u00A0Yes\u200B", "1", "1")]
    [InlineData("FALSE", "0", "1")]
    public void ReadsTheValueAndThePrintedPrecision(string cell, string value, string unit)
    {
        var table = TableReading.Open("item;K\nx;" + cell);
        Assert.True(table.Rows().Single().TryReadExact(table.Columns[1], out var number, out _));
        Assert.Equal((value, unit), (number!.Value.ToString(), number.Unit.ToString()));
        Assert.Equal((cell.Contains('%'), !cell.Any(char.IsDigit)), (number.IsPercent, number.IsTruth));
    }

    [Theory]
    [InlineData("EPQ105", "NaN|Infinity|∞|n/a|-|%|.|e5|1e|--1|(-1)|$5%|5¢|5k$|about 5|1/2|0x10")]
    [InlineData("EPQ105", "1 2|12 34|1,23,4|1.2.3|1,234 567,8.9|2024-01-05|1.2.2024|１２x")]
    [InlineData("EPQ108", "1e309|1e-400|1e99999999999")]
    public void RefusesWhatIsNoUsableNumber(string id, string cells) =>
        Assert.All(cells.Split('|'), cell => Assert.Equal("x " + id, TableReading.Outline(TableReading.Open("item;K\nx;" + cell))));

    [Theory]
    [InlineData("K,h\n244.093,1", "244.093 1")]
    [InlineData("K,h\n244.093,\"1,200\"", "244.093 1200")]
    [InlineData("K,h\n\"1,200\",1", "EPQ106 1")]
    [InlineData("K,h\n\"1,200\",\"0,5\"", "1.2 0.5")]
    [InlineData("K,h\n1.200,\"0,5\"", "EPQ106 0.5")]
    [InlineData("K,h\n1.200,\"0,5\"\n0.5,0.25", "1.2 EPQ107 / 0.5 0.25")]
    [InlineData("K;h\n1.200;5\n7;8", "EPQ106 5 / 7 8")]
    [InlineData("K;h\n1.200;5\n7;0,5", "1200 5 / 7 0.5")]
    [InlineData("K;h\n1.200;5\n7;0.500", "1.2 5 / 7 0.5")]
    [InlineData("K\th\n1,200\t1,234,567", "1200 1234567")]
    [InlineData("K;h\n1,200;1234,567", "1.2 1234.567")]
    [InlineData("K;version\n1.200;2.1", "EPQ106 2.1")]
    [InlineData("K;h\n0,5;0,25\n0.5;1.200", "0.5 0.25 / EPQ107 EPQ106")]
    [InlineData("K\n1,5\n2,500", "1.5 / 2.5")]
    [InlineData("K\n244.093", "244.093")]
    [InlineData("K\n1,200", "EPQ106")]
    public void InfersOneFormatForTheWholeFile(string text, string expected) =>
        Assert.Equal(expected, TableReading.Outline(TableReading.Open(text)));

    [Theory]
    [InlineData('.', "1.2 1200 EPQ107")]
    [InlineData(',', "1200 1.2 0.5")]
    public void AStatedMarkSettlesIt(char mark, string expected) =>
        Assert.Equal(expected, TableReading.Outline(TableReading.Open("K;h;a\n1.200;1,200;0,5", (DecimalMark)mark)));

    [Fact]
    public void ReadsAnExamplesNumberAsATableWould() =>
        Assert.Equal(
            ("-11/200", "1/10000"),
            (PrintedNumber.Parse("-0.0550").Value.ToString(), PrintedNumber.Parse("-0.0550").Unit.ToString())
        );

    [Theory]
    [InlineData(".", ",")]
    [InlineData(",", ".")]
    [InlineData(",", "\u00A0")]
    [InlineData(".", "'")]
    public void NumbersThatDotNetFormatsAreReadRightOrRefused(string point, string group)
    {
        var culture = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = group };
        var random = new Random(1);
        var read = 0;
        for (var round = 0; round < 300; round++)
        {
            decimal[] values =
            [
                .. Enumerable.Range(0, 2).Select(_ => new decimal(random.Next(1 << random.Next(31)), 0, 0, false, (byte)random.Next(5))),
            ];
            var table = TableReading.Open(
                "item;K\n" + string.Join("\n", values.Select(value => "x;" + value.ToString("N" + value.Scale, culture)))
            );
            foreach (var (row, expected) in table.Rows().Zip(values))
            {
                if (row.TryReadDouble(table.Columns[1], out var value, out var error))
                    Assert.Equal(double.Parse(expected.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), value);
                else
                    Assert.Equal("EPQ106", error.Kind.Id);
                read += error is null ? 1 : 0;
            }
        }

        Assert.InRange(read, 500, 600);
    }
}
