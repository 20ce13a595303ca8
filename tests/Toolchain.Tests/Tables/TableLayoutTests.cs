using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Tables;

public class TableLayoutTests
{
    [Theory]
    [InlineData("r,R", "r R*")]
    [InlineData(" r ,K", "r K*")]
    [InlineData("CT,Ct", "CT* Ct*")]
    [InlineData("k,H,BETA_1,λU", "K* h* beta1* lambdaU*")]
    [InlineData("Β1,Λu", "beta1* lambdaU*")]
    [InlineData("item,Kk,K ($)", "? ? K*")]
    public void MatchesHeaders(string header, string expected) =>
        Assert.Equal(expected, string.Join(" ", TableReading.Open(header).Columns.Select(c => (c.Name ?? "?") + (c.IsWanted ? "*" : ""))));

    [Fact]
    public void GivesEveryColumnItsOwnHeader() =>
        Assert.Equal(
            ["column 1", "note", "K", "note (2)"],
            TableReading.Open(",note,K,,note\n0,x,1,,y").Columns.Select(column => column.Header)
        );

    [Theory]
    [InlineData("item,K\nA,1\nH,2", "A 1 / H 2")]
    [InlineData("item,grade,K\nA,H,1\n12,3,2", "A H 1 / 12 3 2")]
    [InlineData("item,Kk\nA,1\nB,2", "A 1 / B 2")]
    [InlineData("Plan\nitem,K,2023\nx,1,7", "x 1 7")]
    [InlineData("K\nK,h\n1,2", "1 2")]
    [InlineData("Costs; prices; rates\nitem,K\nx;y,1", "x;y 1")]
    [InlineData("item, net;K\nx, y;1", "x, y 1")]
    [InlineData("\"Our title\nitem|K\nx|1", "x 1")]
    [InlineData("item, K\n \"x, \"\"y\"\"\" , 1", "x, \"y\" 1")]
    [InlineData("item,K\n\"two\r\nlines,\n\"\"\",1\n007,2", "two\nlines,\n\" 1 / 007 2")]
    [InlineData("item,K\n3\" pipe,1\n\"open,2\n5\" pipe,3", "3\" pipe 1 / \"open 2 / 5\" pipe 3")]
    [InlineData("item,K,h\nx,1\ny,1,200,2\nz,1,200,\nw,1,", "EPQ104 / EPQ104 / EPQ104 / w 1 -")]
    [InlineData("item,K,\nx,1,200\ny,1,\nz,2", "EPQ104 / y 1 / z 2")]
    [InlineData("item;K\nx;1;;\ny;1;2", "x 1 / EPQ104")]
    [InlineData("K,h\nkg,$\n1,2", "1 2")]
    public void FindsTheHeaderAndTheCells(string text, string expected) =>
        Assert.Equal(expected, TableReading.Outline(TableReading.Open(text)));

    [Fact]
    public void CountsTheLinesInsideQuotedCellsAcrossManyBuffers()
    {
        var table = TableReading.Open("item,K\r\n" + string.Concat(Enumerable.Range(1, 20_000).Select(i => $"\"a\r\nb\",{i}\r\n\r\n")));
        var lines = table.Rows().Select(row => (row.Line, row.Text(table.Columns[1])));
        Assert.Equal(Enumerable.Range(1, 20_000).Select(i => (3 * i - 1, $"{i}")), lines);
    }

    [Fact]
    public Task ExplainsEachError()
    {
        string[] files =
        [
            "",
            "1,2\n3,4",
            "item,ct,beta1,β₁\nx,1,2,3",
            "item,K\nx,1,200\n7\ny,n/a\u001B[0m!\nz,1e999\nw,=2*3",
            "item;K\nx;1.200",
            "item;K\nx;0,5\ny;0,25\nz;0.5\nw;1,200",
            "K,h\n244.093,\"0,5\"",
        ];
        return Verifier.Verify(
            string.Join(
                "\n",
                files.SelectMany(text =>
                {
                    var diagnostics = new DiagnosticBag();
                    return TableReading.Open(Encoding.UTF8.GetBytes(text), diagnostics) is { } table
                        ? TableReading.Errors(table)
                        : diagnostics.InOrder();
                })
            )
        );
    }
}
