using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

public class PrintedNumberTests
{
    [Theory]
    [InlineData("123.456", "123.46", true, false)]
    [InlineData("123.456", "123.45", true, false)]
    [InlineData("123.456", "123.44", false, false)]
    [InlineData("123.456", "123.400", false, false)]
    [InlineData("123.456", "1.23e2", true, false)]
    [InlineData("0.0004", "0.00039", true, false)]
    [InlineData("-76.4", "-76", true, false)]
    [InlineData("-76.4", "76", false, false)]
    [InlineData("1647767.5", "1647770", true, true)]
    [InlineData("1647769.5", "1647770", true, false)]
    [InlineData("1647757.5", "1647770", false, false)]
    [InlineData("916708.5", "917000", true, true)]
    [InlineData("-916708.5", "-917000", true, true)]
    [InlineData("1009000.5", "1000000", true, true)]
    [InlineData("1011000.5", "1000000", false, false)]
    [InlineData("328.57", "330", false, false)]
    [InlineData("1203.5", "1200.0", false, false)]
    [InlineData("1203.5", "1.200e3", false, false)]
    [InlineData("1e-9", "0", true, false)]
    public void ComparesAtPrintedPrecision(string value, string printed, bool agrees, bool isPadded)
    {
        var number = Assert.Single(AuditRun.Of($"z = {value}\nexample \"E\": z = {printed}").Numbers);
        Assert.Equal((agrees ? Verdict.Agrees : Verdict.Refuted, isPadded, printed), (number.Verdict, number.IsPadded, number.Printed));
    }

    [Theory]
    [InlineData(": m = 3, q = 200.00, cost = 1000.00, T = 0.2000, large = No, cost100 = 1250.0, saving = 20.00")]
    [InlineData("with K = 400: q = 400.00, large = Yes")]
    [InlineData("with K = 1, K = 20^2: q = 400.00")]
    [InlineData(": K = 400, q = 400.00")]
    [InlineData("with K = 4*h*20: q = 400.00")]
    [InlineData("with cost = Lot.cost + 3*K*D/q: q = 400.00")]
    [InlineData("with extra = 300, K = 100 + extra: q = 400.00")]
    [InlineData("when q >= 250: q = 250.00, cost = 1025.00")]
    [InlineData("fix q = D/8, m = 5: cost = 1116.50, cost100 = 1254.00")]
    [InlineData("with room = 160: q = 160.00")]
    [InlineData("with room = 160 relax fits: q = 200.00")]
    [InlineData("grid q = [30:300:60, 500]: q = 210.00")]
    [InlineData("grid q = [150:50:-100/3]: q = 150.00")]
    [InlineData("grid q = [50:150:100/3]: q = 150.00")]
    [InlineData("given m: m = 5, cost = 1004.00")]
    public void SolvesUnderTheClauses(string example) =>
        Assert.All(AuditRun.Of($"example \"E\" {example}").Numbers, number => Assert.Equal(Verdict.Agrees, number.Verdict));

    [Theory]
    [InlineData("m = 4", "3")]
    [InlineData("regime = 2", "1")]
    [InlineData("large = Yes", "No")]
    [InlineData("large = 1", "No")]
    [InlineData("mean = 10.5", "10")]
    [InlineData("third = 66.5", "66.667")]
    public void RefutesWithTheComputedValue(string printed, string computed)
    {
        var run = AuditRun.Of($"regime = if large then 2 else 1\nmean = E[defects]\nthird = q/3\nexample \"E\" fix q = 200: {printed}");
        var number = Assert.Single(run.Numbers);
        Assert.Equal((Verdict.Refuted, computed, false), (number.Verdict, number.ComputedText, run.Section.Passed));
    }

