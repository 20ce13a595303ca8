using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Language;

public class ParserLimitTests
{
    private const int HalfOfASmallStack = 512 * 1024;

    private const string Sample = """
        import "base.epq"
        model M extends B "a \"model\""
        param K = 500 "setup", β₁ = 1e-2
        assume K, β₁ > 0, 0 <= f < 1
        decide r in [0, R], m integer in [1, inf)
        random p ~ Uniform(0, 0.1)
        ode I'(t) = P - θ*I(t), I(0) = 0
        solve u in [0, T], w: u = w², I(u) = 0
        f(t) = if t >= 1 and not t > 2 then -t^2 else B.f(t)
           + [K - 1]/2   # why
        maximize P = E[f(p)]
        require ok: r <= 1
        output Q = m*r, u
        baseline P0: r = 0
        plot "Stock": I(t) for t in [0, T]
        drop gain
        check M
        claim "1": a ~= b as θ -> 0 when x > 0 with defaults, x = 1
        claim "2": stationary r = 1 for t in (0, 1)
        claim "3": concave(P, r)
        example "4" fix r = 0 grid m = [1:9:1, 12]: Q = -1.50, ok = Yes
        table "5" from "t.csv" relax ok given m
        erratum "5" "why" at K = 1: Q, P = 2
        note "6" "text"
        """;

    [Theory]
    [InlineData("(", ")")]
    [InlineData("f(", ")")]
    [InlineData("E[", "]")]
    [InlineData("-", "")]
    [InlineData("2^", "")]
    [InlineData("not ", "")]
    [InlineData("if c then ", " else 0")]
    [InlineData("if c then 0 else 1 + ", "")]
    [InlineData("a or b and c < 1 + 2*f(0, ", ")")]
    public void NestingFitsASmallStackUpToTheLimitAndIsRefusedPastIt(string before, string after)
    {
        string Nest(int depth) => Repeat(before, depth) + "y" + Repeat(after, depth);
        Assert.Empty(ErrorsOnSmallStack(Nest(Limits.NestingDepth)));
        Assert.Equal(["EPQ015"], ErrorsOnSmallStack(Nest(Limits.NestingDepth + 1)));
        Assert.Equal(["EPQ015"], ErrorsOnSmallStack(Nest(10_000)));
    }

    [Fact]
    public void LongFlatInputIsOrdinary()
    {
        Assert.Empty(ErrorsOnSmallStack(Repeat("2*a^2 +\n", 20_000) + "1"));
        Assert.Empty(ErrorsOnSmallStack(Repeat("if a < 1 then 2 else ", Limits.Branches) + "1"));
    }

    [Fact]
    public void RefusesWhatIsPastTheOtherLimits()
    {
        Assert.Equal(["EPQ015"], ErrorsOnSmallStack(Repeat("if a < 1 then 2 else ", Limits.Branches + 1) + "1"));
        Assert.Equal(["EPQ014"], ErrorsOnSmallStack(Repeat("9", Limits.NumberLength + 1)));
        Assert.Equal(["EPQ016"], ErrorsOnSmallStack(Repeat(" ", Limits.FileLength)));
    }

    [Fact]
    public void MutatedFilesGiveLocatedOneLineErrorsAndNeverThrow()
    {
        Assert.Empty(SyntaxOutline.Parse(Sample).Errors);
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 3000; round++)
        {
            var text = TextMutator.Mutate(Sample, random);
            var (_, errors) = SyntaxOutline.Parse(text);
            refused += errors.Count > 0 ? 1 : 0;
            Assert.All(errors, error =>
            {
                Assert.InRange(error.Location.End, error.Location.Start, text.Length);
                Assert.DoesNotContain(error.ToString(), char.IsControl);
            });
        }

        Assert.InRange(refused, 1500, 2999);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static List<string> ErrorsOnSmallStack(string formula)
    {
        List<string> ids = [];
        var thread = new Thread(
            () => ids.AddRange(SyntaxOutline.Parse("model M\nx = " + formula).Errors.Select(e => e.Kind.Id)),
            HalfOfASmallStack
        );
        thread.Start();
        thread.Join();
        return ids;
    }
}
