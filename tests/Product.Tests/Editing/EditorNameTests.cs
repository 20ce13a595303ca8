using ImperfectEpq.Editing;

namespace ImperfectEpq.Tests;

public sealed class EditorNameTests
{
    private const string Lot = EditorErrorTests.Lot;
    private const string Sets = "set Item = bolt, nut\nparam w[Item] = [1, 2]\n";

    [Theory]
    [InlineData("out‸", "output", "sqrt")]
    [InlineData("check Lot\n‸", "claim", "param")]
    [InlineData("output n = K*(‸", "cost", "param")]
    [InlineData("f(time) = 2*‸", "time", "claim")]
    [InlineData("output n = integral(‸, time, 0, 1)", "time", "claim")]
    [InlineData("f(time) = 1\noutput n = ‸", "f", "time")]
    [InlineData("random p ~ ‸", "Uniform", "K")]
    [InlineData("model V extends ‸", "Teng2013", "V")]
    [InlineData("model V ‸", "extends", "K")]
    [InlineData("model V extends Teng2013\noutput n = ‸", "ETPU", "cost")]
    [InlineData("model V extends Lot\nparam own = 1\ncost = Lot.‸", "cost", "own")]
    [InlineData("require room: Q < 9\ncheck Lot\nexample \"a\" relax ‸", "room", "K")]
    [InlineData(Sets + "output n = w[‸", "bolt", "claim")]
    public void CompletionOffersWhatFitsThePlace(string lines, string offered, string withheld)
    {
        var file = new Marked(Lot + lines);
        var names = file.Document.Complete(file.Caret).Select(symbol => symbol.Name).ToList();

        Assert.Contains(offered, names);
        Assert.DoesNotContain(withheld, names);
    }

    [Theory]
    [InlineData("# a ‸comment")]
    [InlineData("param c = 1 \"a ‸text\"")]
    [InlineData("param c = 1 \"an open ‸")]
    [InlineData("param c = 1.‸")]
    public void NothingIsOfferedInsideText(string lines)
    {
        var file = new Marked(Lot + lines);
        Assert.Empty(file.Document.Complete(file.Caret));
    }

    [Theory]
    [InlineData("output n = ‸K", "param K = 80", "setup cost", null)]
    [InlineData("model V extends Lot\nparam K = 9\noutput n = ‸K", "param K = 9", "setup cost", null)]
    [InlineData("x = (\n‸area = integral(D*t, t, 0, Q)", "area = integral(D*t, t, 0, Q)", null, "area = D*Q^2/2")]
    [InlineData("ode ‸I'(t) = -D, I(0) = Q", "ode I'(t) = -D, I(0) = Q", null, "I(t) = Q - D*t")]
    [InlineData(Sets + "‸s[i in Item] = diff(w[i]*Q^2, Q)", "s[i in Item] = diff(w[i]*Q^2, Q)", null, "s[i] = 2*Q*w[i]")]
    [InlineData("check Lot\nnotation \"A\" = K\nclaim \"a\": $2D‸A > 0$", "param K = 80", "setup cost", null)]
    [InlineData("output n = ‸integral(t, t, 0, 1)", "integral(f, t, lo, hi)", null, null)]
    public void ANameIsDescribed(string lines, string statement, string? description, string? derived)
    {
        var file = new Marked(Lot + lines);
        var symbol = file.Document.Describe(file.Caret)!;
        Assert.Equal((statement, description, derived), (symbol.Statement, symbol.Description, symbol.Derived));
    }

    [Fact]
    public void ADefinitionMayLieInAShippedModel()
    {
        var file = new Marked("model V extends Teng2013\noutput n = ‸β");
        var place = file.Document.Definition(file.Caret)!.Value;
        Assert.Equal(("(shipped)/teng2013/Teng2013.epq", "beta"), (place.Path, file.TextOf(place)));
    }

    [Fact]
    public void TheOutlineHasSectionsAndWhatTheyDeclare() =>
        Assert.Equal(
            ["Model Lot: K D h Q cost room", "Check Lot: (1) best"],
            new Marked(Lot + "require room: Q < 9\ncheck Lot\nclaim \"(1)\": best > 0\nbest = (")
                .Document.Outline()
                .Select(section => $"{section.Kind} {section.Name}: {string.Join(' ', section.Children.Select(own => own.Name))}")
        );

