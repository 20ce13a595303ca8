using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;
using PeterO.Numbers;

namespace ImperfectEpq.Tests.Numerics;

public class BallTests
{
    // The expected digits are mpmath's hyp1f1, hyp2f1 and ncdf, from Shared/inline_values.py.
    [Theory]
    [InlineData("ExpTail", 1, "1e-30", "1.0000000000000000000000000000005")]
    [InlineData("ExpTail", 3, "-1.4", "0.121502564161222129395094300352125498154415534168567241528219")]
    [InlineData("ExpTail", 3, "1.6", "0.261970806737088575110909754986319398538337676649572667937398")]
    [InlineData("ExpTail", 40, "-21", "8.08220887681910717485582281052618404009394625178730892732666e-49")]
    [InlineData("LogTail", 1, "1e-30", "0.9999999999999999999999999999995")]
    [InlineData("LogTail", 5, "-0.015", "0.202532570434130306718122150806991340588986337960469385366963")]
    [InlineData("LogTail", 40, "0.016", "0.0246157575463542155742519857579459526097485355942074521542921")]
    [InlineData("LogTail", 2, "-0.999", "5.92059053947053865883298149405971799908347232706812811620428")]
    [InlineData("LogTail", 3, "1e12", "4.99999999999000000000027631021115929548208215896956212370492e-13")]
    [InlineData("NormalCdf", 0, "0.3", "0.617911422188952637306528963121417648051241467181228077648889")]
    [InlineData("NormalCdf", 0, "-12.5", "3.73256429887771337722583633803141088850071340245962369434947e-36")]
    [InlineData("NormalCdf", 0, "-21", "3.27927801897903593973568068103745908429792296595961739916196e-98")]
    [InlineData("NormalCdf", 0, "-22", "1.43989243514507904572252383037425875889966076969350479029635e-107")]
    [InlineData("NormalCdf", 0, "-1000", "2.2906461465454984106431090811381813167929877553961294427481e-217151")]
    public void TailsMatchReference(string function, int order, string argument, string expected)
    {
        var value = Tail(function, order, Parse(argument, 256));
        Assert.Equal(expected, BallText.Format(value, 60));
        Assert.InRange(value.SizeBits - value.Radius.SizeBits, 230, 260);
    }

    [Theory]
    [InlineData("0.7")]
    [InlineData("1.0000000001")]
    [InlineData("321.5")]
    [InlineData("1e-12")]
    public void ElementaryFunctionsMatchASecondLibrary(string argument)
    {
        var (x, same, context) = (Parse(argument, 200), EDecimal.FromString(argument), EContext.ForPrecision(75));
        AssertHolds(BallMaths.Exp(-x), same.Negate().Exp(context));
        AssertHolds(BallMaths.Log(x), same.Log(context));
        AssertHolds(x.Sqrt(), same.Sqrt(context));
        AssertHolds(BallMaths.Pow(x, Parse("-2.3", 200)), same.Pow(EDecimal.FromString("-2.3"), context));
        AssertHolds(BallMaths.Pi(200), EDecimal.PI(context));

        static void AssertHolds(Ball ball, EDecimal expected)
        {
            Assert.Null((ball - Parse(expected.ToString(), 400)).Sign);
            Assert.True(ball.SizeBits - ball.Radius.SizeBits > 160);
        }
    }

    [Fact]
    public void ChainsOfArithmeticHoldTheExactFraction()
    {
        var random = new Random(4);
        Rational Draw() =>
            new Rational(random.Next(-999, 1000), random.Next(1, 40)) * ((Rational)2).Pow(random.Next(-9, 9) * random.Next(30));
        for (var i = 0; i < 2000; i++)
        {
            var exact = Draw();
            var ball = Ball.FromRational(exact, 64);
            for (var step = 0; step < 8 && Draw() is { IsZero: false } next; step++)
            {
                var other = Ball.FromRational(next, 64);
                (exact, ball) = random.Next(5) switch
                {
                    0 => (exact + next, ball + other),
                    1 => (exact * next, ball * other),
                    2 => (exact / next, ball / other),
                    3 when ball.Sign is not (null or 0) => (next / exact, other / ball),
                    _ => (exact, ball + other - other),
                };
                AssertWithin(ball, Ball.FromRational(exact, 4000));
            }
        }
    }

