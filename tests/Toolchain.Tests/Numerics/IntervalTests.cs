using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using static ImperfectEpq.Tests.ProgramSketch;

namespace ImperfectEpq.Tests.Numerics;

public class IntervalTests
{
    private const double Inf = double.PositiveInfinity;

    private static readonly double[] Awkward =
    [
        0,
        0,
        1,
        1,
        2,
        3,
        0.5,
        65,
        double.Epsilon,
        1e-310,
        1e-290,
        1e-160,
        1e160,
        double.MaxValue,
        709.9,
        Inf,
    ];

    private static readonly Operation[] Binary =
    [
        Operation.Add,
        Operation.Subtract,
        Operation.Multiply,
        Operation.Divide,
        Operation.Power,
        Operation.WhereDefined,
    ];

    [Fact]
    public void RandomProgramsEncloseTheirValueAtPointsOfTheBox()
    {
        var random = new Random(8);
        var balls = new BallArithmetic(96);
        var compared = 0;
        for (var i = 0; i < 6000; i++)
        {
            var program = Of(2, inputs => [RandomValue(random, inputs, 1 + i % 3)]);
            Interval[] box = [RandomInterval(random), RandomInterval(random)];
            var enclosure = Run(program, IntervalArithmetic.Instance, box);
            for (var j = 0; j < 4; j++)
            {
                var point = box.Select(side => RandomPoint(random, side)).ToArray();
                var exact = Run(program, balls, [.. point.Select(x => Ball.FromDouble(x, 96))]);
                compared += exact.IsFinite ? 1 : 0;
                if (!Encloses(enclosure, exact))
                    Assert.Fail($"{enclosure} over {box[0]}, {box[1]} misses {exact} at {point[0]:R}, {point[1]:R}\n{program}");
            }
        }

        Assert.InRange(compared, 12_000, 24_000);
    }

    [Fact]
    public void DoublesAgreeWithIntervalsOnRandomPrograms()
    {
        var random = new Random(16);
        for (var i = 0; i < 3000; i++)
        {
            var program = Of(2, inputs => [RandomValue(random, inputs, 1 + i % 2)]);
            double x = 4 * random.NextDouble() - 1,
                y = 4 * random.NextDouble() - 1;
            var enclosure = Run(program, IntervalArithmetic.Instance, x, y);
            var value = Run(program, DoubleArithmetic.Instance, x, y);
            if (enclosure.IsContinuous && !enclosure.Contains(value) && !MeetsInfinity(program, x, y))
                Assert.Fail($"{enclosure} misses {value:R} at {x:R}, {y:R}\n{program}");
        }
    }

    [Fact]
    public void RandomIntegralsEncloseTheirQuadrature()
    {
        var random = new Random(11);
        var tight = 0;
        for (var i = 0; i < 400; i++)
        {
            var program = Of(3, v => [v[0].Loop(Operation.Integral, v[1], v[2], (t, q) => [RandomValue(random, [t, t, q], 1 + i % 3)])]);
            double[] point = [3 * random.NextDouble() - 1, 3 * random.NextDouble(), 2 * random.NextDouble()];
            var enclosure = Run(program, IntervalArithmetic.Instance, [.. point.Select(x => new Interval(x, x + (i % 4 == 0 ? 0.01 : 0)))]);
            if (enclosure.MayBeUndefined || point[..2].Any(end => MeetsInfinity(program.Instructions[^1].Body!, end, point[2])))
                continue;
            var value = Run(program, DoubleArithmetic.Instance, point);
            var error = 1e-11 * Math.Max(Math.Abs(value), 1);
            tight += enclosure.Width < 100 * error ? 1 : 0;
            Assert.True(value + error >= enclosure.Lower && value - error <= enclosure.Upper, $"{enclosure} misses {value:R}\n{program}");
        }

        Assert.InRange(tight, 150, 400);
    }

    [Fact]
    public void JetsEncloseDividedDifferences()
    {
        // A divided difference over n + 1 points is the n-th Taylor coefficient somewhere among them.
        var random = new Random(12);
        var balls = new BallArithmetic(192);
        var compared = 0;
        for (var i = 0; i < 800; i++)
        {
            var program = Of(1, t => [RandomValue(random, t, 1 + i % 3)]);
            double start = random.Next(-200, 600) / 256.0,
                step = Math.ScaleB(1, -random.Next(3, 16));
            if (
                Run(program, new JetArithmetic(IntervalArithmetic.Instance), Jet.Variable(new(start, start + Jet.Order * step)))
                is not { IsSmooth: true } jet
            )
                continue;
            var values = Enumerable
                .Range(0, Jet.Order + 1)
                .Select(n => Run(program, balls, Ball.FromDouble(start + n * step, 192)))
                .ToArray();
            for (var n = 1; n <= Jet.Order; n++)
            {
                values = [.. values.Zip(values.Skip(1), (a, b) => (b - a) / Ball.FromDouble(n * step, 192))];
                if (!Encloses(jet[n], values[0]))
                    Assert.Fail($"{jet[n]} misses {values[0]} at order {n}\n{program}");
            }

            compared++;
        }

        Assert.InRange(compared, 400, 800);
    }

    [Fact]
    public void AJetKeepsItsValueWhereItHasNoDerivatives()
    {
        var t = Jet.Variable(new(-1, 0));
        Assert.Equal(new(0, 0, Doubts.MayBeUndefined), JetMaths.ConstantPower(t, 0.5)[0]);
        Assert.Equal(0, JetMaths.Pow((Interval)0, Jet.Variable(new(1, 2)))[0]);
        Assert.False(JetMaths.ConstantPower(-t, 0.5).IsSmooth);
    }

