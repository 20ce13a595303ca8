using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>A count of terms is searched in growing steps, which may pass over all the values that the constraints allow.</summary>
public sealed class NarrowWindowTests
{
    [Theory]
    [InlineData(98, 104)]
    [InlineData(141, 141)]
    [InlineData(290, 310)]
    public void TheLevelOfAStepIsFoundBetweenTwoConstraints(int first, int last)
    {
        var model = Case.Of(
            """
            param first = 1, last = 2; decide T in (0, 400]
            minimize c = (3000 + sum(1/i^1.5, i, 1, ceil(T)))/T
            require early: T >= first - 0.5; require late: T <= last
            """
        );
        var found = model.With("first", first).With("last", last).Solve();
        Assert.Equal(SolveStatus.Optimal, found.Status);
        Assert.Equal((3000 + Enumerable.Range(1, last).Sum(i => Math.Pow(i, -1.5))) / last, found.Objective, 1e-9);
    }
}