    [Theory]
    [InlineData("with room = -1: q = 200", "no optimum")]
    [InlineData("with K = -1: q = 200", "the assumption K > 0 does not hold")]
    [InlineData("with room = 50: saving = 0", "the baseline cost100 has no optimum")]
    [InlineData("with T = ln(100 - q): T = 0", "no value at the optimum")]
    public void ReportsAValueThatDoesNotExist(string example, string reason)
    {
        var number = Assert.Single(AuditRun.Of($"example \"E\" {example}").Numbers);
        Assert.Equal((Verdict.Refuted, null), (number.Verdict, number.Computed));
        Assert.Contains(reason, number.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void LeavesANumberUndecidedWhenTheSolverFailsOnItsBaseline()
    {
        // With y held at 1 the cost has a value only at x = sqrt(2), which is no double.
        const string thin = """
            model Thin
            decide x in [0, 5]
            decide y in [0, 1]
            minimize cost = x + 100*y + sqrt(1 - y - (x^2 - 2)^2)
            baseline full: y = 1
            check Thin
            example "E": full = 101.414
            """;
        var number = Assert.Single(AuditRun.Of(thin).Sections[^1].Results).Number!;
        Assert.Equal((Verdict.Undecided, "the solver failed on the baseline full"), (number.Verdict, number.Reason));
    }

    [Fact]
    public void ComparesATableRowByRow()
    {
        var run = AuditRun.Of(
            "table \"T\" from \"t.csv\" with h = 20 given m",
            "K,m,q,cost\n100,3,100.0,2000.0\n400,5,200.0,4000.0\n-1,3,1,1"
        );
        Assert.Equal(
            [
                "K = 100, m = 3: q Agrees",
                "K = 100, m = 3: cost Agrees",
                "K = 400, m = 5: q Agrees",
                "K = 400, m = 5: cost Refuted",
                "K = -1, m = 3: q Refuted",
                "K = -1, m = 3: cost Refuted",
            ],
            run.Numbers.Select(number => $"{number.Row}: {number.Column} {number.Verdict}")
        );
        Assert.Equal([2, 2, 3, 3, 4, 4], run.Section.Results.Select(result => result.Location.Line));
    }

    [Fact]
    public void ReadsAPercentageAsAShareOrAsItStands() =>
        Assert.Equal(
            [Verdict.Agrees, Verdict.Agrees, Verdict.Refuted, Verdict.Refuted],
            AuditRun.Of("table \"T\" from \"t.csv\"", "saving,T\n20.0%,20.0%\n20.2%,20.2%").Numbers.Select(number => number.Verdict)
        );

    [Fact]
    public void ReportsWhatATableLeavesOut()
    {
        var run = AuditRun.Of("table \"T\" from \"t.csv\"", "K,q,remark,defects\nbase,200,x,1\n400,n/a,y,2\n,200,z,3\n1,2\nA footnote");
        Assert.Equal(
            [
                "Row 6 ('A footnote') was skipped as a heading",
                "the column 'remark' is not compared: it is not a name of the model",
                "the column 'defects' is not compared: it depends on the random variable 'p'",
                "row 2 is not compared: its K, 'base', is not a number",
                "q in row 3 is not compared: 'n/a' is not a number",
                "row 4 has no K, so it is solved as if there were no such column",
                "row 5 is not compared: its cells do not line up with the header",
            ],
            run.Section.Unmatched.Select(remark => remark.Text)
        );
        Assert.Equal(("row 4", Verdict.Agrees), run.Numbers.Select(number => (number.Row, number.Verdict)).Single());
    }

    [Fact]
    public Task ExplainsEachError()
    {
        string[] checks =
        [
            "example \"E\": q = 200\nclaim \"E\": q > 0",
            "example \"E\": cots = 1, defects = 1, q = 1, q = 2",
            "example \"E\": K = 100",
            "example \"E\" with k = 400: q = 1",
            "example \"E\" for u in [0, 1]: q = 1",
            "example \"E\" fix K = 1, q = m relax fit grid q = [1]: q = 1",
            "example \"E\" fix q = ln(K - 200): q = 1",
            "example \"E\" grid q = [1:9:-1]: q = 1",
            "example \"E\" grid q = [1:9:1e-9]: q = 1",
            "example \"E\" when p < 1/q: q = 1",
            "table \"T\" from \"t.csv\" given m",
            "example \"E\": q = 1\nerratum \"E\" \"wrong\": q > 1",
            "example \"E\": q = 1\nerratum \"E\" \"wrong\": q\nerratum \"E\" \"again\"",
            "table \"T\" from \"t.csv\"\nerratum \"T\" \"wrong\" at h = 5",
            "claim \"C\": q < 0\nerratum \"C\" \"wrong\" at q = 1",
            "claim \"C\": q < 0\nerratum \"C\" \"wrong\": q = 1, m = 2",
            "claim \"C\": q < 0\nerratum \"C\" \"wrong\"\nerratum \"C\" \"again\"",
        ];
        return Verifier.Verify(
            string.Join(
                "\n\n",
                checks.Select(check =>
                    string.Join(
                        "\n",
                        AuditRun
                            .Of(check, "K,q\n100,1")
                            .Errors.Select(error => $"  {error.Kind.Id} at {error.Location.Text}: {error.Message} {error.Fix}")
                            .Prepend(check)
                    )
                )
            )
        );
    }

    [Fact]
    public void PlacesAMissingTableAtItsName()
    {
        var error = Assert.Single(AuditRun.Of("table \"T\" from \"absent.csv\"").Errors);
        Assert.Equal(("EPQ100", "\"absent.csv\""), (error.Kind.Id, error.Location.Text));
    }
}