    [Fact]
    public void AWideBallHoldsTheValuesAtItsEnds()
    {
        Func<Ball, Ball>[] functions =
        [
            BallMaths.Exp,
            BallMaths.Log,
            x => x.Sqrt(),
            x => BallMaths.Pow(x, x),
            x => BallMaths.Pow(x, -3),
            x => Tail("NormalCdf", 0, x),
            x => Tail("ExpTail", 4, x),
            x => Tail("LogTail", 4, x),
        ];
        var random = new Random(5);
        for (var i = 0; i < 1200; i++)
        {
            var middle = Ball.FromDouble((2 * random.NextDouble() - 0.7) * Math.Pow(10, random.Next(-4, 3)), 64);
            var x = middle.Widen(middle.Scale(-random.Next(1, 80)));
            var function = functions[i % functions.Length];
            foreach (var end in (Ball[])[x.Lower, x.Upper])
                AssertWithin(function(x), function(end.WithPrecision(200)));
        }
    }

    [Fact]
    public void CancellationLeavesTheSignOpenUntilPrecisionSettlesIt()
    {
        static int? Sign(int precision) => (BallMaths.Exp(Parse("1e-50", precision)) - 1 - Parse("1e-50", precision)).Sign;
        Assert.Null(Sign(256));
        Assert.Equal(1, Sign(400));
        Assert.Null((BallMaths.Log(BallMaths.Exp(Parse("0.1", 2000))) - Parse("0.1", 2000)).Sign);
    }

    [Fact]
    public void TellsUndefinedFromUnknown()
    {
        Ball third = Ball.FromRational(new(1, 3), 128),
            nearZero = third - third;
        Assert.All(
            [third / 0, BallMaths.Log(0), (-third).Sqrt(), BallMaths.Pow(-2, third), BallMaths.Pow(0, -1), Tail("LogTail", 2, -1)],
            ball => Assert.Equal(BallKind.Undefined, ball.Kind)
        );
        Assert.All(
            [1 / nearZero, BallMaths.Log(nearZero), nearZero.Sqrt(), BallMaths.Pow(-2, 3 * third), Ball.Infinity * nearZero],
            ball => Assert.Equal(BallKind.Unknown, ball.Kind)
        );
        Assert.All(
            [BallMaths.Pow(0, 0) - 1, BallMaths.Pow(-2, 3) + 8, BallMaths.Log(1), BallMaths.Exp(0) - 1, ((Ball)9).Sqrt() - 3, 0 / third],
            ball => Assert.True(ball.IsZero)
        );
    }

    [Theory]
    [InlineData("0", "0")]
    [InlineData("-0.25", "-0.25")]
    [InlineData("1200", "1200")]
    [InlineData("999999.7", "1e6")]
    [InlineData("0.000012345678", "0.0000123457")]
    [InlineData("-1.5e-30", "-1.5e-30")]
    public void ConvertsToTextAndDouble(string exact, string sixDigits)
    {
        Assert.Equal(sixDigits, BallText.Format(Parse(exact, 128), 6));
        Assert.Equal(double.Parse(exact, System.Globalization.CultureInfo.InvariantCulture), Parse(exact, 128).ToDouble());
    }

    internal static Ball Tail(string function, int order, Ball x) => FunctionValues.Of(Enum.Parse<Function>(function)).Ball(order, x);

    private static Ball Parse(string text, int precision) => Ball.FromRational(Rational.Parse(text), precision);

    private static void AssertWithin(Ball wide, Ball narrow)
    {
        var holds = wide.IsFinite
            ? narrow.IsFinite && (narrow - wide.Lower).Sign is not < 0 && (wide.Upper - narrow).Sign is not < 0
            : wide.Kind == BallKind.Unknown || wide.Kind == narrow.Kind;
        if (!holds)
            Assert.Fail($"{wide} misses {narrow}");
    }
}
