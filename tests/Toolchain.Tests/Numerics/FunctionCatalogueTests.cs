using System.Numerics;
using System.Runtime.Intrinsics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.Numerics.IntervalTests;
using static ImperfectEpq.Tests.ProgramSketch;

namespace ImperfectEpq.Tests.Numerics;

/// <summary>Holds the rules of every primitive function against its numbers. Balls are the reference, and mpmath is theirs.</summary>
public class FunctionCatalogueTests
{
    private const int Precision = 256;

    private static readonly Symbol X = Symbol.Of("x");
    private static readonly BallArithmetic Balls = new(Precision);
    private static readonly double[] Points = [-30, -4.5, -1.25, -1, -0.999, -0.5, -1e-9, 0, 1e-9, 0.01, 0.3, 1, 1.7, 6, 25];

    public static TheoryData<string, int> Entries
    {
        get
        {
            TheoryData<string, int> entries = [];
            foreach (var function in Enum.GetValues<Function>())
            {
                foreach (var order in FunctionRules.Of(function).Written is null ? [0] : (int[])[1, 2, 5])
                    entries.Add(function.ToString(), order);
            }

            return entries;
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void EveryTypeHasTheSameValueInsideTheDomainAndNoneOutside(string name, int order)
    {
        var (rules, values) = Entry(name);
        foreach (var x in Points)
        {
            var exact = values.Ball(order, Exact(x));
            var inside = At(rules.Domain.Contains(X), x).Truth;
            Assert.Equal(inside, exact.IsFinite);
            Assert.Equal(!inside, exact.IsUndefined);
            foreach (var enclosure in (Interval[])[values.Interval(order, x), values.Jet(order, Jet.Variable(x))[0]])
            {
                Assert.Equal(!inside, enclosure.IsUndefined);
                Assert.True(Encloses(enclosure, exact), $"{enclosure} misses {exact} at {x}");
                Assert.True(inside == false || (enclosure.IsContinuous && enclosure.Width <= 1e-13 * enclosure.Magnitude));
            }

            foreach (var value in Doubles(rules, values, order, x))
            {
                var isRight = inside == true ? Math.Abs(value - exact.ToDouble()) <= 1e-14 * Math.Abs(value) : !double.IsFinite(value);
                Assert.True(isRight, $"{value:R} is not {exact} at {x}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void TheRulesHoldForTheNumbers(string name, int order)
    {
        var (rules, values) = Entry(name);
        foreach (var x in Points.Where(x => At(rules.Domain.Contains(X), x).Truth == true))
        {
            var value = values.Ball(order, Exact(x));
            var slope = Slope(near => values.Ball(order, near), x);
            Assert.Equal(At(rules.SignLike(X), x).Sign, value.Sign);
            Assert.True(rules.Monotonicity.HasFlag(((Rational)At(rules.Derivative(order, X), x).Sign!.Value).ToSign()));
            AssertClose(slope, At(rules.Derivative(order, X), x));
            Assert.True(Encloses(values.Jet(order, Jet.Variable(x))[1], At(rules.Derivative(order, X), x)));
            if (rules.Estimate?.Invoke(x, Math.Abs(x)) is var (rough, size))
                Assert.Equal(value.ToDouble(), rough, 1e-15 * size);
            if (rules.Antiderivative is { } antiderivative)
                AssertClose(value, Slope(near => At(antiderivative(X), near), x));
            if (rules.Written is { } written && x != 0)
                AssertClose(value, At(written(order, X), x));
            if (rules.Fold(order, Rational.FromDouble(x)) is { } folded)
                AssertClose(value, At(folded, x));
            if (rules.MeanSlope?.Invoke(order, Rational.FromDouble(x), X) is { } mean)
                AssertClose(values.Ball(order, Exact(x) + 2) - value, 2 * At(mean, Exact(2)));
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void TheLimitsAndAsymptotesHoldAtTheEndsOfTheDomain(string name, int order)
    {
        var (rules, values) = Entry(name);
        foreach (var (side, limit) in ((int, Expr)[])[(-1, rules.Limits.Lower), (1, rules.Limits.Upper)])
        {
            var end = At(side < 0 ? rules.Domain.Lower : rules.Domain.Upper, 0.0);
            var near = values.Ball(order, end.IsFinite ? end - side * Exact(1).Scale(-200) : side * Exact(1e5)).ToDouble();
            var claimed = At(limit, 0.0).ToDouble();
            Assert.True(
                double.IsFinite(claimed) ? Math.Abs(near - claimed) < 1e-3 : near * Math.Sign(claimed) > 10,
                $"{near} is not near {limit}"
            );

            var path = end.IsFinite ? Asymptote.Nearing(end.ToDouble(), end.ToDouble() - side / 2.0) : Asymptote.Leaving(2 * side);
            foreach (var s in (double[])[1, 2, 16, 1024])
            {
                var exact = values.Ball(order, Exact(AsymptoteTests.At(path, s).Middle));
                Assert.True(Encloses(AsymptoteTests.At(values.Asymptote(order, path), s), exact), $"it misses {exact} at {s}");
            }
        }
    }

    private static (FunctionRules Rules, FunctionValues Values) Entry(string name) =>
        (FunctionRules.Of(Enum.Parse<Function>(name)), FunctionValues.Of(Enum.Parse<Function>(name)));

    /// <summary>The value in the interpreter, and in each overload of the runtime's method that generated code may call.</summary>
    private static IEnumerable<double> Doubles(FunctionRules rules, FunctionValues values, int order, double x)
    {
        foreach (
            var rest in order == 0
                ?
                [
                    [x],
                ]
                : (double[][])
                    [
                        [x],
                        [x, values.Double(order + 1, x)],
                    ]
        )
        {
            yield return rest is [_, var next] ? values.Double(order, x, next) : values.Double(order, x);
            yield return Invoke(rest);
            yield return Invoke(Array.ConvertAll(rest, Vector.Create))[0];
            yield return Invoke(Array.ConvertAll(rest, Vector512.Create))[7];
        }

        T Invoke<T>(T[] rest)
        {
            object[] arguments = [.. order == 0 ? [] : (object[])[order], .. rest.Cast<object>()];
            return (T)typeof(Maths).GetMethod(rules.Method, Type.GetTypeArray(arguments))!.Invoke(null, arguments)!;
        }
    }

    private static Ball Exact(double x) => Ball.FromDouble(x, Precision);

    private static Ball At(Expr value, double x) => At(value, Exact(x));

    private static Ball At(Expr value, Ball x) => Run(Lowering.Plain([X], [value]), Balls, x);

    /// <summary>A central difference, whose error is far below that of a double.</summary>
    private static Ball Slope(Func<Ball, Ball> function, double x)
    {
        var step = Exact(1).Scale(-80);
        return (function(Exact(x) + step) - function(Exact(x) - step)) / step.Scale(1);
    }

    private static void AssertClose(Ball expected, Ball actual) =>
        Assert.True(
            (expected - actual) is { IsFinite: true } gap && gap.SizeBits < Math.Max(expected.SizeBits - 60, -140),
            $"{actual} is not {expected}"
        );
}
