using ImperfectEpq.Analysis;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>Means that have a value only up to t = 1, where their closed forms are differences of infinities.</summary>
public sealed class DomainEdgeTests
{
    private const string Start = """
        param a = 0.1, b = 0.6; decide t in (0, 3]; random p ~ Uniform(0, 0.5)
        w = 1 - t*(1 - p); T = t - ln(w)

        """;

    [Fact]
    public void ACertificateCoversTheEdge()
    {
        // The optimum is mpmath's, by quad and findroot.
        var (solution, certificate) = Case.Of(Start + "maximize f = (t - a)/E[T]").Certify();
        Assert.True(certificate.Proved, certificate.Reason);
        Assert.Equal(0.41307948896296294, solution.Objective, 1e-13);
        Assert.Equal(3, certificate.Box[0].Upper);
    }

    [Fact]
    public void APeakBesideTheEdgeIsFound()
    {
        var (solution, certificate) = Case.Of(Start + "maximize f = (t - a + 2*exp(-1e10*(t - 0.9993)^2))/E[T]").Certify();
        Assert.Equal(0.9993, solution.Decisions[0], 1e-6);
        Assert.False(certificate.Bound < solution.Objective);
    }

    [Theory]
    [InlineData("(t - a)/E[T]")]
    [InlineData("E[exp(-b*T)] - E[T^2]")]
    [InlineData("diff(E[sqrt(w)], t)*E[p*ln(w)]")]
    public void TheOpenMeansEncloseTheObjective(string objective)
    {
        var model = Case.Of(Start + "maximize f = " + objective);
        var rows = new IntervalRows(model.Solver.Compiled) { WorkLeft = long.MaxValue };
        rows.SetParameters(model.Parameters, widen: true);
        Assert.True(rows.ObjectiveAtEdge([new(0.5, 0.6)]).IsBounded);
        foreach (var box in (Interval[])[new(0.5, 0.6), new(0.9, 0.9), new(0.99, 1.01), new(0.9, 3)])
        {
            var enclosure = rows.ObjectiveAtEdge([box]);
            foreach (var t in (double[])[box.Lower, Math.Min(box.Upper, 0.9999)])
                Assert.InRange(model.Fix("t", t).Solve().Objective, enclosure.Lower, enclosure.Upper);
        }
    }

    // The integrand is (t + 1 - u)*atan(u^2) where the logarithm has a value. The number is mpmath's.
    [Theory]
    [InlineData("", 1, 0.3763930514374367)]
    [InlineData("", -0.5, double.NaN)]
    [InlineData(" + ln(t + 1 - u)*u", -0.5, double.NaN)]
    public void ReducingAnExponentKeepsTheDomain(string more, double t, double expected)
    {
        var model = Case.Of(
            "param a = 0.1, b = 0.6; decide t in [-3, 3]; "
                + $"minimize f = integral(exp((a/(a - b) - b/(a - b))*ln(t + 1 - u))*atan(u^2){more}, u, 0, 1)"
        );
        Assert.Equal(expected, model.Solver.Compiled.Value.Evaluate([.. model.Parameters, t])[0], 1e-12);
    }
}