    // In these lines, § is each place that is renamed from x to z. Any plain x is another name, and stays.
    [Theory]
    [InlineData("param ‸§ = 1 \"x\" # x\nf(x) = 2*x\noutput n = f(§) + integral(x^2, x, 0, §) + diff(§^2, §) + subs(§, § = 2)")]
    [InlineData("param ‸§ = 1\ng = 2*§\noutput n = integral(g, §, 0, 1)\nplot \"a\": g for § in [0, 1]")]
    [InlineData("param x = 1\nf(‸§) = § + sum(x, x, 1, §)\noutput n = f(x)")]
    [InlineData("ode ‸§'(t) = -§(t), §(0) = 1\nsolve T: §(T) = 1/2")]
    [InlineData("param § = 1\nmodel V extends Lot\n‸§ = 2*Lot.§\nmodel W extends Lot\nparam § = 3\nmodel Other\nparam x = 1")]
    [InlineData("model V extends Lot\nparam ‸§ = 1\nmodel W extends Lot\nparam x = 3")]
    [InlineData("private model Part\ny = §\nmodel V extends Part\nparam ‸§ = 1\nmodel W extends Part\nparam § = 3")]
    [InlineData("param x = 9\nrequire ‸§: Q < x\nmodel V extends Lot\ndrop §\ncheck Lot\nexample \"a\" relax §: Q = 1")]
    [InlineData(
        "decide ‸§ in [0, 1]\nbaseline b: § = 0\n"
            + "check Lot\nexample \"a\" fix § = 1 grid § = [0:1:1]: § = 1\nerratum \"a\" \"x\": § = 0"
    )]
    [InlineData("check Lot\nclaim \"a\": § > 1 for ‸§ in [0, 2]\nerratum \"a\" \"b\" when § > 1\nclaim \"b\": x > 0 for x in [1, 2]")]
    [InlineData("model ‸§ extends Lot\nmodel W extends §\nh = §.h\ncheck §")]
    [InlineData("set Item = x, y\nparam ‸§[Item] = 1\nassume § > 0\noutput n = §[x] + sum(§[x] for x in Item)")]
    [InlineData("set Item = ‸§, y\nparam x[Item] = 1\noutput n = x[§] + sum(x[i] for i in Item when i != §)")]
    [InlineData("set ‸§ = 1..3\nparam w[§] = 1\noutput n = count(§) + sum(w[i] for i in §)")]
    [InlineData(
        "param ‸§ = 1\ncheck Lot\nnotation \"y\" = 2*§, \"w\" = §\n" + "claim \"\": $2§^2 + y w > \\frac{\\partial D}{\\partial §}$"
    )]
    [InlineData("param x = 1\noutput n = x*$\\int_0^1 ‸§^2\\,d§$")]
    public void RenameChangesEveryPlaceOfOneNameAndNoOther(string lines)
    {
        var file = new Marked(Lot + lines.Replace('§', 'x'));
        Assert.Equal(Lot + lines.Replace('§', 'z').Replace("‸", ""), file.After(file.Rename("z")));
    }

    [Theory]
    [InlineData("param ‸θ = 1\noutput n = theta + 𝜃*$\\theta K$", "up", "param up = 1\noutput n = up + up*$\\mathrm{up} K$")]
    [InlineData("param ‸t1 = 1\noutput n = $K\\cdot t_{1}D + t_1^2$", "β", "param β = 1\noutput n = $K\\cdot \\beta D + \\beta^2$")]
    [InlineData("‸TC = 2*Q\noutput n = $\\mathrm{TC}(Q)$", "C2", "C2 = 2*Q\noutput n = $C_{2}(Q)$")]
    [InlineData("decide ‸m in [1, 2]\nG = m*Q\noutput n = $G(Q, m) + m$", "k", "decide k in [1, 2]\nG = k*Q\noutput n = $G(Q, k) + k$")]
    public void RenameRespellsSymbols(string before, string name, string after)
    {
        var file = new Marked(Lot + before);
        Assert.Equal(Lot + after, file.After(file.Rename(name)));
    }

