using System.Runtime.Intrinsics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Numerics;

/// <summary>Holds the double functions well inside the errors that intervals allow for them, on the machine at hand.</summary>
public class ErrorBoundTests
{
    private const int Samples = 3000;
    private const int Precision = 80;

    [Fact]
    public void TheLibrarysExpLogAndPow()
    {
        var random = new Random(6);
        for (var i = 0; i < Samples; i++)
        {
            double x = (2 * random.NextDouble() - 1) * Math.Pow(745, random.NextDouble()),
                y = Math.Exp(Math.Min(x, 709));
            var power = (2 * random.NextDouble() - 1) * 700 / Math.Max(Math.Abs(x), 1);
            AssertWithin(BallMaths.Exp(Exact(x)), Math.Exp(x), IntervalMaths.LibraryError / 2);
            AssertWithin(BallMaths.Log(Exact(y)), Math.Log(y), IntervalMaths.LibraryError / 2);
            AssertWithin(BallMaths.Pow(Exact(y), Exact(power)), Math.Pow(y, power), IntervalMaths.LibraryError / 2);
        }
    }

    [Theory]
    [InlineData("ExpTail")]
    [InlineData("LogTail")]
    [InlineData("NormalCdf")]
    public void TheRuntimesOwnFunctions(string function)
    {
        var random = new Random(7);
        for (var i = 0; i < Samples; i++)
        {
            var order = random.Next(1, i % 2 == 0 ? 8 : 65);
            var spread = 2 * random.NextDouble() - 1;
            var x = (function, i % 3) switch
            {
                ("NormalCdf", _) => 39 * spread * Math.Pow(random.NextDouble(), i % 3 * 2),
                (_, 0) => Math.CopySign(Math.Pow(10, 6.2 * random.NextDouble() - 3), spread),
                ("ExpTail", _) => 2 * order * spread,
                (_, 1) => 1 + 2 * spread,
                _ => Math.Pow(10, 3 * spread - 3) - 1,
            };
            var (scalar, vector) = function switch
            {
                "ExpTail" => (Maths.ExpTail(order, x), Maths.ExpTail(order, Vector512.Create(x))[0]),
                "LogTail" => (Maths.LogTail(order, x), Maths.LogTail(order, Vector512.Create(x))[0]),
                _ => (Maths.NormalCdf(x), Maths.NormalCdf(Vector512.Create(x))[0]),
            };
            var exact = BallTests.Tail(function, order, Exact(x));
            var allowed = (function == "NormalCdf" ? IntervalMaths.NormalCdfError : IntervalMaths.TailError(order)) / 4;
            AssertWithin(exact, scalar, allowed, $"order {order} at {x:R}");
            AssertWithin(exact, vector, allowed, $"order {order} at {x:R}, in a vector");
        }
    }

    [Theory]
    [InlineData("Sin", -9, 15)]
    [InlineData("Cos", -9, 15)]
    [InlineData("Atan", -9, 9)]
    [InlineData("Sinh", -9, 2.85)]
    [InlineData("Cosh", -9, 2.85)]
    [InlineData("Tanh", -9, 2)]
    [InlineData("Erf", -4, 1)]
    [InlineData("NormalQuantile", -300, 0)]
    [InlineData("NormalQuantile", -2, 0)]
    [InlineData("LambertW", -3, 3)]
    [InlineData("LowerLambertW", -3, -0.4)]
    [InlineData("Gamma", -2, 2.2)]
    [InlineData("Choose", -1, 3)]
    [InlineData("GammaDensity", -3, 4.4)]
    [InlineData("LowerGamma", -3, 4.8)]
    [InlineData("UpperGamma", -3, 4.8)]
    public void TheOtherFunctions(string name, double leastDigits, double mostDigits)
    {
        var (rules, values) = (FunctionRules.Of(Enum.Parse<Function>(name)), FunctionValues.Of(Enum.Parse<Function>(name)));
        var allowed =
            name is "Sin" or "Cos" ? IntervalMaths.LibraryError / 2
            : name is "LowerGamma" or "UpperGamma" ? IntervalMaths.IncompleteGammaError / 4
            : IntervalMaths.SpecialError / 4;
        var random = new Random(5);
        for (var i = 0; i < Samples / 15; i++)
        {
            var a = Math.Pow(10, leastDigits + (mostDigits - leastDigits) * random.NextDouble());
            var x = rules.ParameterDomain is null
                ? (i % 2 == 0 ? a : -a)
                : a + (i % 2 * 30 + 3) * Math.Sqrt(a) * (2 * random.NextDouble() - 1);
            if (values.Ball(0, Exact(x), Exact(a)) is not { IsUndefined: false } exact)
                continue;
            AssertWithin(exact, values.Double(0, x, a), allowed, $"at {a:R}, {x:R}");
            if (
                rules.IsVectorised
                && typeof(Maths).GetMethod(rules.Method, [typeof(Vector512<double>)])!.Invoke(null, [Vector512.Create(x)])
                    is Vector512<double> lanes
            )
                AssertWithin(exact, lanes[0], 2e-15, $"at {x:R}, in a vector");
        }
    }

    private static Ball Exact(double x) => Ball.FromDouble(x, Precision);

    private static void AssertWithin(Ball exact, double actual, double relative, string place = "")
    {
        var error = Math.Abs((exact - Exact(actual)).ToDouble());
        if (!exact.ToDouble().Equals(actual) && !(error <= relative * Math.Abs(actual) + 4 * double.Epsilon))
            Assert.Fail($"{actual:R} is too far from {exact}: {place}");
    }
}
