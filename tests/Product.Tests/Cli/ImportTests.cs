using System.Text.RegularExpressions;

namespace ImperfectEpq.Tests;

public sealed class ImportTests : IDisposable
{
    private const string Model = """
        model Lot
        param D = 1000, P = 4000, K = 100, h = 5
        assume D, K, h > 0, P > D
        decide Q in (0, inf)
        t1 = Q/P
        ode I'(t) = P - D, I(0) = 0
        minimize cost = K*D/Q + h*Q/2
        notation "TC" = cost
        """;

    private const string Table = """
        \begin{table}\begin{tabular}{lrr} \toprule & \multicolumn{2}{c}{Results} \\ \cmidrule(lr){2-3}
        $K$ & Lot $Q^*$ & $TC(Q^*)$ (\$) \\ \midrule
        100 & \textbf{200.0} & 1\,000 \\
        1{,}600 & $800$ & $4.00\times 10^{3}$ \\ \bottomrule
        \end{tabular}\caption{Lots}\end{table}
        """;

    private readonly Scratch _scratch = new();

    public ImportTests() => _scratch.Write("Lot.epq", Model);

    [Theory]
    [InlineData(@"\begin{equation}\label{a} t_1 = Q/P. \end{equation}", @"claim ""(1)"": $t_1 = Q/P$")]
    [InlineData(@"\[ I'(t) = P - D, \quad 0 < t \le t_1 \]", @"claim ""paper.tex, line 1"": $I'(t) = P - D$ for t in (0, t1]")]
    [InlineData(@"$$ TC > K \quad \text{for } Q < D $$", @"claim ""paper.tex, line 1"": $TC > K$ when $Q < D$")]
    [InlineData(@"\begin{align} K &= P \nonumber \\ &+ D \\ &= h \end{align}", @"claim ""(1)"": $K = P \\ + D$|claim ""(2)"": $K = h$")]
    [InlineData(@"\begin{eqnarray} K &<& P \\ &=& h \end{eqnarray}", @"claim ""(1)"": $K < P$|claim ""(2)"": $P = h$")]
    [InlineData(
        @"\begin{align} K &= P \\ -D &= h & P &= D \end{align}",
        @"claim ""(1)"": $K = P$|claim ""(2)"": $-D = h$|claim ""(2), part 2"": $P = D$"
    )]
    [InlineData(
        @"\begin{multline} Q^* = \sqrt{2KD/h} \\ = 200.0 \end{multline}",
        @"claim ""(1)"": stationary $Q^* = \sqrt{2KD/h}$|example ""(1), part 2"": Q = 200.0"
    )]
    [InlineData(@"\begin{equation} Q = Pt_1 \end{equation}", @"claim ""(1)"": $Q = Pt_1$")]
    [InlineData(@"\begin{equation} TC' = h/2 - KD/Q^2 = 0 \end{equation}", @"claim ""(1)"": $TC' = h/2 - KD/Q^2$")]
    [InlineData(
        @"\newcommand{\f}[2][2]{\frac{#2}{#1}}\def\e#1{\[#1\]} \e{K = \f{h} \f[P]D}",
        @"claim ""paper.tex, line 1"": $K = \frac{h}{2} \frac{D}{P}$"
    )]
    [InlineData(
        "% \\[ K = P \\]\n\\iffalse \\[ K = D \\] \\fi \\verb|\\[| \\[ K = h % P\n \\] \\end{document} \\[ K = Q \\]",
        @"claim ""paper.tex, line 2"": $K = h$"
    )]
    public void DraftsWhatADisplaySays(string latex, string statements) => Assert.Equal(statements.Split('|'), Statements(Import(latex)));

    [Fact]
    public void NumbersEquationsAsLatexDoes()
    {
        const string one = @"\begin{equation} K = h \end{equation}";
        var draft = Import(
            $@"{one} \begin{{subequations}} {one} {one} \end{{subequations}} \begin{{gather}} K = h \tag{{9'}} \\ K = h \end{{gather}}"
                + $@"\begin{{equation*}} K = h \end{{equation*}} \section{{A}} \numberwithin{{equation}}{{section}} \section{{B}} {one}"
                + $@"\section*{{C}} {one} \appendix \section{{D}} {one} \renewcommand{{\theequation}}{{S\roman{{equation}}}} {one}"
        );
        Assert.Equal(
            ["(1)", "(2a)", "(2b)", "(9')", "(3)", "paper.tex, line 1", "(2.1)", "(2.2)", "(A.1)", "(Sii)"],
            Statements(draft).Select(line => line.Split('"')[1])
        );
    }

