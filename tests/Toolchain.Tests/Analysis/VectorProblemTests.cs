using System.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>Each lane of an interpreted problem against the same problem at that one point.</summary>
public sealed class VectorProblemTests
{
    private const string RT = "param a = 2; decide r in [0, 9]; decide t in (0, inf);";

    // Neighbouring lanes take different branches, and some have no value or need a careful form.
    private static readonly double[] Values = [0.5, 7, 1e-9, 3, 0, 2.5, 900, -1, 1, 1e-3, 40];

    [Theory]
    [InlineData(true, RT + "minimize c = (a + r)/t + t*(2 + exp(-a*r))")]
    [InlineData(true, RT + "minimize c = (a + r)/t + t*(exp(a*r) - 1 - a*r)/r^2")]
    [InlineData(true, RT + "maximize c = -a/t - t*(1 + abs(r - a)); require room: r^1.5 <= 9*a")]
    [InlineData(false, RT + "minimize c = ln(t - r) + sqrt(a - r) + (if r > 1 and t < 5 then gamma(t) else normcdf(a*t))")]
    [InlineData(false, RT + "minimize c = (if a > 2 then sin(r*t) else ln(1 + r*t)/r) + max(r, t)")]
    public void ALaneHasTheRowsAndTheReplyOfItsPoint(bool replies, string statements)
    {
        var model = Case.Of(statements);
        foreach (var (a, side) in new[] { (2.0, 1.0), (2, -1), (3, 1) })
        {
            var problem = Assert.IsAssignableFrom<IVectorProblem>(model.Solver.Problem([a]));
            double[] sides = [.. model.Solver.Compiled.Regimes.Sides.Select(_ => side)];
            var count = model.Solver.Compiled.Rows.Outputs.Count;
            var (vectors, rows) = (new Vector<double>[count], new double[count]);
            for (var shift = 0; shift < Values.Length; shift++)
            {
                Vector<double>[] point = [From(shift), From(3 * shift + 1)];
                problem.Evaluate(point, sides, vectors);
                for (var lane = 0; lane < Vector<double>.Count; lane++)
                {
                    double[] one = [point[0][lane], point[1][lane]];
                    problem.Evaluate(one, sides, rows);
                    for (var row = 0; row < count; row++)
                        AssertClose(rows[row], vectors[row][lane]);
                    if (replies)
                        AssertClose(problem.Reply(1, one, sides), problem.Reply(1, point, sides)[lane]);
                }
            }
        }
    }

    [Theory]
    [InlineData(RT + "minimize c = a/t + integral(exp(r*x^2), x, 0, t)")]
    [InlineData(RT + "minimize c = a/t + ceil(t) + r")]
    public void LoopsAndStepsTakeOnePointAtATime(string statements) =>
        Assert.False(Case.Of(statements).Solver.Problem([2]) is IVectorProblem);

    private static Vector<double> From(int first) =>
        new([.. Enumerable.Range(first, Vector<double>.Count).Select(i => Values[i % Values.Length])]);

    private static void AssertClose(double expected, double actual) =>
        Assert.True(expected.Equals(actual) || Math.Abs(actual - expected) <= 1e-13 * Math.Abs(expected), $"{actual} is not {expected}");
}
