using System.Globalization;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;
using Formula = System.Func<double, double, double>;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>
/// Holds what is proved of random models against their formulas, written out again in C#. EPQ_RANDOM_SHAPES sets the number of models.
/// </summary>
public sealed class RandomShapeTests
{
    private const int Terms = 4,
        Draws = 8,
        Chords = 300,
        GridSide = 41;

    private static readonly (string Text, Formula Value)[] InX =
    [
        ("x", (x, _) => x),
        ("1/x", (x, _) => 1 / x),
        ("x^2", (x, _) => x * x),
        ("x^3", (x, _) => x * x * x),
        ("sqrt(x)", (x, _) => Math.Sqrt(x)),
        ("ln(x)", (x, _) => Math.Log(x)),
        ("x*ln(x)", (x, _) => x * Math.Log(x)),
        ("exp(-x)", (x, _) => Math.Exp(-x)),
        ("2^x", (x, _) => Math.Pow(2, x)),
        ("1/(1 + x)", (x, _) => 1 / (1 + x)),
        ("1/(4 - x)", (x, _) => 1 / (4 - x)),
        ("(x - 2)^2", (x, _) => (x - 2) * (x - 2)),
        ("(x^2 - 2)^2", (x, _) => Math.Pow(x * x - 2, 2)),
        ("(exp(x/2) - 1)/x", (x, _) => (Math.Exp(x / 2) - 1) / x),
        ("ln(1 + x^2)", (x, _) => Math.Log(1 + x * x)),
    ];

    private static readonly (string Text, Formula Value)[] InBoth =
    [
        .. InX,
        ("y", (_, y) => y),
        ("1/y", (_, y) => 1 / y),
        ("y^2", (_, y) => y * y),
        ("ln(y)", (_, y) => Math.Log(y)),
        ("x*y", (x, y) => x * y),
        ("x/y", (x, y) => x / y),
        ("1/(x*y)", (x, y) => 1 / (x * y)),
        ("x^2/y", (x, y) => x * x / y),
        ("x^2/y^2", (x, y) => x * x / (y * y)),
        ("(x - y)^2/y", (x, y) => (x - y) * (x - y) / y),
        ("sqrt(x*y)", (x, y) => Math.Sqrt(x * y)),
        ("x^0.6*y^0.3", (x, y) => Math.Pow(x, 0.6) * Math.Pow(y, 0.3)),
        ("exp(x - y)", (x, y) => Math.Exp(x - y)),
        ("y*exp(-x)", (x, y) => y * Math.Exp(-x)),
        ("1/(x + y)", (x, y) => 1 / (x + y)),
        ("x^2/(x + y)", (x, y) => x * x / (x + y)),
        ("ln(x + y)", (x, y) => Math.Log(x + y)),
    ];

    private static readonly (double Lower, double Upper)[] Ranges = [(0.1, 3), (0.5, 7), (0.01, 3.9), (-1.5, 3.3)];

    private static readonly string[] OpenRanges =
    [
        "in (0, inf)",
        "in (0, inf)",
        "in [0, inf)",
        "in (0, 3]",
        "in [1, inf)",
        "in (-inf, inf)",
    ];

    private static readonly int Count = int.TryParse(
        Environment.GetEnvironmentVariable("EPQ_RANDOM_SHAPES"),
        CultureInfo.InvariantCulture,
        out var asked
    )
        ? asked
        : 120;

    [Fact]
    public void WhatIsProvedHoldsAtEverySample()
    {
        var (kinds, globals, replies) = (new HashSet<ValleyKind>(), 0, 0);
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var sample = new Sample(random, hasY: seed % 3 > 0);
            var model = Case.Of(sample.Text);
            for (var draw = 0; draw < Draws; draw++)
            {
                // Mostly positive, as the coefficients of a cost are.
                double[] k = [.. model.Parameters.Select(_ => Math.Exp(3 * random.NextDouble() - 1.5) * (random.Next(4) == 0 ? -1 : 1))];
                var (own, place) = (model with { Parameters = k }, $"{sample.Text} at {string.Join(", ", k)}");
                foreach (var kind in ValleyTests.ProofsThatHold(own, 0))
                {
                    kinds.Add(kind);
                    Assert.True(sample.ChordsAgree(kind, k, random), $"{kind}: {place}");
                }

                replies += sample.CheckReply(own, random, place) ? 1 : 0;
                if (ValleyTests.ProofsThatHold(own, 0).Any() && own.Solve() is { Report.IsGlobal: true } found)
                {
                    globals++;
                    Assert.True(found.Objective <= sample.LeastOnGrid(k) + 1e-9 * (1 + Math.Abs(found.Objective)), place);
                }
            }
        }

