using System.Globalization;
using ImperfectEpq.Checking;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>
/// Random theorems about random costs. Each proof is held against a grid of plain doubles, and each counterexample is worked out again.
/// </summary>
public sealed class RandomTheoremTests(ITestOutputHelper output)
{
    private const double Slack = 1e-9;

    private static readonly double[] Parameters = [0.2, 0.7, 1, 2, 5];

    // Kinks, jumps, cusps, poles, plateaus and second valleys are what a rule of calculus may overlook.
    private static readonly Term[] Terms =
    [
        new("a/q", (a, q) => a / q),
        new("q", (_, q) => q),
        new("a*q", (a, q) => a * q),
        new("(q - a)^2", (a, q) => (q - a) * (q - a)),
        new("sqrt(q)", (_, q) => Math.Sqrt(q)),
        new("a*exp(-q)", (a, q) => a * Math.Exp(-q)),
        new("ln(1 + a*q)", (a, q) => Math.Log(1 + a * q)),
        new("q^a", (a, q) => Math.Pow(q, a)),
        new("abs(q - a)", (a, q) => Math.Abs(q - a)),
        new("min(q, a)", (a, q) => Math.Min(q, a)),
        new("max(q, 1)", (_, q) => Math.Max(q, 1)),
        new("(if q >= a then 0 else 1)", (a, q) => q >= a ? 0 : 1),
        new("(if q > 1 then a else 0)", (a, q) => q > 1 ? a : 0),
        new("q/(1 + q^2)", (_, q) => q / (1 + q * q)),
        new("(q - 1)^3", (_, q) => Math.Pow(q - 1, 3)),
        new("1/(q - 1.3)", (_, q) => 1 / (q - 1.3)),
        new("floor(q)", (_, q) => Math.Floor(q)),
        new("integral(sqrt(1 + u^3), u, 0, q)", (_, q) => Simpson(u => Math.Sqrt(1 + u * u * u), q)),
        new("sum(1/i, i, 1, q)", (_, q) => Enumerable.Range(1, (int)q).Sum(i => 1.0 / i)),
        new(
            "root(u + u^3 - q, u, 0, inf)",
            (_, q) => Math.Cbrt(q / 2 + Math.Sqrt(q * q / 4 + 1.0 / 27)) + Math.Cbrt(q / 2 - Math.Sqrt(q * q / 4 + 1.0 / 27))
        ),
    ];

    private static readonly (string Text, double[] Grid)[] Ranges =
    [
        ("in (0, inf)", [1e-6, 1e-3, .. Steps(0.01, 1, 800), 12, 20, 50, 200]),
        ("in [0.5, 3]", [.. Steps(0.01, 50, 300)]),
        ("in [0, 2]", [.. Steps(0.01, 0, 200)]),
        ("integer in [1, inf)", [.. Steps(1, 1, 200)]),
    ];

    private static readonly Term[] Points =
    [
        new("a", (a, _) => a),
        new("sqrt(a)", (a, _) => Math.Sqrt(a)),
        new("1", (_, _) => 1),
        new("2", (_, _) => 2),
        new("0.5", (_, _) => 0.5),
    ];

