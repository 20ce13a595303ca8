using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Tests.Checking;

/// <summary>
/// The prover's rules for sums, products and integrals, against the reference evaluator. Each region is some of the signs that hold at a
/// random point, so a rule that forgets a precondition is used at a point that breaks it.
/// </summary>
public sealed class RandomLoopTests
{
    private const int Trials = 400;

    private static readonly string[] Parts = ["a", "r", "k", "x", "(1 + r)", "(1 - r)", "(k + 1)", "a*x"];

    // Each $ is a random part.
    private static readonly string[] Shapes =
    [
        "sum(choose(n, i)*i*$^i*$^(n - i), i, 0, n)",
        "sum(choose(n, i)*i^2*$^i, i, 1, n)",
        "sum(choose(n, i)*$^(2*i), i, 0, n)",
        "sum((n - i)*$^i/$, i, 0, n - 1)",
        "sum((n + $)/(i + $), i, 1, n)",
        "prod(i + $, i, 1, n + 1)/prod(i + k, i, 1, n)",
        "prod($/i, i, 0, n) + sum(1/(i + $), i, 2, n + 2)",
        "integral(exp(-$*t^$), t, 0, inf)",
        "integral($*t^$*exp(-a*t^$), t, 0, inf)",
        "integral($*t^$*(1 - t)^$, t, 0, 1)",
        "integral(((a - $*t)^$)^$, t, 0, 1)",
        "integral((($ - t)^$)^$, t, 0, a)",
        "integral(($ - t)*($*t)^$*exp(-(t/$)^$), t, 0, $)",
        "integral(1 - exp(-$*t^$), t, 0, $)",
        "integral(t*(1 - $*t)^$, t, 0, 1)",
        "integral(t^2*($ + t)^(-$), t, 0, $)",
    ];

    // Each is zero for some choices of its parts, and for some signs of them.
    private static readonly string[] Differences =
    [
        "integral(exp(#*t)/(9 + t^2), t, 0, $) - integral(exp(#*($ - t))/(9 + ($ - t)^2), t, 0, $)",
        "integral(sin(t^2), t, #, $) - integral(sin(($ - t)^2), t, 0, $ - #)",
        "integral(t*sin(t^2), t, 0, $) - integral(t*sin(($ - t)^2), t, 0, $)",
        "(#^2)^($/(1 + $)) - #^2*(#^2)^(-1/(1 + $))",
        "(#^2)^($/(2*$ + 2)) - #*(#^2)^(-1/(2*$ + 2))",
        "exp(#*$/(($ + 3)*(# + 3))) - exp(1 - 3/($ + 3))*exp(-3*$/(($ + 3)*(# + 3)))",
    ];

    [Fact]
    public void AKnownFormHasTheValueOfItsLoop()
    {
        var (random, compared) = (new Random(16), 0);
        for (var i = 0; i < Trials; i++)
        {
            var formula = string.Concat(Shapes[i % Shapes.Length].Select(c => c == '$' ? Parts[random.Next(Parts.Length)] : $"{c}"));
            var stated = new StatedModel($"model M\nparam a = 1, r = 0.5, k = 2, n = 2\ndecide x\nminimize f = {formula}");
            if (ModelBinder.Bind(stated.Declarations, new()) is not { } model)
                continue;
            var point = RandomFormulas.Point(random);
            var named = RandomFormulas.Names.Select(Symbol.Of).Zip(point).ToDictionary();
            var (region, prover) = (Around(named, random), Prover.WithCalculus());
            var value = InBranch(model.Objective.Value, named);
            Expr[] forms = [new KnownLoops(prover, region).Opened(value), Accumulations.Aligned(prover, region, value)];
            if (Array.TrueForAll(forms, form => form == value) || stated.At("f", point) is not ({ IsFinite: true } expected, false))
                continue;
            foreach (var form in forms.Where(form => form != value))
            {
                Assert.True(
                    StatedModel.Matches(expected, Evaluator.At(form, named)),
                    $"{formula} is not {form} at {string.Join(", ", named)}"
                );
                compared++;
            }
        }

        Assert.InRange(compared, Trials / 8, 2 * Trials);
    }

    [Fact]
    public void WhatIsZeroAsWrittenIsZero()
    {
        var (random, compared) = (new Random(17), 0);
        for (var i = 0; i < Trials / 4; i++)
        {
            var formula = Differences[i % Differences.Length].Replace("#", AnyPart()).Replace("$", AnyPart());
            var stated = new StatedModel($"model M\nparam a = 1, r = 0.5, k = 2, n = 2\ndecide x\nminimize f = {formula}");
            var point = RandomFormulas.Point(random);
            var named = RandomFormulas.Names.Select(Symbol.Of).Zip(point).ToDictionary();
            var value = InBranch(ModelBinder.Bind(stated.Declarations, new())!.Objective.Value, named);
            var isZero = Identities.IsZeroAsWritten(value, Around(named, random).Facts);
            if (!isZero || stated.At("f", point) is not ({ IsFinite: true } own, false))
                continue;
            Assert.True(StatedModel.Matches(own, 0), $"{formula} is not zero at {string.Join(", ", named)}");
            compared++;
        }

        Assert.InRange(compared, Trials / 16, Trials / 4);

        string AnyPart() => $"({Parts[random.Next(Parts.Length)]})";
    }

    private static Region Around(Dictionary<Symbol, double> point, Random random) =>
        new(
            [
                .. point.Select(own => new Variable(own.Key, Role.Free, Rational.FromDouble(own.Value))
                {
                    IsInteger = own.Key.Name == "n" && double.IsInteger(own.Value),
                }),
            ],
            from own in point
            from level in new[] { -1, 0, 1 }
            where own.Value != level && random.Next(8) > 0
            select Comparison.Of(own.Key, own.Value > level ? Sign.Positive : Sign.Negative, level)
        );

    // The prover takes the cases of a choice apart before it comes to these rules.
    private static Expr InBranch(Expr value, Dictionary<Symbol, double> point) =>
        value.Rewrite(
            (node, resolve) =>
                node is Choice choice ? resolve(Evaluator.At(choice.Condition, point) == 1 ? choice.Then : choice.Else)
                : node is Loop ? node
                : node.Map(resolve)
        );
}
