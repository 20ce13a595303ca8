using ImperfectEpq.Editing;

namespace ImperfectEpq.Tests;

public sealed class EditorErrorTests
{
    internal const string Lot = """
        model Lot
        param K = 80 "setup cost", D = 1200, h = 3
        assume K, D, h > 0
        decide Q in (0, inf)
        minimize cost = K*D/Q + h*Q/2

        """;

    public static TheoryData<string> ShippedPaths { get; } =
    [.. Language.ShippedFiles.Paths.Where(path => path.EndsWith(".epq", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(ShippedPaths))]
    public void EveryNameOfAShippedFileIsKnown(string path) =>
        Assert.Empty(ModelDocument.Parse(ModelDocument.ReadSaved(path)!, path).FirstErrors);

    [Theory]
    [InlineData("a = K +\nT = Q/D\noutput n = 1/T + typo", "EPQ003 +", "EPQ020 typo")]
    [InlineData("param c =\nT = Q/D\noutput n = c/T + typo", "EPQ003 =", "EPQ020 typo")]
    [InlineData("a = sqrt(\nT = Q/typo\noutput n = a/T", "EPQ003 (", "EPQ020 typo")]
    [InlineData("param\noutput n = typo", "EPQ003 ", "EPQ020 typo")]
    [InlineData("set I = a, b\nparam w[I] = 1\nx = (\noutput n = sum(w[i]*typo for i in I)", "EPQ003 ", "EPQ020 typo")]
    [InlineData("check Lot\nclaim \"a\": K >\nclaim \"b\": typo > u for u in [0, 1]", "EPQ003 ", "EPQ020 typo")]
    public void AHalfTypedLineDoesNotHideTheRest(string lines, params string[] errors) =>
        Assert.Equal(errors, new Marked(Lot + lines).Errors());

    [Fact]
    public void AConditionMayStillGoOnInALineThatLooksLikeADefinition() =>
        Assert.Empty(new Marked(Lot + "output tie = K > 1 and\nh = 3").Errors());

    [Theory]
    [InlineData("output n = Dd/Q", "output n = D/Q")]
    [InlineData("output n = sqrtt(Q)", "output n = sqrt(Q)")]
    [InlineData("output n = 2 Q", "output n = 2*Q")]
    [InlineData("output n = h(Q + 1)", "output n = h*(Q + 1)")]
    [InlineData("output n = h[Q + 1]", "output n = h*[Q + 1]")]
    [InlineData("output n = (Q + ln(h) \"text\"", "output n = (Q + ln(h)) \"text\"")]
    [InlineData("output n = Q + h)", "output n = Q + h")]
    [InlineData("output n = Q \"text", "output n = Q \"text\"")]
    [InlineData("output n = Q*2.5%", "output n = Q*0.025")]
    [InlineData("output n = Q > 1 && h > 1", "output n = Q > 1 and h > 1")]
    [InlineData("param W = €50", "param W = 50")]
    [InlineData("param W = 50,000", "param W = 50000")]
    [InlineData("param W = 0,125", "param W = 0.125")]
    [InlineData("parm W = 1", "param W = 1")]
    [InlineData("require Q <= 400", "require rule: Q <= 400")]
    [InlineData("output n = 2*(Q > 1)", "output n = 2*(if (Q > 1) then 1 else 0)")]
    [InlineData("ode I'(t) = -D, J(0) = Q", "ode I'(t) = -D, I(0) = Q")]
    [InlineData("model V extends Lott", "model V extends Lot")]
    [InlineData("model V extends Lot\ncost = cost + 1", "model V extends Lot\ncost = Lot.cost + 1")]
    [InlineData("model V extends Lot # mine\noutput n = weight", "model V extends Lot # mine\nparam weight = 1\noutput n = weight")]
    [InlineData("check Lot\nclaim \"a\": $h_1 > 0$", "check Lot\nnotation \"h_1\" = h\nclaim \"a\": $h_1 > 0$")]
    public void AHintIsAnEditThatRemovesItsError(string wrong, string right)
    {
        var file = new Marked(Lot + wrong);
        Assert.Equal(Lot + right, file.After(Assert.Single(file.Document.Errors()).Fixes[0].Edits));
        Assert.Empty(new Marked(Lot + right).Errors());
    }

    [Theory]
    [InlineData("output n = ∛Q")]
    [InlineData("output n = Qⁿ")]
    [InlineData("output n = ⌈Q⌉")]
    [InlineData("output n = Q ± 1")]
    [InlineData("param W = 5‰")]
    [InlineData("param W = 2½")]
    [InlineData("param W = 3 % the room")]
    public void NoHintChangesWhatAFormulaSays(string wrong) => Assert.Empty(Assert.Single(new Marked(Lot + wrong).Document.Errors()).Fixes);

    [Fact]
    public void AnErrorOfAnotherFileIsShownOnWhatBringsItIn()
    {
        var file = new Marked(
            "import \"a.epq\"\nmodel V extends Lot\nparam h = -1",
            ("a.epq", "import \"b.epq\""),
            ("b.epq", Lot + "x = )")
        );

        Assert.Equal(["EPQ003 \"a.epq\"", "EPQ030 V"], file.Errors());
        Assert.Equal([")", "h > 0"], file.Document.Errors().Select(error => file.TextOf(error.Origin!.Value)));
        Assert.Equal(["/unsaved/a.epq", "/unsaved/b.epq"], file.Document.Imports);
    }

    [Fact]
    public void AModelIsDerivedAgainWhenItsBaseOrItsNotationChanges()
    {
        const string variant = "import \"a.epq\"\nmodel V extends Lot\nparam W = $w$\nnotation \"w\" = ";

        Assert.Empty(new Marked(variant + "-1", ("a.epq", Lot + "param W = 1\nassume W < 0")).Errors());
        Assert.Equal(["EPQ030 V"], new Marked(variant + "-1", ("a.epq", Lot + "param W = 1\nassume W > 0")).Errors());
        Assert.Empty(new Marked(variant + "+1", ("a.epq", Lot + "param W = 1\nassume W > 0")).Errors());
    }

    [Fact]
    public void APartOfAModelIsJudgedThroughItsVariants()
    {
        const string part = "private model Part\ndecide x in [0, 1]\ny = (x - aim)^2\n";

        Assert.Equal(AnnotationLevel.Warning, Assert.Single(new Marked(part).Document.Errors()).Level);
        Assert.Empty(new Marked(part + "model Whole extends Part\nparam aim = 0.5\nminimize y").Errors());
    }

    [Fact]
    public void SoundItemsGetVerdictsBesideFaultyOnes()
    {
        var file = new Marked(
            Lot
                + """
                check Lot
                half = (
                twice = 2*half
                example "numbers": Q = 253.0
                claim "uses the broken line": twice > 0
                claim "typing": K >
                claim "true": convex(cost)
                claim "false": cost < 0
                claim "known": cost < 0
                erratum "known" "the sign": cost > 0
                claim "no decision": stationary K = 1
                """
        );

        Assert.Equal(
            [
                "true proved Information",
                "false refuted Warning",
                "known erratum Information",
                " EPQ036 Error",
                "numbers agrees Information",
            ],
            file.Verdicts().Select(note => $"{note.Label} {note.Code} {note.Level}")
        );
    }

    [Fact]
    public void ABrokenReplacementOfAModelsNameStopsItsSection() =>
        Assert.Empty(new Marked(Lot + "check Lot\nh = 2*(\nclaim \"a\": stationary Q = sqrt(2*K*D/3)").Verdicts());

    [Theory]
    [InlineData("claim \"a\": diff(cost, Q, 2) = 2·K·D # why\r\n  /Q^2", "claim \"a\": diff(cost, Q, 2) = 2·K·D # why\r\n  /Q^3")]
    [InlineData("best = sqrt(3*K*D/h)\nclaim \"a\": stationary Q = best", "best = sqrt(2*K*D/h)\nclaim \"a\": stationary Q = best")]
    [InlineData(
        "claim \"a\": stationary $Q^* = \\sqrt{\\frac{3KD}{h}}$ when K > 1",
        "claim \"a\": stationary Q = sqrt(2*K*D/h) when K > 1"
    )]
    [InlineData("claim \"a\": $\\frac{\\partial cost}{\\partial K}$ = D*Q", "claim \"a\": $\\frac{\\partial cost}{\\partial K}$ = D/Q")]
    public void ARepairIsAnEditAfterWhichTheClaimIsProved(string wrong, string right)
    {
        var file = new Marked($"{Lot}check Lot\n{wrong}");
        Assert.Equal($"{Lot}check Lot\n{right}", file.After(Assert.Single(Assert.Single(file.Verdicts()).Fixes).Edits));
        Assert.Equal("proved", Assert.Single(new Marked($"{Lot}check Lot\n{right}").Verdicts()).Code);
    }

    [Fact]
    public void NoDamageToATextMakesACallThrow()
    {
        var random = new Random(19);
        string[] texts =
        [
            ModelDocument.ReadSaved("(shipped)/sets/JointReplenishment.epq")!,
            Lot
                + "ode I'(t) = -D, I(0) = Q\nmodel V extends Lot\ndrop I\n"
                + "check V\nnotation \"C_h\" = h\nclaim \"a\": $\\int_0^Q C_h t\\,dt > 0$",
        ];
        for (var i = 0; i < 150; i++)
        {
            var document = ModelDocument.Parse(TextMutator.Mutate(texts[i % 2], random), Marked.Path, _ => null);
            var (offset, whole) = (random.Next(document.Text.Length + 1), new TextSpan(Marked.Path, 0, document.Text.Length));
            IEnumerable<TextSpan> spans =
            [
                .. document
                    .Errors()
                    .SelectMany(error => error.Fixes.SelectMany(fix => fix.Edits).Select(edit => edit.Span).Append(error.Span)),
                .. document.Outline().SelectMany(section => section.Children.Append(section)).Select(symbol => symbol.Extent),
                .. document.Complete(offset).Append(document.Describe(offset)).OfType<ModelSymbol>().Select(symbol => symbol.Span),
                .. document.References(offset, []).Select(place => place.Span),
            ];
            Assert.All(spans, span => Assert.True(span.Length >= 0 && whole.Contains(span), document.Text));
            Assert.True(Record.Exception(() => document.Rename(offset, "fresh", [])) is null or ModelException, document.Text);
        }
    }
}