    [Fact]
    public void VerdictsMatchAGrid()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("EPQ_RANDOM_THEOREMS") ?? "24", CultureInfo.InvariantCulture);
        var (random, verdicts, faults) = (new Random(count), new List<Verdict>(), new List<string>());
        for (var i = 0; i < count; i++)
        {
            var (cost, range) = (Draw(random), Ranges[random.Next(Ranges.Length)]);
            var theorems = Theorems(cost, range.Grid, Points[random.Next(Points.Length)]);
            var theorem = theorems[i % theorems.Length];
            var model = $"model Random\nparam a = 2\nassume a > 0\ndecide q {range.Text}\nminimize cost = {cost.Text}";
            var result = Claims.RunIn(model, theorem.Text);
            verdicts.Add(result.Verdict);
            var point = result.Counterexample.ToDictionary(own => own.Name, own => own.Value);
            if (
                (result.Verdict == Verdict.Proved && !Parameters.All(theorem.HoldsAt))
                || (result.Verdict == Verdict.Refuted && theorem.FailsAt?.Invoke(point) == false)
                || result.Reason.Contains("at fault", StringComparison.Ordinal)
            )
                faults.Add($"{cost.Text}, q {range.Text}: {theorem.Text} is {result.Verdict}, {result.Reason}; {string.Join(", ", point)}");
        }

        output.WriteLine(string.Join(", ", verdicts.CountBy(verdict => verdict)));
        Assert.True(faults.Count == 0, string.Join("\n", faults));
        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Proved), count / 8, count);
        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Refuted), count / 8, count);
    }

    private static Theorem[] Theorems(Term cost, double[] grid, Term point)
    {
        double[] Values(double a) => [.. grid.Select(q => cost.At(a, q)).Where(double.IsFinite)];
        double Least(double a) => Values(a).Min();
        double[] Bests(double a) => Least(a) is var least ? [.. grid.Where(q => cost.At(a, q) == least)] : [];
        double Best(double a) => Bests(a)[0];
        bool IsInside(double a) => Best(a) > 0.01 && Best(a) < 8 && Least(a) > -50;
        double At(Dictionary<string, double> at, string q, string a = "a") => cost.At(at[a], at[q]);
        bool IsBest(Dictionary<string, double> at, string q, string a = "a") => !Exceeds(At(at, q, a), Least(at[a]));
        bool Rises(double[] values) => values.Zip(values.Skip(1)).All(own => !Exceeds(own.First, own.Second));

        // The grid places an optimum only to within a step, and a jump may hide one between its points.
        const double step = 0.02;
        return
        [
            new("increasing(cost, q)", a => Rises(Values(a)), at => at["q"] < at["q'"] && At(at, "q") >= At(at, "q'") - Slack),
            new(
                "quasiconvex(cost, q)",
                a =>
                    Values(a) is var values
                    && Array.IndexOf(values, values.Min()) is var low
                    && Rises(values[low..])
                    && Rises([.. values[..low].Reverse()]),
                at => At(at, "q'") >= Math.Max(At(at, "q"), At(at, "q''")) - Slack
            ),
            new(
                "strictly convex(cost, q)",
                a =>
                    grid.Where(q => q >= grid[0] + grid[3] && q < grid[^4])
                        .All(q => grid[3] - grid[2] is var h && !Exceeds(2 * cost.At(a, q), cost.At(a, q - h) + cost.At(a, q + h)))
            ),
            new(
                $"optimum q = {point.Text}",
                a => !Exceeds(cost.At(a, point.At(a, 0)), Least(a)),
                at => !at.ContainsKey("q") || At(at, "q") <= cost.At(at["a"], point.At(at["a"], 0)) + Slack
            ),
            new(
                "unique optimum",
                a => Bests(a) is var bests && bests.All(q => q <= bests[0] + step || q > 8),
                at => !at.ContainsKey("optimal(q)") || (IsBest(at, "optimal(q)") && IsBest(at, "optimal(q)'"))
            ),
            new(
                "increasing(optimal(q), a)",
                a => !IsInside(a) || !IsInside(2 * a) || Best(a) <= Best(2 * a) + step,
                at => IsBest(at, "optimal(q)") && IsBest(at, "optimal(q)'", "a'") && at["optimal(q)"] > at["optimal(q)'"]
            ),
            new(
                "increasing(optimal(cost), a)",
                a => !IsInside(a) || !IsInside(2 * a) || Least(a) <= Least(2 * a) + step,
                at => IsBest(at, "optimal(q)") && IsBest(at, "optimal(q)'", "a'")
            ),
            new($"optimal(q) <= {point.Text}", a => !IsInside(a) || Best(a) <= point.At(a, 0) + step, at => IsBest(at, "optimal(q)")),
            new(
                "unique root(cost - 2, q, 0.5, 3)",
                a =>
                    Steps(0.01, 50, 300).Select(q => cost.At(a, q) - 2).Where(double.IsFinite).ToList() is var values
                    && values.Zip(values.Skip(1)).Count(own => own.First * own.Second < 0) <= 1
                    && values.Min() <= Slack
                    && values.Max() >= -Slack
            ),
            new($"cost >= {point.Text}", a => !Exceeds(point.At(a, 0), Least(a)), at => At(at, "q") <= point.At(at["a"], 0) + Slack),
            new("cost >= subs(cost, q = 1)", a => !Exceeds(cost.At(a, 1), Least(a)), at => At(at, "q") <= cost.At(at["a"], 1) + Slack),
            new(
                "decreasing(cost, a)",
                a => grid.All(q => !Exceeds(cost.At(2 * a, q), cost.At(a, q))),
                at => At(at, "q", "a'") >= At(at, "q") - Slack
            ),
        ];
    }

    private static bool Exceeds(double x, double y) => double.IsFinite(x + y) && x > y + 1e-6 * (1 + Math.Abs(y));

    private static IEnumerable<double> Steps(double step, int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(i => Math.Round(i * step, 2));

    private static double Simpson(Func<double, double> f, double to)
    {
        const int parts = 400;
        return to / (3 * parts) * Enumerable.Range(0, parts + 1).Sum(i => (i % parts == 0 ? 1 : 2 + 2 * (i % 2)) * f(to * i / parts));
    }

    private static Term Draw(Random random)
    {
        var (first, second, sign) = (Terms[random.Next(Terms.Length)], Terms[random.Next(Terms.Length)], random.Next(4) == 0 ? -1 : 1);
        return new($"{first.Text} {(sign > 0 ? '+' : '-')} {second.Text}", (a, q) => first.At(a, q) + sign * second.At(a, q));
    }

    private sealed record Term(string Text, Func<double, double, double> At);

    private sealed record Theorem(string Text, Func<double, bool> HoldsAt, Func<Dictionary<string, double>, bool>? FailsAt = null);
}
