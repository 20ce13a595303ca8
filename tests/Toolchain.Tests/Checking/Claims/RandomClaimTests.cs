using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Random inequalities, each with its own evaluator in plain doubles, against which every verdict is checked.</summary>
public sealed class RandomClaimTests
{
    private sealed record Formula(string Text, Func<double, double, double, double> At);

    [Fact]
    public void VerdictsMatchAnIndependentEvaluation()
    {
        const int count = 60;
        double[] positives = [0.01, 0.3, 1, 1.7, 3, 20],
            shares = [0, 0.1, 0.5, 0.99],
            reals = [-9, -2, -1, -0.4, 0, 0.2, 1, 2, 6];
        var random = new Random(11);
        var verdicts = new List<Verdict>();
        for (var i = 0; i < count; i++)
        {
            var formula = Draw(random, 3);
            var (result, errors) = Claims.Run($"{formula.Text} >= 0");
            verdicts.Add(errors.Count == 0 ? result.Verdict : Verdict.Undecided);
            if (result.Verdict is Verdict.Proved or Verdict.Agrees)
            {
                var values = from a in positives from f in shares from x in reals select formula.At(a, f, x);
                Assert.False(values.Any(value => value < -1e-9 && double.IsFinite(value)), formula.Text);
            }
            else if (result.Verdict == Verdict.Refuted)
            {
                var point = result.Counterexample.ToDictionary(own => own.Name, own => own.Value);
                Assert.True(
                    point["a"] > 0 && point["f"] is >= 0 and < 1 && !(formula.At(point["a"], point["f"], point["x"]) > 1e-12),
                    formula.Text
                );
            }
        }

        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Proved), count / 5, count);
        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Refuted), count / 5, count);
    }

    private static Formula Draw(Random random, int depth)
    {
        Formula[] leaves =
        [
            new("a", (a, _, _) => a),
            new("f", (_, f, _) => f),
            new("x", (_, _, x) => x),
            new("1", (_, _, _) => 1),
            new("2", (_, _, _) => 2),
        ];
        if (depth == 0)
            return leaves[random.Next(leaves.Length)];
        var (u, v) = (Draw(random, depth - 1), Draw(random, random.Next(depth)));
        Formula Of(string text, Func<double, double, double> apply) => new(text, (a, f, x) => apply(u.At(a, f, x), v.At(a, f, x)));
        return random.Next(10) switch
        {
            0 or 1 => Of($"({u.Text} + {v.Text})", (s, t) => s + t),
            2 => Of($"({u.Text} - {v.Text})", (s, t) => s - t),
            3 => Of($"({u.Text}*{v.Text})", (s, t) => s * t),
            4 => Of($"({u.Text}/{v.Text})", (s, t) => t == 0 ? double.NaN : s / t),
            5 => Of($"({u.Text}^2)", (s, _) => s * s),
            6 => Of($"(sqrt({u.Text}) - {v.Text})", (s, t) => Math.Sqrt(s) - t),
            7 => Of($"(exp({v.Text}) - {u.Text})", (s, t) => Math.Exp(t) - s),
            8 => Of($"({v.Text} - ln({u.Text}))", (s, t) => s == 0 ? double.NaN : t - Math.Log(s)),
            _ => Of($"max({u.Text}, {v.Text})", Math.Max),
        };
    }
}
