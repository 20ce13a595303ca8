using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tests;

/// <summary>Derivations and reports of models with sets.</summary>
public sealed class SetDocumentTests : IDisposable
{
    private const string Head = """
        model Mine
        set Item = bolt, "a + b <i>&_#$"
        set Week = 1..3
        param D[Item] = [400, 900], K = 50, W = 250
        assume D, K, W > 0

        """;

    private const string Store = """
        decide Q[Item] in (0, inf)
        minimize cost = sum(K*D[i]/Q[i] + Q[i]/2 for i in Item)
        require space: sum(Q[i] for i in Item) <= W
        require least: Q["a + b <i>&_#$"] >= 1
        check Mine
        claim "convex": diff(cost, Q[i], 2) > 0 for i in Item
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "decide Q[Item] in (0, inf)\nrandom p[i in Item] ~ Uniform(0, 1/(1 + D[i]))\n"
            + "minimize cost = E[sum(K*D[i]/Q[i] + (1 - p[i])*Q[i] for i in Item)]",
        "stationary Q[i] = sqrt(D[i]*K/(1 - E[p[i]])) for i in Item"
    )]
    [InlineData(
        "decide T in (0, inf), m[Item] integer in [1, inf)\nminimize cost = K/T + sum(W/(m[i]*T) + D[i]*m[i]*T for i in Item)",
        "stationary T = sqrt((K + sum(W/m[i] for i in Item))/sum(D[i]*m[i] for i in Item))"
    )]
    [InlineData(
        "decide x[Item, Week] in [0, inf)\nminimize cost = sum(sum(x[i, t] for i in Item)^2 for t in Week)",
        "diff(cost, x[i, t]) = 2*sum(x[j, t] for j in Item) for i in Item, t in Week"
    )]
    [InlineData(
        "decide x[Week] in [0, 1]\nminimize cost = sum((x[t] - x[t - 1] - 1)^2 for t in Week when t > 1)\n"
            + "require ramp[t in Week when t > 1]: x[t] <= x[t - 1] + K",
        "The derivative in `x[t]` is left out"
    )]
    [InlineData("decide x[Item] in [1, 2]\nminimize cost = prod(x[i] for i in Item)", "cannot be worked out for any member")]
    public void ADerivationHasSumsAndSubscriptsThatCheck(string model, string line)
    {
        _scratch.Write("mine.epq", Head + model);
        var text = _scratch.Run("derive ~/mine.epq").Exits(0).Out;
        Assert.Contains(line, text, StringComparison.Ordinal);
        Assert.DoesNotContain("bolt", text, StringComparison.Ordinal);
        _scratch.Run("derive ~/mine.epq -o ~/derived.epq").Exits(0);
        var report = ModelFile.Load(_scratch.PathOf("derived.epq")).Check();
        Assert.True(report.Passed);
        Assert.Contains("Objective", Parse(_scratch.Run("report ~/mine.epq").Out).Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("latex", @"\sum_{i \in \text{Item}}")]
    [InlineData("latex", @"Q_{\text{a + b \textless{}i\textgreater{}\&\_\#\$}}")]
    [InlineData("markdown", @"\frac{\partial \mathit{cost}}{\partial Q_{i}}")]
    [InlineData("json", "\"i in Item\"")]
    [InlineData("text", "space\": sum(Q[i] for i in Item) <= W")]
    public void EveryFormatShowsTheSets(string format, string expected)
    {
        _scratch.Write("mine.epq", Head + Store);
        Assert.Contains(expected, _scratch.Run($"derive ~/mine.epq --format {format}").Exits(0).Out, StringComparison.Ordinal);
    }

    // The lots are sqrt(100*D/(1 + 2*price)), and they fill the room at the price 1.5.
    [Fact]
    public void AReportHasARowForEachMemberAndKeepsItsNameAsText()
    {
        _scratch.Write("mine.epq", Head + Store);
        var page = Parse(_scratch.Run("report ~/mine.epq --set W=250").Exits(0).Out);
        var sections = page.Descendants("section").ToDictionary(section => section.Attribute("id")!.Value);
        Assert.Equal(["optimum", "audit", "model", "derivation"], sections.Keys);
        Assert.Equal(
            ["bolt 100.0000", "a + b <i>&_#$ 150.0000", "space −1.500000"],
            sections["optimum"].Descendants("tbody").Elements().Select(row => string.Join(' ', row.Elements().Select(cell => cell.Value)))
        );
        Assert.Contains("With W = 250.", page.Value, StringComparison.Ordinal);
        Assert.Contains("1 proved", sections["audit"].Value, StringComparison.Ordinal);
        Assert.Contains(sections["model"].Descendants("mo"), sign => sign.Value == "∑");
        Assert.Empty(page.Descendants("i"));
    }

    [Fact]
    public void AReportWithNoOptimumSaysWhy()
    {
        _scratch.Write("mine.epq", Head + Store);
        var page = Parse(_scratch.Run("report ~/mine.epq --fix Q=200").Exits(1).Out);
        Assert.Contains("There is no optimum (infeasible)", page.Value, StringComparison.Ordinal);
    }

    [Fact]
    public void ADerivationAndAClassNeedNoTable()
    {
        _scratch.Write("mine.epq", "model Mine\nset Item from \"gone.csv\"\nparam D[Item], K = 1, W = 1\n" + Store);
        _scratch.Run("derive ~/mine.epq").Exits(0);
        _scratch.Run("generate ~/mine.epq").Exits(0);
    }

    [Theory]
    [InlineData("SharedWarehouse")]
    [InlineData("JointReplenishment")]
    [InlineData("TaiPlants")]
    public void TheChecksOfAShippedModelHold(string model) => Assert.True(ModelFile.Shipped(model).Check().Passed);

    [Fact]
    public void PlantsThatAreAlikeCostWhatTheAggregatedModelSays()
    {
        var alike = Epq.Run("solve TaiPlants --set p=6000 --set alpha=0.7 --set lambda=1000 --set K=300 --set hs=5 --format json");
        var aggregated = ((IModel)new Models.TaiAggregated(new() { n = 3 })).Solve();
        alike.Exits(0).Json.Near("objective", aggregated.Objective).Near("decisions.T4[coast]", aggregated["T4"]);
    }

    private static XElement Parse(string html) =>
        XDocument.Load(XmlReader.Create(new StringReader(html), new() { DtdProcessing = DtdProcessing.Ignore })).Root!;
}
