using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace ImperfectEpq.Tests.Numerics;

/// <summary>Holds each function of the language, as a model computes it, against the table that functions.py makes with mpmath.</summary>
public class FunctionAccuracyTests
{
    private static readonly ILookup<string, (double[] Point, double[] Jet)> Table = File.ReadLines(
            Path.Combine(AppContext.BaseDirectory, "Numerics", "functions.tsv")
        )
        .Select(line => line.Split('\t'))
        .ToLookup(cells => cells[0], cells => (Numbers(cells[1]), Numbers(cells[2])));

    public static TheoryData<string> Formulas => [.. Table.Select(rows => rows.Key)];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void DoublesHaveThirteenDigitsAndTheirDerivativesTen(string formula)
    {
        var program = Compile(formula).Hessian;
        List<string> misses =
        [
            .. from row in Table[formula]
            from own in program.Evaluate(row.Point).Select((value, i) => (Value: value, Place: i))
            where !IsClose(row.Jet[own.Place], own.Value, own.Place == 0 ? 1e-13 : 1e-10)
            select $"entry {own.Place} at {string.Join(", ", row.Point)} is {row.Jet[own.Place]}, not {own.Value}",
        ];
        Assert.True(misses.Count == 0, string.Join("\n", misses));
    }

    [Theory]
    [MemberData(nameof(Formulas))]
    public void BallsAndIntervalsHoldTheValue(string formula)
    {
        var compiled = Compile(formula);
        var program = Lowering.Plain(compiled.Inputs, [compiled.Model.Objective.Value]);
        foreach (var (point, jet) in Table[formula])
        {
            var ball = ProgramSketch.Run(program, new BallArithmetic(128), Array.ConvertAll(point, x => Ball.FromDouble(x, 128)));
            var interval = ProgramSketch.Run(program, IntervalArithmetic.Instance, Array.ConvertAll(point, x => (Interval)x));

            // Only doubles have a careful form for a complement.
            var radius = formula.StartsWith("1 -", StringComparison.Ordinal) ? ball.Radius.ToDouble() : 0;
            Assert.True(
                ball.IsFinite && (IsClose(jet[0], ball.ToDouble(), 3e-16) || Math.Abs(jet[0] - ball.ToDouble()) <= radius),
                $"{ball} is not {jet[0]} at {string.Join(", ", point)}"
            );
            Assert.True(interval.Contains(jet[0]), $"{interval} misses {jet[0]} at {string.Join(", ", point)}");
        }
    }

    [Fact]
    public void MathNetAgrees()
    {
        var random = new Random(3);
        for (var i = 0; i < 500; i++)
        {
            var (a, x, q) = (0.1 + 30 * random.NextDouble(), 0.1 + 30 * random.NextDouble(), random.NextDouble());
            Assert.True(IsClose(SpecialFunctions.Gamma(x - 9), Maths.Gamma(x - 9), 1e-11));
            Assert.True(IsClose(SpecialFunctions.GammaLowerRegularized(a, x), Maths.LowerGamma(0, a, x), 1e-11));
            Assert.True(IsClose(SpecialFunctions.GammaUpperRegularized(a, x), Maths.UpperGamma(a, x), 1e-11));
            Assert.True(IsClose(SpecialFunctions.Erf(x / 5), Maths.Erf(x / 5), 1e-11));
            Assert.True(IsClose(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, q), Maths.NormalQuantile(q), 1e-11));
        }
    }

    [Theory]
    [InlineData(0.3 / 0.1, 3, 3)]
    [InlineData(0.1 * 3 / 0.1, 3, 3)]
    [InlineData(2.999_999_999_999, 2, 3)]
    [InlineData(-1e-300, -1, 0)]
    [InlineData(1e15 + 0.5, 1e15, 1e15 + 1)]
    public void AStepForgivesRoundingAndNothingMore(double x, double floor, double ceiling) =>
        Assert.Equal((floor, ceiling), (Maths.Floor(x), Maths.Ceiling(x)));

    [Fact]
    public void WholeArgumentsGiveWholeNumbers()
    {
        for (var n = 0; n <= 56; n++)
        {
            for (var k = 0; k <= n + 2; k++)
                Assert.Equal(k > n ? 0 : Combinatorics.Binomial(n, k).ToDouble(), Maths.Choose(n, k));
            Assert.True(n > 22 || Maths.Gamma(n + 1) == Combinatorics.Factorial(n).ToDouble());
        }
    }

    private static CompiledModel Compile(string formula) =>
        ModelText.Compile($"model M\n{(Table[formula].First().Point.Length == 2 ? "decide a\n" : "")}decide x\nminimize f = {formula}");

    // Near underflow a double has few digits.
    private static bool IsClose(double expected, double actual, double tolerance) =>
        expected == actual || Math.Abs(expected - actual) <= tolerance * Math.Abs(expected) + 1e-300;

    private static double[] Numbers(string cell) =>
        [.. cell.Split(' ').Select(number => double.Parse(number.Replace("inf", "Infinity"), CultureInfo.InvariantCulture))];
}
