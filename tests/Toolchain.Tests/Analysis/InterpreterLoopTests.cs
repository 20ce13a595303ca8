using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using static ImperfectEpq.Compiler.Operation;
using static ImperfectEpq.Tests.Numerics.IntervalTests;
using static ImperfectEpq.Tests.ProgramSketch;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>Each loop beside its closed form, as functions of p in [1, 3], in all three types of number.</summary>
public class InterpreterLoopTests
{
    private const int Precision = 192;

    private static readonly BallArithmetic Balls = new(Precision);

    private static readonly Dictionary<string, (Func<Value, Value> Loop, Func<Value, Value> Closed, bool Bounded)> Cases = new()
    {
        ["smooth"] = (p => p.Number(0).Loop(Integral, p, p, (t, q) => [(q * t).Exp]), p => ((p * p).Exp - p.Number(1)) / p, true),
        ["reversed"] = (p => p.Loop(Integral, p.Number(1, 10), p, (t, q) => [q / t]), p => -p * (p * p.Number(10)).Log, true),
        ["kink"] = (
            p => p.Number(0).Loop(Integral, p.Number(4), p, (t, q) => [t.IfAbove(q, t, q)]),
            p => p.Number(8) + p * p / p.Number(2),
            true
        ),
        ["nested"] = (
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [t.Number(0).Loop(Integral, t, q, (u, r) => [r * u.Exp])]),
            p => p * (p.Exp - p.Number(1) - p),
            true
        ),
        ["nested, inner uses outer"] = (
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [t.Loop(Integral, q, t, (u, r) => [(u - r).Exp])]),
            p => p.Exp - p.Number(1) - p,
            true
        ),
        ["nested root of t"] = (
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [t.Number(0).Loop(Integral, t, q, (u, r) => [u.Sqrt])]),
            p => p.Number(4, 15) * p * p * p.Sqrt,
            true
        ),
        ["heavy tail"] = (p => p.Loop(Integral, p.Infinity, p, (t, q) => [q / (t * t.Sqrt)]), p => p.Number(2) * p.Sqrt, false),
        ["singular"] = (
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [t.Apply(Power, t.Number(-9, 10))]),
            p => p.Number(10) * p.Apply(Power, p.Number(1, 10)),
            false
        ),
        ["singular at p"] = (p => p.Number(0).Loop(Integral, p, p, (t, q) => [q / (q - t).Sqrt]), p => p.Number(2) * p * p.Sqrt, false),
        ["endless"] = (p => (-p.Infinity).Loop(Integral, p.Infinity, p, (t, q) => [(-q * (t * t)).Exp]), p => (p.Pi / p).Sqrt, false),
        ["wide"] = (
            p => p.Number(0).Loop(Integral, p.Number(1_000_000_000), p, (t, q) => [t * (-q * t).Exp]),
            p => p.Number(1) / (p * p),
            false
        ),
        ["sum"] = (p => p.Number(1).Loop(Sum, p.Number(10), p, (i, q) => [q * i * i]), p => p.Number(385) * p, true),
        ["sum to p"] = (p => p.Number(1).Loop(Sum, p, p, (i, q) => [i]), p => p.IfAbove(p.Number(2), p.Number(3), p.Number(1)), true),
        ["root"] = (p => (-p.Infinity).Loop(Root, p.Infinity, p, (t, q) => [t.Exp - q, t.Exp]), p => p.Log, true),
        ["smaller root"] = (p => (-p.Infinity).Loop(Root, p.Infinity, p, (t, q) => [t * t - q, t + t]), p => -p.Sqrt, true),
        ["root in range"] = (p => p.Number(0).Loop(Root, p.Infinity, p, (t, q) => [t * t - q, t + t]), p => p.Sqrt, true),
        ["root after a pole"] = (
            p => p.Number(0).Loop(Root, p.Number(9), p, (t, q) => [q / (t - q) - q, -q / ((t - q) * (t - q))]),
            p => p + p.Number(1),
            false
        ),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void DoublesAndBallsMatchTheClosedForm(string name)
    {
        var (loop, closed) = Programs(name);
        var p = Ball.FromRational(new(23, 10), Precision);
        Ball expected = Run(closed, Balls, p),
            actual = Run(loop, Balls, p);
        Assert.Equal(expected.ToDouble(), Run(loop, DoubleArithmetic.Instance, 2.3), 1e-10 * Math.Abs(expected.ToDouble()));
        Assert.True(actual.IsFinite && (actual - expected).Sign is null or 0, $"{actual} misses {expected}");
        Assert.True(actual.SizeBits - actual.Radius.SizeBits > 75, $"{actual} is too wide");
        Assert.Equal(!name.StartsWith("sum", StringComparison.Ordinal), actual.IsEstimated);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void IntervalsEncloseTheClosedForm(string name)
    {
        var (loop, closed) = Programs(name);
        var random = new Random(10);
        for (var i = 0; i < 16; i += 3)
        {
            var lower = 1.01 + random.NextDouble();
            var box = new Interval(lower, lower + 0.9 * Math.Pow(10, -i));
            var enclosure = Run(loop, IntervalArithmetic.Instance, box);
            foreach (var p in (double[])[box.Lower, box.Middle, box.Upper])
                Assert.True(Encloses(enclosure, Run(closed, Balls, Ball.FromDouble(p, Precision))), $"{enclosure} at {p}");
            var widest = (20 * box.Width + 1e-10) * enclosure.Magnitude;
            if (Cases[name].Bounded && i > 1)
                Assert.True(!enclosure.MayBeUndefined && enclosure.Width < widest, $"{enclosure} over {box}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EnclosingBallsHoldTheClosedFormAndAreNeverEstimated(string name)
    {
        var (loop, closed) = Programs(name);
        var p = Ball.FromRational(new(9, 4), Precision);
        var expected = Run(closed, Balls, p);
        foreach (var beyondDoubles in (bool[])[false, true])
        {
            var actual = Run(loop, new EnclosingArithmetic(Precision, new IntervalArithmetic(Effort.Thorough), beyondDoubles), p);
            Assert.True(
                actual is { IsFinite: true, IsEstimated: false } && (actual - expected).Sign is null or 0,
                $"{actual} misses {expected}"
            );
            Assert.True(actual.SizeBits - actual.Radius.SizeBits > 40, $"{actual} is too wide");
        }
    }

    [Fact]
    public void ARunThatPassedItsBudgetLeavesNothingHalfDone()
    {
        var program = Of(1, v => [v[0].Number(1).Loop(Sum, v[0].Number(100), v[0].Number(2), (i, q) => [q * i])]);
        var interpreter = new Interpreter<double>(program, new Metered<double>(DoubleArithmetic.Instance, 1));
        Assert.Equal(-1, ImperfectEpq.Algebra.Work.Try(50, () => interpreter.ValueAt(0), -1));
        Assert.Equal(10_100, interpreter.ValueAt(0));
    }

    [Fact]
    public void ARootIsEnclosedTightlyAndOnlyWhereItExists()
    {
        var (loop, _) = Programs("root in range");
        Interval Enclose(Interval p) => Run(loop, IntervalArithmetic.Instance, p);
        Assert.InRange(Enclose(2).Width, 0, 2e-15);
        Assert.InRange(Enclose(new(4, 9)).Width, 1, 1.1);
        Assert.True(Enclose(new(4, 9)).IsContinuous);
        Assert.True(Enclose(new(-1, 4)) is { MayBeUndefined: true, Lower: 0, Upper: >= 2 });
        Assert.True(Enclose(new(-2, -1)).IsUndefined);

        var jump = Of(1, p => [p[0].Number(-1).Loop(Root, p[0], p[0], (t, q) => [t.IfAbove(t.Number(1, 3), q, -q), t.Number(0)])]);
        Assert.True(Run(jump, IntervalArithmetic.Instance, 1).IsUndefined);
    }

    [Fact]
    public void TheSmallestOfThreeRootsIsEnclosedAsTheyAndTheRangeMove()
    {
        var program = Of(
            3,
            v =>
                [
                    v[0]
                        .Loop(
                            Root,
                            v[1],
                            v[2],
                            (t, q) =>
                            {
                                Value a = t - q,
                                    b = t - t.Number(1),
                                    c = t + q * q;
                                return [a * b * c, a * b + c * (a + b)];
                            }
                        ),
                ]
        );
        var interpreter = new Interpreter<Interval>(program, IntervalArithmetic.Instance);
        var random = new Random(15);
        var enclosure = new Interval[1];
        for (var i = 0; i < 1500; i++)
        {
            // Multiples of 1/64 keep the roots exact, and often put them on an end or on one another.
            Interval Draw(int lowest) => random.Next(lowest, lowest + 16) / 4.0 + new Interval(0, random.Next(3) * random.Next(20) / 64.0);
            double Pick(Interval side) => side.Lower + random.Next((int)(64 * side.Width) + 1) / 64.0;
            Interval[] box = [Draw(-12), Draw(-4), Draw(-8)];
            interpreter.Run(box, enclosure);
            for (var j = 0; j < 10; j++)
            {
                double from = Pick(box[0]),
                    to = Pick(box[1]),
                    q = Pick(box[2]);
                var root = new[] { q, 1, -q * q }.Where(t => t >= from && t <= to).DefaultIfEmpty(double.NaN).Min();
                if (!(double.IsNaN(root) ? enclosure[0].MayBeUndefined : enclosure[0].Contains(root)))
                    Assert.Fail($"{enclosure[0]} misses {root} in [{from}, {to}] with q = {q}");
            }
        }
    }

    [Fact]
    public void ADivergentIntegralHasNoValueInAnyType()
    {
        Func<Value, Value>[] integrals =
        [
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [q / t]),
            p => p.Loop(Integral, p.Infinity, p, (t, q) => [q / (t * t.Log)]),
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [q / (t - t.Number(1, 3))]),
            p => p.Number(0).Loop(Integral, p, p, (t, q) => [(t - t.Number(1, 1000)).Sqrt]),
        ];
        foreach (var program in integrals.Select(integral => Of(1, p => [integral(p[0])])))
        {
            Assert.Equal(double.NaN, Run(program, DoubleArithmetic.Instance, 2));
            Assert.True(Run(program, IntervalArithmetic.Instance, 2).MayBeUndefined);
            Assert.False(Run(program, Balls, Balls.Constant(2)).IsFinite);
        }
    }

    private static (StraightLineProgram Loop, StraightLineProgram Closed) Programs(string name) =>
        (Of(1, p => [Cases[name].Loop(p[0])]), Of(1, p => [Cases[name].Closed(p[0])]));
}
