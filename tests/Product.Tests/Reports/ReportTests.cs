using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Eoq = """
        model Eoq
        param K = 50, D = 1000, h = 10
        assume K, D, h > 0
        decide q in (0, inf)
        minimize cost = K*D/q + h*q/2

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ShowsEveryPartOfAShippedModelAndNeedsNothingElse()
    {
        var page = Parse(Epq.Run("report Hsu2009 --set K=400").Exits(0).Out);
        Assert.Equal(
            ["optimum", "audit", "sensitivity", "model", "derivation"],
            page.Descendants("section").Select(section => section.Attribute("id")!.Value)
        );
        Assert.Contains("With K = 400.", page.Value);
        Assert.Contains(
            Captions(page),
            caption => caption.StartsWith("Stock at the optimum", StringComparison.Ordinal) && caption.Contains("jump")
        );
        Assert.Contains(Captions(page), caption => caption.StartsWith("Contours of ETPU", StringComparison.Ordinal));
        Assert.DoesNotContain(
            page.Descendants(),
            element => element.Name.LocalName is "script" or "link" or "img" || element.Attribute("src") is not null
        );
        Assert.All(page.Descendants().Attributes("href"), link => Assert.StartsWith("#", link.Value));
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));
        Assert.DoesNotContain("NaN", page.ToString());
    }

    [Theory]
    [InlineData("Teng2013", ReportSections.Optimum, "optimum")]
    [InlineData("Teng2013", ReportSections.Sensitivity | ReportSections.Derivation, "sensitivity derivation")]
    [InlineData("SharedWarehouse", ReportSections.Model, "model")]
    public void HasOnlyTheSectionsAskedFor(string model, ReportSections sections, string ids)
    {
        using var text = new StringWriter();
        (Study.Load(model) with { Sections = sections }).Report(new(text, OutputFormat.Text));
        var page = Parse(text.ToString());
        Assert.Equal(ids.Split(' '), page.Descendants("section").Select(section => section.Attribute("id")!.Value));
        Assert.Equal(ids.Split(' '), page.Descendants("a").Select(link => link.Attribute("href")!.Value[1..]));
    }

    [Fact]
    public void ShowsTheOptimumAndTheSamePageEachTime()
    {
        var page = Report(Eoq);
        Assert.Equal(["1000.0000", "100.0000"], page.Descendants("strong").Select(value => value.Value));
        Assert.Contains("cost against q. The optimum is orange.", Captions(page));
        Assert.Equal(page.ToString(), Report(Eoq).ToString());
    }

    [Fact]
    public void KeepsUsersTextAsText()
    {
        const string text = "</title></svg><b class='x'>&amp; {{ name }} _{a} ]]> <!--";
        var page = Report(
            Eoq.Replace("model Eoq", $"model Eoq \"{text}\"").Replace("(0, inf)", $"(0, inf) \"{text}\u0007\"")
                + $"""
                plot "{text}": q - D*t for t in [0, q/D]
                check Eoq "{text}"
                note "{text}" "{text}"
                """
        );
        Assert.DoesNotContain(page.Descendants().Attributes("class"), name => name.Value == "x");
        Assert.Equal(7, page.Value.Split(text).Length - 1);
        Assert.Contains(@"\u0007", page.Value);
    }

    [Fact]
    public void PutsUnexplainedFaultsFirstThenErrata()
    {
        var page = Report(
            Eoq
                + """
                check Eoq
                example "Right": q = 100
                example "Known": q = 141
                erratum "Known" "The half is lost": q = 100
                example "New": cost = 1234
                """
        );
        Assert.Equal(["New refuted", "Known refuted", "Right agrees"], page.Descendants("h4").Select(heading => heading.Value.Trim()));
    }

    [Theory]
    [InlineData("decide y in [0, 5]\nrequire never: q + y <= -1", "infeasible", "Contours of cost.")]
    [InlineData("decide n integer in [1, inf)\nrequire never: q <= -n", "infeasible", "cost against q at n = 1.")]
    public void StillDrawsAndDerivesWithNoOptimum(string statements, string status, string caption)
    {
        var page = Report(Eoq + statements, exit: 1);
        Assert.Contains($"There is no optimum ({status})", page.Value);
        Assert.Contains(Captions(page), shown => shown.StartsWith(caption, StringComparison.Ordinal));
        Assert.Contains("Hessian", page.Value);
    }

    [Fact]
    public void DrawsEachPairOfThreeDecisionsAndEachWholeOne()
    {
        var page = Report(
            "model M\ndecide x\ndecide y\ndecide z\ndecide n integer\n"
                + "minimize f = (x - 1)^2 + (y + 2)^2 + z^2 + (n - 3)^2\nrequire c: x + y = -1"
        );
        Assert.Equal(3, Captions(page).Count(caption => caption.StartsWith("Contours", StringComparison.Ordinal)));
        Assert.Contains(Captions(page), caption => caption.StartsWith("f against n", StringComparison.Ordinal));
    }

    [Fact]
    public void RefusesAFileNameThatIsNotAPage() => Assert.Contains(".html", Epq.Run("report Teng2013 -o report.pdf").Exits(2).Error);

    private static XElement Parse(string html)
    {
        using var reader = XmlReader.Create(new StringReader(html), new() { DtdProcessing = DtdProcessing.Ignore });
        return XElement.Load(reader, LoadOptions.PreserveWhitespace);
    }

    private static IEnumerable<string> Captions(XElement page) => page.Descendants("figcaption").Select(caption => caption.Value);

    private XElement Report(string model, int exit = 0)
    {
        Epq.Run(["report", _scratch.Write("mine.epq", model), "-o", _scratch.PathOf("report.html")]).Exits(exit);
        return Parse(File.ReadAllText(_scratch.PathOf("report.html")));
    }
}
