using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using static ImperfectEpq.Numerics.IntervalMaths;
using static ImperfectEpq.Tests.Numerics.IntervalTests;
using static ImperfectEpq.Tests.ProgramSketch;

namespace ImperfectEpq.Tests.Numerics;

/// <summary>The bounds that close an integral's infinite and singular ends, against values along the way there.</summary>
public class AsymptoteTests
{
    private static readonly AsymptoteArithmetic Asymptotes = new(IntervalArithmetic.Instance);
    private static readonly double[] Stages = [1, 2, 8, 64, 4096, 1 << 30];

    [Fact]
    public void RandomProgramsStayWithinTheirAsymptotes()
    {
        var random = new Random(21);
        var balls = new BallArithmetic(192);
        var bounded = 0;
        for (var i = 0; i < 2000; i++)
        {
            var program = Of(1, t => [RandomValue(random, t, 1 + i % 3)]);
            var path = RandomPath(random);
            var asymptote = Run(program, Asymptotes, path);
            foreach (var s in Stages)
            {
                var (bound, exact) = (At(asymptote, s), Run(program, balls, Ball.FromDouble(At(path, s).Middle, 192)));
                bounded += exact.IsFinite && bound.IsBounded ? 1 : 0;
                if (!Encloses(bound, exact))
                    Assert.Fail($"{bound} misses {exact} at {At(path, s)}\n{program}");
            }
        }

        Assert.InRange(bounded, 6_000, 12_000);
    }

    [Fact]
    public void RandomIntegralsStayWithinTheirAsymptotes()
    {
        var random = new Random(22);
        var bounded = 0;
        for (var i = 0; i < 300; i++)
        {
            var program = Of(
                1,
                v =>
                {
                    Value[] ends = [v[0].Number(0), v[0].Number(1), v[0] + v[0], v[0].Infinity, -v[0].Infinity];
                    return
                    [
                        v[0].Loop(Operation.Integral, ends[i % ends.Length], v[0], (t, q) => [RandomValue(random, [t, t, q], 1 + i % 2)]),
                    ];
                }
            );
            var path = RandomPath(random);
            var asymptote = Run(program, Asymptotes, path);
            foreach (var s in Stages[..4])
            {
                var (bound, value) = (At(asymptote, s), Run(program, IntervalArithmetic.Instance, At(path, s).Middle));
                bounded += value.IsBounded && bound.IsBounded ? 1 : 0;
                if (value.IsUndefined ? !bound.MayBeUndefined : !value.MayBeUndefined && Interval.Intersect(bound, value).IsUndefined)
                    Assert.Fail($"{bound} misses {value} at {At(path, s)}\n{program}");
            }
        }

        Assert.InRange(bounded, 300, 1200);
    }

    /// <summary>What an asymptote promises at one s.</summary>
    internal static Interval At(Asymptote asymptote, double s)
    {
        var (factor, (rate, power, logPower, logUnit)) = asymptote.Rest;
        var logarithmic = logPower == 0 ? 1 : Pow(1 + Log(s) / logUnit, logPower);
        var algebraic = power.IsPoint && power.Lower == -1 ? 1 / (Interval)s : Pow(s, power);
        return asymptote.Offset + factor * (Exp(rate * (s - 1)) * algebraic * logarithmic);
    }

    // Eighths, with stages that are powers of two, keep every point exact.
    private static Asymptote RandomPath(Random random)
    {
        var start = random.Next(1, 40) / 8.0 * (random.Next(3) == 0 ? -1 : 1);
        return random.Next(3) switch
        {
            0 => Asymptote.Leaving(start),
            1 => Asymptote.Nearing(0, start),
            _ => Asymptote.Nearing(start + 1, start),
        };
    }
}
