using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly Scratch _files = Lots.Folder();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("solv Teng2013", "no command 'solv'. Did you mean 'solve'?")]
    [InlineData("solve", "Required argument missing")]
    [InlineData("solve --explian", "no option '--explian'. Did you mean '--explain'?")]
    [InlineData("solve Teng2013 --set K=1 h=2", "'h=2' is one argument too many")]
    [InlineData("solve Teng2031", "Did you mean 'Teng2013'?")]
    [InlineData("solve ~/none.epq", "none.epq' cannot be read: there is no such file")]
    [InlineData("solve ~", "it is a folder")]
    [InlineData("solve ~/lots.epq --model Lot", "Did you mean 'Lots'?")]
    [InlineData("solve ~/lots.epq --set K", "--set takes NAME=VALUE")]
    [InlineData("solve ~/lots.epq --set rom=1", "Did you mean 'room'?")]
    [InlineData("solve ~/lots.epq --set Q=1", "It is a decision")]
    [InlineData("solve ~/lots.epq --set K=1 --set K=2", "'K' is given twice")]
    [InlineData("solve ~/lots.epq --set K=NaN", "--set K: NaN is not a finite number")]
    [InlineData("solve ~/lots.epq --set K=-Infinity", "not a finite number")]
    [InlineData("solve ~/lots.epq --set K=1e399", "not a finite number")]
    [InlineData("solve ~/lots.epq --set K=1/0", "not a finite number")]
    [InlineData("solve ~/lots.epq --set K=1,5", "'1,5' is not one number")]
    [InlineData("solve ~/lots.epq --set K=2*h", "cannot depend on 'h'")]
    [InlineData("solve ~/lots.epq --set K=-1", "K > 0 does not hold for K = -1")]
    [InlineData("solve ~/lots.epq --fix K=1", "It is a parameter")]
    [InlineData("solve ~/lots.epq --fix Q=1 --grid Q=1,2", "more than once")]
    [InlineData("solve ~/lots.epq --relax stor", "Did you mean 'store'?")]
    [InlineData("solve ~/lots.epq --when q>1", "--when: error EPQ020: 'q' is not declared. Did you mean 'Q'?")]
    [InlineData("solve ~/lots.epq --grid Q=1:2:0", "never reaches its end")]
    [InlineData("solve Teng2013 --grid r=1:2000:1 --grid t1=0.001:1:0.001", "past 1000000 points")]
    [InlineData("solve ~/lots.epq --explain --format csv", "does not fit in a row")]
    [InlineData("solve ~/lots.epq --format yaml", "cannot write the format 'yaml'")]
    [InlineData("list -o ~/out.xlsx", "cannot write the format 'xlsx'")]
    [InlineData("solve ~/lots.epq --format xlsx", "Write it to a file")]
    [InlineData("solve ~/lots.epq -o ~/none/out.txt", "out.txt' cannot be written: its folder does not exist")]
    [InlineData("solve ~/lots.epq -o ~", "cannot be written: it is a folder")]
    [InlineData("solve ~/lots.epq -o ~/lots.epq", "is an input of this command")]
    [InlineData("solve ~/lots.epq --data ~/none.csv", "there is no such file")]
    [InlineData("solve ~/lots.epq --decimal comma", "Name one with --data")]
    [InlineData("eval Teng2013 --at r=1", "Add --at t1=VALUE")]
    [InlineData("eval Ouyang2013 --at λ=0.01 --at q=9 --at m=2.5", "2.5 is not a whole number")]
    [InlineData("sweep ~/lots.epq", "--vary")]
    [InlineData("sweep ~/lots.epq --vary K=1:1e12:1", "more than 1000000 values")]
    [InlineData("sweep ~/lots.epq --vary K=1:1001:1 --vary h=1:1000:1", "limit of 1000000 rows")]
    [InlineData("sweep ~/lots.epq --vary K=1,2 --set K=3", "also given a value")]
    [InlineData("sweep ~/lots.epq --vary K=1,2 --columns K,cots", "Did you mean 'cost'?")]
    [InlineData("sweep ~/lots.epq --vary K=1,2 --columns K:x", "decimal places")]
    [InlineData("check ~/none", "there is no such file")]
    [InlineData("generate ~/lots.epq --namespace a;b", "not a C# namespace")]
    [InlineData("generate ~/lots.epq -o ~/lots.epq/", "cannot be written")]
    [InlineData("new ~/lots", "already exists")]
    [InlineData("new ~/123", "Start it with a letter")]
    public void IsRefusedWithItsCause(string commandLine, string message)
    {
        _files.Run(commandLine).Refuses(message);
        Assert.Equal([Lots.Model], Directory.GetFiles(_files.Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void AnEmptyArgumentIsRefused() => Epq.Run(["solve", "Teng2013", "-o", ""]).Refuses("empty");

    [Theory]
    [InlineData("", "has no model")]
    [InlineData("import \"lots.epq\"\nmodel A extends Lots\nmodel B extends Lots", "several models: A, B. Choose one with --model")]
    [InlineData("import \"gone.epq\"\nmodel A extends Gone", "error EPQ032")]
    public void AFileNeedsOneModel(string text, string message) => Epq.Run(["solve", _files.Write("m.epq", text)]).Refuses(message);

    [Fact]
    public void AHugeFileIsNotReadToItsEnd()
    {
        using (var file = File.Create(_files.PathOf("huge.epq")))
            file.SetLength(20L * Limits.FileLength);
        _files.Run("solve ~/huge.epq").Refuses("huge.epq(1,1): error EPQ016");
    }

    [Fact]
    public void EveryErrorOfAFileHasItsLineAndACaret()
    {
        var path = _files.Write("m.epq", "model M\ndecide x\n\tminimize f = (x - 需要)^2 + cots # \e[2J\nparam a = = 1");
        var lines = _files.Run("solve ~/m.epq --set nonsense=1").Exits(2).Error.Split('\n');
        Assert.StartsWith($"{path}(3,20): error EPQ020: '需要' is not declared.", lines[0]);
        Assert.Equal(@"   minimize f = (x - 需要)^2 + cots # \u001B[2J", lines[1]);
        Assert.Equal("                     ^~~~", lines[2]);
        Assert.Equal("                               ^~~~", lines[5]);
        Assert.StartsWith($"{path}(4,11): error EPQ0", lines[6]);
    }

    [Fact]
    public void ALongLineIsCutAroundTheCaret()
    {
        _files.Write("m.epq", $"model M\ndecide x\nminimize f = {string.Concat(Enumerable.Repeat("x + ", 5000))}oops + x");
        var lines = _files.Run("solve ~/m.epq").Exits(2).Error.Split('\n');
        Assert.InRange(lines[1].Length, 20, 160);
        Assert.Equal(lines[1].IndexOf("oops", StringComparison.Ordinal), lines[2].IndexOf('^'));
    }
}