    [Fact]
    public void LeavesWhatItCannotReadAsACommentWithTheReason()
    {
        var draft = Import("\\[ G = \\hat{p} K \\]\n\\[ K/DQ = 1 \\]\n\\[ TC' = 0 \\]\n\\[ K = h, \\quad w > 0, v > w + 1 + y \\]");
        Assert.Empty(Statements(draft));
        Assert.Contains("# notation \"\\hat{p}\" = ?", draft);
        Assert.Contains("# paper.tex, line 2: 'K/DQ' can be read as K/(D*Q), or as K/D*Q.", draft);
        Assert.Contains("# paper.tex, line 3: It seems to be an equation to solve", draft);
    }

    [Fact]
    public void ATableIsSavedBesideTheDraftAndNoFileIsReplaced()
    {
        const string command = "import ~/paper.tex --model ~/Lot.epq -o ~/checks.epq";
        _scratch.Write("paper.tex", Table);
        _scratch.Run(command).Exits(0);
        Assert.Equal("K,Q,cost\n100,200.0,1000\n\"1,600\",800,4.00e3\n", File.ReadAllText(_scratch.PathOf("checks-table1.csv")));
        Assert.Contains("4 of 4 numbers agree", _scratch.Run("check ~/checks.epq").Exits(0).Out);
        _scratch.Run(command).Refuses("checks.epq' already exists");
        File.Delete(_scratch.PathOf("checks.epq"));
        _scratch.Run(command).Refuses("checks-table1.csv' already exists");
        Assert.False(File.Exists(_scratch.PathOf("checks.epq")));
    }

    [UnixFact]
    public void FollowsInputOnlyWithinThePapersFolder()
    {
        _scratch.Write("paper/parts/inner.tex", @"\[ K = h \]");
        File.CreateSymbolicLink(_scratch.PathOf("paper/link.tex"), _scratch.Write("outer.tex", @"\[ K = D \]"));
        Directory.CreateSymbolicLink(_scratch.PathOf("paper/up"), _scratch.Folder);
        _scratch.Write(
            "paper/main.tex",
            $@"\input{{parts/inner}} \input{{../outer}} \input{{link}} \input up/outer \include{{{_scratch.PathOf("outer")}}}"
        );
        var draft = _scratch.Run("import ~/paper/main.tex --model ~/Lot.epq").Exits(0).Out;
        Assert.Equal([@"claim ""inner.tex, line 1"": $K = h$"], Statements(draft));
        Assert.Equal(4, Regex.Count(draft, "is not included"));
    }

    [Theory]
    [InlineData(@"\def\a{\a\a}\a", "EPQ183")]
    [InlineData(@"\input{paper}", "EPQ183")]
    [InlineData("Words alone.", "no displayed formula")]
    public void RefusesAManuscriptThatNeverEndsOrSaysNothing(string latex, string message)
    {
        _scratch.Write("paper.tex", latex);
        _scratch.Run("import ~/paper.tex --model ~/Lot.epq").Refuses(message);
    }

    [Fact]
    public void AMutatedManuscriptIsRefusedOrGivesADraftThatParses()
    {
        var tutorial = File.ReadAllText(Repository.PathOf("docs/refereeing.md")).Split("```")[1];
        var sample = tutorial.Replace("TCU", "TC").Replace("C_h", "h").Replace("- x", "- D").Replace(@"\end{document}", Table);
        var (random, model, drafts) = (new Random(1), Study.Load(_scratch.PathOf("Lot.epq")), 0);
        var rounds = int.Parse(Environment.GetEnvironmentVariable("EPQ_MUTATED_MANUSCRIPTS") ?? "120", null);
        for (var round = 0; round < rounds; round++)
        {
            var text = TextMutator.Mutate(TextMutator.Mutate(sample, random), random);
            File.WriteAllBytes(_scratch.PathOf("paper.tex"), System.Text.Encoding.UTF8.GetBytes(text));
            using var draft = new StringWriter();
            var error = Record.Exception(() => Manuscript.Import(_scratch.PathOf("paper.tex"), model, new(draft, OutputFormat.Text)));
            Assert.True(error is null or ModelException, $"{error}\n{text}");
            if (error is not null)
                continue;
            var file = ModelFile.Parse(draft.ToString(), "draft.epq");
            Assert.True(file.Diagnostics.Count == 0, $"{string.Join('\n', file.Diagnostics)}\n{draft}");
            drafts++;
        }

        Assert.InRange(drafts, rounds / 2, rounds);
    }

    public void Dispose() => _scratch.Dispose();

    private static List<string> Statements(string draft) =>
        [
            .. draft
                .Split('\n')
                .SkipWhile(line => !line.StartsWith("check", StringComparison.Ordinal))
                .Skip(1)
                .Where(line => line is not ("" or ['#', ..])),
        ];

    private string Import(string latex)
    {
        _scratch.Write("paper.tex", latex);
        return _scratch.Run("import ~/paper.tex --model ~/Lot.epq").Exits(0).Out;
    }
}
