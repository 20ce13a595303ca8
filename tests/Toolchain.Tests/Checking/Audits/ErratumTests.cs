using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

public class ErratumTests
{
    // The second row should read 400.0 and 2000.0. It was computed with half its K.
    private const string Table = "K,m,q,cost,large\n100,3,200.0,1000.0,No\n400,3,282.8,1414.2,Yes";

    [Theory]
    [InlineData("")]
    [InlineData("at K = 400")]
    [InlineData("at large")]
    [InlineData("at K > 100, q < 300: q, cost")]
    [InlineData("at K = 400: q = 400.0, cost = 2000.0")]
    [InlineData("at K = 400 with K = 200")]
    [InlineData("at K = 400 with cost = Lot.cost - K*D/(2*q)")]
    [InlineData("at K = 400: q = 250.0, cost = 2225.0 with room = 250")]
    public void MarksWrongNumbersAsKnown(string erratum)
    {
        var section = Run(erratum);
        Assert.True(section.Passed);
        Assert.Equal(["q = 282.8", "cost = 1414.2"], section.Results.Where(result => result.Known).Select(result => result.Text));
        Assert.All(section.Results.Where(result => result.Known), result => Assert.Equal(Verdict.Refuted, result.Verdict));
    }

    [Fact]
    public void AnErratumThatHoldsOnlyBetweenWholeValuesBecomesANote()
    {
        var section = AuditRun.Of("claim \"C\": convex((m - 2)^2*(m - 3)^2, m)\nerratum \"C\" \"It bulges at 2.5\"").Section;
        Assert.True(section.Passed);
        Assert.Equal([Verdict.Proved, null], section.Results.Select(result => result.Verdict));
    }

    [Theory]
    [InlineData("at K = 400: q", "it is refuted, and has no erratum")]
    [InlineData("at K = 400: q = 400.0, cost = 2001.0", "its erratum's correction is refuted")]
    [InlineData("at K = 400: q, cost with K = 300", "its erratum's correction is refuted")]
    [InlineData(": q, cost", "it holds, but has an erratum")]
    [InlineData("at K = 400: q, cost, T", "it names T, which is not among the numbers compared")]
    [InlineData("at K >= 100", "every number at K = 100 agrees, but has an erratum")]
    [InlineData("at K = 300", "its 'at' picks no row")]
    [InlineData("with K = 200", "under its clauses q = 200.0 at K = 100 no longer agrees: the model gives 282.843")]
    public void FailsAnErratumThatIsNotRight(string erratum, string failure) => AssertFails(Run(erratum), failure);

    [Theory]
    [InlineData("example \"E\": q = 200\nerratum \"E\" \"why\"", "every number agrees, but has an erratum")]
    [InlineData(
        "example \"(12)\": q = 200\nerratum \"(13)\" \"why\"",
        "no claim, example or table of its section has this label; the nearest is \"(12)\""
    )]
    [InlineData("note \"N\" \"text\"\nerratum \"N\" \"why\"", "no claim, example or table of its section has this label")]
    [InlineData("claim \"C\": T*D = q\nerratum \"C\" \"why\"", "it holds, but has an erratum")]
    [InlineData("claim \"C\": T = q\nerratum \"C\" \"why\": T = q*D", "its erratum's correction is refuted")]
    [InlineData("claim \"C\": T = q", "it is refuted, and has no erratum")]
    public void FailsTheSection(string statements, string failure) => AssertFails(AuditRun.Of(statements).Section, failure);

    [Theory]
    [InlineData("", null)]
    [InlineData(": T <= q/D", "T <= q/D")]
    [InlineData("when D >= 1", "T <= q with K = 1 when D >= 1")]
    [InlineData(": T = q/ # a comment\n 2 with D = 2", "T = q/ 2 with D = 2")]
    public void ChecksTheCorrectionOfAClaim(string erratum, string? correction)
    {
        var result = Assert.Single(AuditRun.Of($"claim \"C\": T <= q with K = 1\nerratum \"C\" \"why\" {erratum}").Section.Results);
        Assert.Equal(
            (Verdict.Refuted, true, "why", correction),
            (result.Verdict, result.Passed, result.Erratum?.Reason, result.Erratum?.Correction)
        );
        Assert.Equal(correction is null ? null : Verdict.Proved, result.Erratum?.Verdict);
    }

    [Fact]
    public void ListsResultsInTheOrderOfTheFile()
    {
        var section = AuditRun
            .Of("erratum \"B\" \"why\"\nnote \"A\" \"text\"\nexample \"B\": cost = 1, q = 200\nclaim \"A\": T > 0")
            .Section;
        Assert.Equal(
            ["A Note unchecked", "B Example refuted", "B Example agrees", "A Claim proved"],
            section.Results.Select(result => $"{result.Label} {result.Kind} {result.Verdict.Name()}")
        );
        Assert.Equal(("Lot", "Lots", true), (section.Model, section.Title, section.Passed));
    }

    private static SectionResult Run(string erratum) =>
        AuditRun.Of($"table \"T\" from \"t.csv\"\nerratum \"T\" \"why\" {erratum}", Table).Section;

    private static void AssertFails(SectionResult section, string failure)
    {
        Assert.False(section.Passed);
        Assert.Contains(failure, section.Results.Select(result => result.Failure).Concat(section.FaultyErrata.Select(fault => fault.Text)));
    }
}
