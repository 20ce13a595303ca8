using System.Runtime.Intrinsics;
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

    private static Ball Exact(double x) => Ball.FromDouble(x, Precision);

    private static void AssertWithin(Ball exact, double actual, double relative, string place = "")
    {
        var error = Math.Abs((exact - Exact(actual)).ToDouble());
        if (!exact.ToDouble().Equals(actual) && !(error <= relative * Math.Abs(actual) + 4 * double.Epsilon))
            Assert.Fail($"{actual:R} is too far from {exact}: {place}");
    }
}