    [Fact]
    public void ArithmeticRoundsToTheNeighbouringDoubles()
    {
        var random = new Random(9);
        for (var i = 0; i < 3000; i++)
        {
            double a = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20));
            var b = i % 2 == 0 ? random.Next(1, 9) : -random.NextDouble();
            Rational exactA = Rational.FromDouble(a),
                exactB = Rational.FromDouble(b);
            Assert.Equal(Interval.FromRational(exactA + exactB), (Interval)a + b);
            Assert.Equal(Interval.FromRational(exactA * exactB), (Interval)a * b);
            Assert.Equal(Interval.FromRational(exactA / exactB), (Interval)a / b);
        }
    }

    [Fact]
    public void ExactResultsStayExact()
    {
        Interval x = new(0.1, 0.7),
            zero = 0;
        Assert.Equal(zero, 0 * Interval.Whole);
        Assert.Equal(x, x - 0);
        Assert.Equal(zero, (Interval)1 - 1);
        Assert.Equal(new(0, 3), IntervalMaths.Sqrt(new(0, 9)));
        Assert.Equal(new(-8, 27), IntervalMaths.Pow(new(-2, 3), 3));
        Assert.Equal(new(0, 1), IntervalMaths.Exp(new(-Inf, 0)));
        Assert.Equal(new(0, Inf), IntervalMaths.Log(new(1, Inf)));
        Assert.Equal(0.5, FunctionValues.Of(Function.ExpTail).Interval(2, 0));
        Assert.Equal(new(0, 9), Run(Of(1, v => [v[0] * v[0]]), IntervalArithmetic.Instance, new Interval(-2, 3)));
    }

    [Fact]
    public void UndefinedPointsAreTrackedAndKeepConditionsOpen()
    {
        var root = IntervalMaths.Sqrt(new(-1, 4));
        Assert.Equal(new(0, 2, Doubts.MayBeUndefined), root);
        Assert.Equal(new(0.5, Inf, Doubts.MayBeUndefined), 1 / new Interval(0, 2));
        Assert.True(IntervalMaths.Log(new(-1, 0)).IsUndefined);
        Assert.Null(IntervalLogic.Greater(root, -1).Truth);
        Assert.False(IntervalLogic.Greater(Interval.Undefined, -1).Truth);
        Assert.Equal(new(1, 5, Doubts.MayJump), IntervalLogic.Select(Interval.FromTruth(null), 1, 5));
        Assert.Equal(1, IntervalLogic.Select(Interval.FromTruth(true), 1, Interval.Undefined));
    }

    internal static bool Encloses(Interval enclosure, Ball exact) =>
        exact.Kind switch
        {
            BallKind.Undefined => enclosure.MayBeUndefined,
            BallKind.Finite => !enclosure.IsUndefined
                && (exact - Ball.FromDouble(enclosure.Lower, 64)).Sign is not < 0
                && (exact - Ball.FromDouble(enclosure.Upper, 64)).Sign is not > 0,
            _ => true,
        };

    /// <summary>In doubles 1/0 and ln 0 are infinite and can be compared, while in exact arithmetic they have no value.</summary>
    private static bool MeetsInfinity(StraightLineProgram program, params double[] inputs)
    {
        var values = new double[program.Instructions.Count];
        var everyStep = program with { Outputs = [.. Enumerable.Range(0, values.Length)] };
        new Interpreter<double>(everyStep, DoubleArithmetic.Instance).Run(inputs, values);
        return values.Any(double.IsInfinity);
    }

    internal static Value RandomValue(Random random, Value[] inputs, int depth)
    {
        Value Next() => RandomValue(random, inputs, depth - 1);
        if (depth == 0)
            return random.Next(4) > 0 ? inputs[random.Next(inputs.Length)] : inputs[0].Number(random.Next(-4, 5), random.Next(1, 4));
        return random.Next(10) switch
        {
            0 => Next().Apply(random.Next(2) == 0 ? Operation.Negate : Operation.Sqrt),
            < 3 when FunctionRules.All[random.Next(FunctionRules.All.Count)] is var rules => Next()
                .Call(rules.Function, rules.FirstOrder + random.Next(5) ?? 0, rules.ParameterDomain is null ? [] : [Next()]),
            3 => Next().Apply(Operation.Greater + random.Next(3), Next()).Apply(Operation.Not).Apply(Operation.Select, Next(), Next()),
            4 => Next().Apply(Operation.MultiplyAdd, Next(), Next()),
            _ => Next().Apply(Binary[random.Next(Binary.Length)], Next()),
        };
    }

    private static Interval RandomInterval(Random random)
    {
        double End() =>
            (random.Next(3) == 0 ? -1 : 1) * (random.Next(2) == 0 ? Awkward[random.Next(Awkward.Length)] : 4 * random.NextDouble());
        double a = End(),
            b = random.Next(3) == 0 ? a : End();
        return a == b && double.IsInfinity(a) ? Interval.Whole : new(Math.Min(a, b), Math.Max(a, b));
    }

    private static double RandomPoint(Random random, Interval side)
    {
        double[] choices = [side.Lower, side.Upper, side.Middle, random.Next(-3, 4), 8 * random.NextDouble() - 4];
        var choice = choices[random.Next(choices.Length)];
        return Math.Clamp(choice, Math.Max(side.Lower, double.MinValue), Math.Min(side.Upper, double.MaxValue));
    }
}