        Assert.Equal(Enum.GetValues<ValleyKind>(), kinds.Order());
        Assert.True(globals > Count && replies > Count / 4, $"{globals} global optima and {replies} replies");
    }

    [Fact]
    public void AGlobalOptimumBeatsEveryWholeValueInEveryRegime()
    {
        var globals = 0;
        for (var seed = 0; seed < Count / 2; seed++)
        {
            var random = new Random(seed);
            var sample = new Sample(random, hasY: true);
            var formulas = sample.Formulas.Replace("minimize c = ", "minimize c = x^e + (if x >= 2 then 0 else jump) + ");
            var model = Case.Of("decide x in [0.1, 3.9]; decide y integer in [1, 60]; param e = 1, jump = 1;" + formulas);
            for (var draw = 0; draw < Draws; draw++)
            {
                var (e, jump) = (4 * random.NextDouble() - 1.5, random.NextDouble());
                double[] k = [.. model.Parameters.Skip(2).Select(_ => Math.Exp(6 * random.NextDouble() - 4))];
                if ((model with { Parameters = [e, jump, .. k] }).Solve() is not { Report.IsGlobal: true } found)
                    continue;
                globals++;
                var costs = Enumerable.Range(1, 39).Select(i => i / 10.0).SelectMany(_ => Enumerable.Range(1, 60), Cost);
                var floor = found.Objective - 1e-9 * (1 + Math.Abs(found.Objective));
                Assert.False(costs.Any(cost => cost < floor), $"{formulas} at {e}, {jump}, {string.Join(", ", k)}");

                double Cost(double x, int y) => Math.Pow(x, e) + (x >= 2 ? 0 : jump) + sample.Cost(k, x, y);
            }
        }

        Assert.True(globals > Count / 4, $"{globals} global optima");
    }

    // No grid covers open ranges and coefficients of all sizes, so here the full search is the judge.
    [Fact]
    public void ShortCutsLoseNothingToTheFullSearch()
    {
        var (compared, losses) = (0, new List<string>());
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var y = seed % 3 == 0 ? "integer in [1, inf)" : OpenRanges[random.Next(OpenRanges.Length)];
            var text = $"decide x {OpenRanges[random.Next(OpenRanges.Length)]}; decide y {y};" + new Sample(random, hasY: true).Formulas;
            var model = Case.Of(text);
            for (var draw = 0; draw < Draws; draw++)
            {
                double[] k =
                [
                    .. model.Parameters.Select(_ => Math.Exp((1 + draw) * (2 * random.NextDouble() - 1)) * (random.Next(8) == 0 ? -1 : 1)),
                ];
                var problem = model.Solver.Problem(k);
                if (!problem.HasOneValley(0) && problem.Shape.Replies.IsEmpty)
                    continue;
                var (found, full) = (Solver.Solve(problem, new SolveOptions()), Solver.Solve(new Unshaped(problem), new SolveOptions()));
                if (found.Status != SolveStatus.Optimal || full.Status == SolveStatus.Infeasible)
                    continue;
                compared++;
                var least = full.Status == SolveStatus.Optimal ? full.Objective : full.Cost;
                var margin = 1e-9 * (1 + Math.Abs(least));
                if (
                    full.Status == SolveStatus.Unbounded
                    || found.Objective > least + (found.IsGlobal && full.Status == SolveStatus.NotAttained ? -margin : margin)
                )
                    losses.Add($"{text} at {string.Join(", ", k)}: {found.Objective} {found.IsGlobal}, not {full.Status} {least}");
            }
        }

        Assert.True(losses.Count == 0, string.Join("\n", losses));
        Assert.True(compared > Count / 2, $"{compared} optima");
    }

    private sealed class Unshaped(IProblem problem) : IProblem
    {
        public ProblemShape Shape => problem.Shape;

        public void Bounds(Span<double> lower, Span<double> upper) => problem.Bounds(lower, upper);

        public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
            problem.Evaluate(point, sides, rows);

        public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
            problem.Differentiate(point, sides, rows);
    }

    private sealed class Sample
    {
        private readonly (string Text, Formula Value)[] _cost,
            _limit;
        private readonly (double Lower, double Upper) _x,
            _y;

        public Sample(Random random, bool hasY)
        {
            var pool = hasY ? InBoth : InX;
            (_cost, _limit) = (random.GetItems(pool, random.Next(2, Terms + 1)), random.GetItems(pool, random.Next(2) * random.Next(1, 3)));
            (_x, _y) = (Ranges[random.Next(Ranges.Length)], Ranges[random.Next(Ranges.Length)]);
            Formulas =
                $"param {string.Join(", ", Enumerable.Range(0, Terms + 2).Select(i => $"k{i} = 1"))};"
                + $"minimize c = {Written(_cost, 0)}"
                + (_limit.Length > 0 ? $"; require r: {Written(_limit, Terms)} <= 3" : "");
            Text =
                FormattableString.Invariant($"decide x in [{_x.Lower}, {_x.Upper}];")
                + (hasY ? FormattableString.Invariant($"decide y in [{_y.Lower}, {_y.Upper}];") : "")
                + Formulas;

            static string Written((string Text, Formula)[] terms, int first) =>
                string.Join(" + ", terms.Select((term, i) => $"k{first + i}*({term.Text})"));
        }

        public string Formulas { get; }
        public string Text { get; }

        /// <summary>Whether the middles of some feasible chords are feasible, and cost no more than the kind of valley allows.</summary>
        public bool ChordsAgree(ValleyKind kind, double[] k, Random random)
        {
            for (var chord = 0; chord < Chords; chord++)
            {
                var (x1, y1, x2, y2) = (Within(_x, random), Within(_y, random), Within(_x, random), Within(_y, random));
                var (a, b) = (Cost(k, x1, y1), Cost(k, x2, y2));
                var middle = Cost(k, Middle(x1, x2, _x.Lower), Middle(y1, y2, _y.Lower));
                var ceiling = kind is ValleyKind.Convex or ValleyKind.ConvexInLogarithms ? (a + b) / 2 : Math.Max(a, b);
                if (double.IsFinite(a + b) && !(middle <= ceiling + 1e-9 * (1 + Math.Abs(ceiling))))
                    return false;
            }

            return true;

            double Middle(double a, double b, double lower) =>
                kind == ValleyKind.ConvexInLogarithms && lower > 0 ? Math.Sqrt(a * b) : (a + b) / 2;
        }

        /// <summary>Holds a reply at a random point against other values of its decision; false if there is none.</summary>
        public bool CheckReply(Case model, Random random, string place)
        {
            if (model.Solver.Compiled.Shapes.Replies is not [var (i, _), ..])
                return false;
            double[] point = [Within(_x, random), Within(_y, random)];
            var reply = model.Solver.Problem(model.Parameters).Reply(i, point, []);
            if (double.IsNaN(reply))
                return false;
            var least = At(reply > 0 ? reply : 1e-9);
            Assert.DoesNotContain(
                Enumerable.Range(-40, 80).Select(step => At(Math.Pow(1.2, step))),
                cost => cost < least - 1e-9 * (1 + Math.Abs(least))
            );
            Assert.False(reply > 0 && Math.Min(At(reply * 0.99), At(reply * 1.01)) < least - 1e-12 * (1 + Math.Abs(least)), place);
            return true;

            double At(double value) => Total(_cost, model.Parameters, 0, i == 0 ? value : point[0], i == 1 ? value : point[1]);
        }

        public double LeastOnGrid(double[] k) =>
            Line(_x)
                .SelectMany(_ => Line(_y), (x, y) => Cost(k, x, y))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();

        private static IEnumerable<double> Line((double Lower, double Upper) range) =>
            Enumerable.Range(0, GridSide).Select(i => range.Lower + (range.Upper - range.Lower) * i / (GridSide - 1));

        private static double Within((double Lower, double Upper) range, Random random) =>
            range.Lower + (range.Upper - range.Lower) * random.NextDouble();

        private static double Total((string, Formula Value)[] terms, double[] k, int first, double x, double y) =>
            terms.Select((term, i) => k[first + i] * term.Value(x, y)).Sum();

        public double Cost(double[] k, double x, double y) => Total(_limit, k, Terms, x, y) <= 3 ? Total(_cost, k, 0, x, y) : double.NaN;
    }
}