    [Theory]
    [InlineData("param ‸x = 1", "K", "that name is taken")]
    [InlineData("param ‸x = 1, theta = 2", "θ", "that name is taken")]
    [InlineData("model V extends Lot\nparam ‸x = 1", "K", "would change what 'K' means")]
    [InlineData("param ‸x = 1\nf(t) = x*t", "t", "would change what 'x' means on line 7")]
    [InlineData("f(‸t) = K*t", "K", "would change what 'K' means")]
    [InlineData("require room: Q < 9\nmodel V extends Lot\nparam ‸x = 1", "room", "would change")]
    [InlineData("param ‸x = 1\noutput n = typo", "typo", "would change what 'typo' means")]
    [InlineData("param ‸x = 1\noutput n = $KD$", "KD", "can be read as")]
    [InlineData("param ‸x = 1\noutput n = 2*(x +", "z", "line 7 of main.epq has an error")]
    [InlineData("model V extends Teng2013\nparam ‸K = 1", "z", "shipped model")]
    [InlineData("model ‸V extends Lot\ncheck Teng2013", "Teng2013", "")]
    [InlineData("‸f(t) = t", "exp", "built-in function")]
    [InlineData("output n = ‸exp(1)", "z", "it is built in")]
    [InlineData("param ‸x = 1", "when", "its own use")]
    [InlineData("param ‸x = 1", "a b", "a name starts with a letter")]
    public void RenameRefusesWhatWouldChangeTheMeaning(string lines, string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<ModelException>(() => new Marked(Lot + lines).Rename(name)).Message);

    [Fact]
    public void RenameReachesFilesThatImportThisOne()
    {
        var file = new Marked(
            Lot.Replace("param K", "param ‸K"),
            ("audit.epq", "import \"main.epq\"\ncheck Lot\nclaim \"a\": K > 0"),
            ("other.epq", Lot)
        );
        var edits = file.Rename("A");

        Assert.Equal(
            [Lot.Replace('K', 'A'), "import \"main.epq\"\ncheck Lot\nclaim \"a\": A > 0", Lot],
            [file.After(edits), file.After(edits, "audit.epq"), file.After(edits, "other.epq")]
        );
    }

    [Fact]
    public void RenameKeepsATablesColumnsMatched()
    {
        using var folder = new Scratch();
        folder.Write("items.csv", "Item,w,size\nbolt,1,2\n");
        const string text = Lot + "set Item from \"items.csv\"\nparam w[Item] = 1, v[Item] = 1";
        var document = ModelDocument.Parse(text, folder.PathOf("main.epq"));
        var (w, v) = (text.IndexOf("w[", StringComparison.Ordinal), text.IndexOf("v[", StringComparison.Ordinal));

        Assert.Contains("items.csv", Assert.Throws<ModelException>(() => document.Rename(w, "weight", [])).Message);
        Assert.Contains("items.csv", Assert.Throws<ModelException>(() => document.Rename(v, "size", [])).Message);
        Assert.Single(document.Rename(v, "volume", []));
    }

    // The compiler is the independent judge: it must derive the same formulas from the renamed text.
    [Theory]
    [InlineData("teng2013/Teng2013.epq")]
    [InlineData("ouyang2013/Ouyang2013.epq")]
    public void RenamingEveryNameLeavesTheOptimum(string shipped)
    {
        var original = ModelDocument.ReadSaved($"(shipped)/{shipped}")!;
        var text = original;
        for (var i = 0; ModelDocument.Parse(text, Marked.Path) is var document && i < document.Outline()[0].Children.Count; i++)
        {
            if (document.Outline()[0].Children[i] is { Kind: not ModelSymbolKind.Item } symbol)
                text = TextEdit.Apply(text, document.Rename(symbol.Span.Start, $"n{i}x", []));
        }

        var expected = ModelFile.Parse(original).Model().Solve().Objective;
        Assert.NotEqual(original, text);
        Assert.Equal(expected, ModelFile.Parse(text).Model().Solve().Objective, 1e-9 * Math.Abs(expected));
    }
}
