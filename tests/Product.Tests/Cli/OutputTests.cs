using ImperfectEpq.Cli;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly Scratch _files = Lots.Folder();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(244.12, "244.1200")]
    [InlineData(9.99999999, "10.00000")]
    [InlineData(-123456789.4, "-123456789")]
    [InlineData(0.00001234, "0.00001234000")]
    [InlineData(1.5e-9, "1.500000e-9")]
    [InlineData(2e20, "2.000000e20")]
    [InlineData(-0.0, "0")]
    public void NumbersKeepTheirDigits(double value, string expected) => Assert.Equal(expected, Cell.Of(value).Shown);

    [Theory]
    [InlineData("csv", "=1+1", "'=1+1")]
    [InlineData("csv", "@SUM(A1)", "'@SUM(A1)")]
    [InlineData("csv", "-2+3", "'-2+3")]
    [InlineData("csv", "\t+cmd|x", "\"'\t+cmd|x\"")]
    [InlineData("csv", "a;=1", "\"a;=1\"")]
    [InlineData("csv", "-1.5e-3", "-1.5e-3")]
    [InlineData("csv", "-1.200,5", "\"-1.200,5\"")]
    [InlineData("csv", "3\" pipe\nx", "\"3\"\" pipe\nx\"")]
    [InlineData("csv", "\e[2J", @"\u001B[2J")]
    [InlineData("text", "\e[2J\n\u202E", @"\u001B[2J\n\u202E")]
    [InlineData("markdown", "a|<b>*c*[d](e)\n", @"| a\|\<b\>\*c\*\[d\](e)\\n |")]
    [InlineData("latex", @"[50%] & \input{x}_θ", @"{[}50\%] \& \textbackslash{}input\{x\}\_$\theta$ \\")]
    public void UsersTextStaysText(string format, string text, string expected)
    {
        _files.Write("items.csv", $"K,item\n50,\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"\n");
        Assert.Contains(
            $"\n{expected}\n",
            _files.Run($"solve ~/lots.epq --data ~/items.csv --columns item --format {format}").Exits(0).Out
        );
    }

    [Theory]
    [InlineData("out.json", "{")]
    [InlineData("out.CSV", "status,")]
    [InlineData("out.md", "## Lots")]
    [InlineData("out.tex", @"\noindent")]
    [InlineData("out.txt", "Lots: optimal")]
    public void TheExtensionGivesTheFormat(string name, string start)
    {
        _files.Write(name, "old");
        Assert.Empty(_files.Run($"solve ~/lots.epq -o ~/{name}").Exits(0).Out);
        Assert.StartsWith(start, File.ReadAllText(_files.PathOf(name)));
    }

    [UnixFact]
    public void ALinkIsWrittenThrough()
    {
        File.CreateSymbolicLink(_files.PathOf("link.txt"), _files.Write("real.txt", "old"));
        _files.Run("solve ~/lots.epq -o ~/link.txt").Exits(0);
        Assert.StartsWith("Lots", File.ReadAllText(_files.PathOf("real.txt")));
    }

    [Fact]
    public void ColourIsForTheTerminalOnly()
    {
        string[] arguments = ["solve", _files.PathOf("lots.epq")];
        Assert.DoesNotContain('\e', Epq.Run(arguments).Out);
        Assert.Contains('\e', Epq.Run(arguments, terminal => terminal with { OutHasColour = true }).Out);
        Epq.Run([.. arguments, "-o", _files.PathOf("out")], terminal => terminal with { OutHasColour = true });
        Assert.DoesNotContain('\e', File.ReadAllText(_files.PathOf("out")));
    }

    [Theory]
    [InlineData("text")]
    [InlineData("csv")]
    [InlineData("markdown")]
    [InlineData("latex")]
    public Task EachFormatLooksRight(string format)
    {
        string[] commands =
        [
            "list ~/lots.epq",
            "solve ~/lots.epq --set room=100",
            "eval ~/lots.epq --at Q=50",
            "sweep ~/lots.epq --vary K=-1,2,800 --vary Q=1/2",
        ];
        return Verify(string.Join("\n", commands.Select(command => _files.Run($"{command} --format {format}").Out))).UseParameters(format);
    }

    [Fact]
    public void ListNamesTheShippedModelsAndWhatOneDeclares()
    {
        var models = Epq.Run("list --format json").Exits(0).Json.Items();
        Assert.Equal("m", models.Single(model => model.Text("model") == "Ouyang2013").Text("decisions.2"));
        var teng = Epq.Run("list Teng2013 --format json").Exits(0).Json.Near("parameters.0.default", 50000);
        Assert.Equal(
            ("demand rate", "a > 0", "[0, R]"),
            (teng.Text("parameters.0.description"), teng.Text("assumptions.0"), teng.Text("decisions.0.range"))
        );
    }

    [Fact]
    public void EveryHelpHasAnExample()
    {
        var examples = Epq.Run("--help").Exits(0).Out.Split("Examples:\n")[1].TrimEnd().Split('\n');
        Assert.InRange(examples.Length, 7, 20);
        Assert.All(examples, example =>
            Assert.Contains($"Examples:\n{example}", Epq.Run([example.Trim().Split(' ')[1], "--help"]).Exits(0).Out)
        );
    }

    [Fact]
    public void GenerateWritesAFolderOrOneFile()
    {
        _files.Run("generate ~/lots.epq --namespace My.Plans -o ~/code").Exits(0);
        var parts = Directory.GetFiles(_files.PathOf("code")).Select(File.ReadAllLines).ToList();
        Assert.Equal(3, parts.Count(lines => lines.Contains("namespace My.Plans;")));

        _files.Run("generate ~/lots.epq --namespace My.Plans -o ~/Lots.cs").Exits(0);
        var whole = File.ReadAllText(_files.PathOf("Lots.cs"));
        Assert.Equal(whole, _files.Run("generate ~/lots.epq --namespace My.Plans").Out);
        Assert.Equal(3, whole.Split('\n').Count(line => line == "namespace My.Plans"));
        Assert.All(parts.SelectMany(lines => lines.SkipWhile(line => line != "namespace My.Plans;").Skip(1)), line =>
            Assert.Contains(line, whole)
        );
    }

    // Q = sqrt(2*K*D/(h*(1 - beta + beta^2/3 - (1 - beta/2)*D/P))), worked out apart from the tool.
    [Fact]
    public void ANewModelSolvesAndPassesItsChecks()
    {
        _files.Run("new ~/my-model").Exits(0);
        Assert.Equal(
            "MyModel",
            _files.Run("solve ~/my-model.epq --format json").Exits(0).Json.Near("decisions.Q", 387.54062324914463).Text("model")
        );
        Assert.Contains("3 proved", _files.Run("check ~/my-model.epq").Exits(0).Out);
    }
}
