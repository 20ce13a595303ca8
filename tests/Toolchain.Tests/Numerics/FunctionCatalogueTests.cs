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
    private static readonly double[] Points = [-30, -4.5, -1.25, -1, -0.999, -0.5, -0.25, -1e-9, 0, 1e-9, 0.01, 0.3, 1, 1.7, 6, 25];

    /// <summary>Each function, with a few of its orders and parameters.</summary>
    public static TheoryData<string, int, double> Entries
    {
        get
        {
            TheoryData<string, int, double> entries = [];
            foreach (var rules in Enum.GetValues<Function>().Select(FunctionRules.Of))
            {
                foreach (var order in rules.FirstOrder is not { } first ? [0] : (int[])[first, first + 1, first + 3])
                {
                    foreach (
                        var a in rules.ParameterDomain is not { } range ? [0] : (double[])[range.IsAll ? -1.5 : 0.5, range.IsAll ? 0 : 1, 7]
                    )
                        entries.Add(rules.Function.ToString(), order, a);
                }
            }

            return entries;
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void EveryTypeHasTheSameValueInsideTheDomainAndNoneOutside(string name, int order, double a)
    {
        var (rules, values, site) = Entry(name, order, a);
        foreach (var x in Points)
        {
            var exact = values.Ball(order, Exact(x), Exact(a));
            var inside = At(rules.InRange(site), x).Truth == true && (At(rules.Unbroken(site), x).Truth == true || exact.IsFinite);
            Assert.Equal(inside, exact.IsFinite);
            Assert.Equal(!inside, exact.IsUndefined);
            Assert.True(inside || !rules.IsTotal);

            // A function that changes sign has an error that is relative to its size nearby.
            var size =
                Math.Abs(exact.ToDouble())
                + (
                    rules.Function == Function.PolygammaRise ? 100
                    : rules.ParameterDomain is not null && order > 0 ? 0.01
                    : 0
                );
            var isTight = rules.FirstOrder is null or 1 && rules.ParameterDomain is null && rules.Function != Function.LogGamma;
            foreach (var enclosure in (Interval[])[values.Interval(order, x, a), values.Jet(order, Jet.Variable(x), (Interval)a)[0]])
            {
                Assert.Equal(!inside, enclosure.IsUndefined);
                Assert.True(Encloses(enclosure, exact), $"{enclosure} misses {exact} at {x}");
                Assert.True(
                    !inside || (enclosure.IsContinuous && enclosure.Width <= (isTight ? 1e-13 * size + 1e-300 : 1e-11 * (1 + size))),
                    $"{enclosure} is wide at {x}"
                );
            }

            foreach (var value in Doubles(rules, values, order, x, a))
            {
                var error = (rules.Function == Function.LowerGamma && order > 0 ? 1e-12 : 1e-14) * size;
                Assert.True(
                    inside ? Math.Abs(value - exact.ToDouble()) <= error : !double.IsFinite(value),
                    $"{value:R} is not {exact} at {x}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void TheRulesHoldForTheNumbers(string name, int order, double a)
    {
        var (rules, values, site) = Entry(name, order, a);
        (double X, Ball Value)? last = null;
        foreach (var x in Points)
        {
            Ball F(Ball near) => values.Ball(order, near, Exact(a));
            Sign SignOf(Expr part) => At(part, x).Sign is { } sign ? ((Rational)sign).ToSign() : Sign.Any;
            bool MayHave(Ball number, Sign signs) => number.Sign is not { } sign || signs.HasFlag(((Rational)sign).ToSign());
            if (F(Exact(x)) is not { IsFinite: true } value)
                continue;

            Assert.True(MayHave(value, rules.Signs(site, SignOf)), $"the sign at {x}");
            Assert.True(last is null || MayHave(value - last.Value.Value, rules.Monotonicity), $"the rise to {x}");
            Assert.True(!rules.IsBounded || value.SizeBits <= 1);
            foreach (var (slope, offset, signs) in rules.Inequalities?.Invoke(site, SignOf) ?? [])
                Assert.True(MayHave(At(slope, x) * value + At(offset, x), signs), $"{slope}*F + {offset} at {x}");
            if (rules.Estimate?.Invoke(x, Math.Abs(x)) is var (rough, size))
                Assert.True(Math.Abs(value.ToDouble() - rough) <= 1e-15 * size);
            if (rules.Written is { } written && x != 0)
                AssertClose(value, At(written(site), x));
            if (rules.Fold(site with { X = Rational.FromDouble(x) }) is { } folded)
                AssertClose(value, At(folded, x));
            if (rules.Complement?.Invoke(site) is { } complement)
                AssertClose(value, 1 - At(complement, x));
            if (rules.Inverse is { } inverse && Math.Abs(x) < 10)
                AssertClose(Exact(x), At(inverse(X), value));
            if (rules.Scaled?.Invoke(site) is var (holds, mantissa, scale) && At(holds, x).Truth == true)
                AssertClose(value, At(mantissa * Call.Exp(scale), x));
            if (At(rules.ContinuousWhere(site), x).Truth == true)
                Assert.Equal(value.ToDouble(), F(Exact(x) + Exact(1e-60)).ToDouble(), 1e-15 * (1 + Math.Abs(value.ToDouble())));
            if (rules.MeanSlope?.Invoke(site with { X = Rational.FromDouble(x) }, X) is { } mean)
                AssertClose(F(Exact(x) + 2) - value, 2 * At(mean, Exact(2)));
            if (At(rules.AnalyticWhere(site), x).Truth == true || (rules.Breaks != Breaks.None && !double.IsInteger(2 * x)))
            {
                AssertClose(Slope(F, x), At(rules.Derivative(site), x));
                Assert.True(Encloses(values.Jet(order, Jet.Variable(x), (Interval)a)[1], At(rules.Derivative(site), x)));
                if (rules.ParameterDerivative is { } inParameter)
                    AssertClose(Slope(near => values.Ball(order, Exact(x), near), a), At(inParameter(site), x));
            }

            last = (x, value);
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void TheLimitsAndAsymptotesHoldAtTheEndsOfTheDomain(string name, int order, double a)
    {
        var (rules, values, _) = Entry(name, order, a);
        foreach (var (side, limit) in ((int, Expr)[])[(-1, rules.Limits.Lower), (1, rules.Limits.Upper)])
        {
            var end = At(side < 0 ? rules.Domain.Lower : rules.Domain.Upper, 0.0);
            if (!limit.IsUndefined && (order == 0 || rules.IsTail))
            {
                var near = values.Ball(order, end.IsFinite ? end - side * Exact(1).Scale(-200) : side * Exact(1e7), Exact(a)).ToDouble();
                var claimed = At(limit, 0.0).ToDouble();
                Assert.True(
                    double.IsFinite(claimed) ? Math.Abs(near - claimed) < 1e-3 : near * Math.Sign(claimed) > 10,
                    $"{near} is not near {limit}"
                );
            }

            var path = end.IsFinite ? Asymptote.Nearing(end.ToDouble(), end.ToDouble() - side / 4.0) : Asymptote.Leaving(8.25 * side);
            foreach (var s in (double[])[1, 2, 16, 64])
            {
                var exact = values.Ball(order, Exact(AsymptoteTests.At(path, s).Middle), Exact(a));
                var claimed = AsymptoteTests.At(values.Asymptote(order, path, (Interval)a), s);
                Assert.True(Encloses(claimed, exact), $"{claimed} misses {exact} at {s}");
            }
        }
    }

    [Theory]
    [InlineData("sin(x + {0}*pi/12)")]
    [InlineData("cos({0}*pi/12 - x)")]
    [InlineData("sin({0}*pi/12) + 3*cos({0}*pi/12)")]
    [InlineData("gamma({0}/2 + 15) + choose(x, {0}^2/4)")]
    [InlineData("floor({0}/5 - 2*ceil(x)) + ceil({0}/4)")]
    [InlineData("normcdf(-norminv(0.51 + {0}/100)) + norminv(1 - x) + norminv(normcdf({0}*x/10))")]
    public void FoldingKeepsTheValue(string pattern)
    {
        for (var n = -26; n <= 26; n++)
        {
            var formula = pattern.Replace("{0}", FormattableString.Invariant($"({n})"), StringComparison.Ordinal);
            var stated = new StatedModel($"model M\ndecide x\nminimize f = {formula}").At("f", [0, 0, 0, 0, 0.375]).Value;
            AssertClose(stated.Ball, At(ModelText.Formula(formula), 0.375));
        }
    }

    private static (FunctionRules, FunctionValues, CallSite) Entry(string name, int order, double a) =>
        (
            FunctionRules.Of(Enum.Parse<Function>(name)),
            FunctionValues.Of(Enum.Parse<Function>(name)),
            new(order, X, Rational.FromDouble(a))
        );

    /// <summary>The value in the interpreter, and in each overload of the runtime's method that generated code may call.</summary>
    private static IEnumerable<double> Doubles(FunctionRules rules, FunctionValues values, int order, double x, double a)
    {
        List<double[]> forms = [rules.ParameterDomain is null ? [x] : [a, x]];
        if (rules is { IsTail: true, ParameterDomain: null })
            forms.Add([x, values.Double(order + 1, x)]);
        foreach (var rest in forms)
        {
            yield return rest.Length == 1 ? values.Double(order, x) : values.Double(order, x, rules.ParameterDomain is null ? rest[1] : a);
            yield return Invoke(rest);
            if (!rules.IsVectorised)
                continue;
            yield return Invoke(Array.ConvertAll(rest, Vector.Create))[0];
            yield return Invoke(Array.ConvertAll(rest, Vector512.Create))[7];
        }

        T Invoke<T>(T[] rest)
        {
            object[] arguments = [.. rules.FirstOrder is null ? [] : (object[])[order], .. rest.Cast<object>()];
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
            (expected - actual) is { IsFinite: true } gap && gap.SizeBits < Math.Max(expected.SizeBits - 60, -120),
            $"{actual} is not {expected}"
        );
}
