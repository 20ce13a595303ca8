using System.Globalization;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>The fast solver against the certified one. EPQ_AGREEMENT_SETS sets how many parameter sets each model gets.</summary>
public sealed class AgreementTests(ITestOutputHelper output)
{
    private static readonly double[] Spreads = [2, 10, 100];

    [Theory]
    [InlineData("Teng2013", 40)]
    [InlineData("Hsu2012", 20)]
    [InlineData("Hsu2012Exact", 2, 25_000_000)]
    [InlineData("Hsu2009", 2, 25_000_000)]
    [InlineData("Hsu2009Cost", 2, 25_000_000)]
    [InlineData("Ouyang2013", 10)]
    [InlineData("TaiComplete", 10)]
    [InlineData("TaiPartial", 10)]
    [InlineData("TaiAggregated", 10)]
    [InlineData("TaiExact", 1, 25_000_000)]
    public void TheFastSolverIsNeverBeaten(string name, int quickCount, long work = 4_000_000)
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_AGREEMENT_SETS"), CultureInfo.InvariantCulture, out var asked)
            ? asked
            : quickCount;
        var model = Case.Shipped(name);
        var certifier = new Certifier(model.Solver, work);
        var tally = new SortedDictionary<string, int>(StringComparer.Ordinal);
        List<string> faults = [];
        for (var seed = 0; seed < count; seed++)
        {
            var parameters = Draw(model, new(seed));
            var options = model.Solver.Options(Restrictions.None);
            var fast = model.Solver.Solve(parameters, options);

            // An observer makes the solver finish candidates that it would give up, so it watches a second solve.
            var isBottomless = false;
            void Observe(Candidate candidate) => isBottomless |= IsBottomless(model, parameters, candidate);
            if (fast.Status == SolveStatus.Unbounded)
                model.Solver.Solve(parameters, options with { Observer = Observe });
            var (sure, certificate) = certifier.Solve(parameters, options);
            var kind = $"{fast.Status}{(certificate.Proved ? " and proved" : "")}";
            tally[kind] = tally.GetValueOrDefault(kind) + 1;
            var isBeaten = fast.Status != sure.Status || Math.Abs(fast.Objective - sure.Objective) > 1e-6 * Math.Abs(sure.Objective);
            if (isBeaten || fast.Status == SolveStatus.Failed || (fast.Status == SolveStatus.Unbounded && !isBottomless))
                faults.Add($"{name} {Settings(model, parameters)}: {fast.Status} {fast.Objective}, but {sure.Status} {sure.Objective}");
            if (!IsFeasibleIfOptimal(model, fast) || !IsFeasibleIfOptimal(model, sure))
                faults.Add($"{name} {Settings(model, parameters)}: an optimum breaks a constraint");
        }

        output.WriteLine($"{name}: {string.Join(", ", tally.Select(entry => $"{entry.Value} {entry.Key}"))}; {faults.Count} wrong");
        Assert.True(faults.Count == 0, string.Join("\n", faults));
    }

    [Theory]
    [InlineData(SolveStatus.Optimal, 87.203631560743, 1005.6888069315264, 969.6514889200332, 0.01)]
    [InlineData(SolveStatus.NotAttained, 50, 1000, 970, 1)]
    public void RoundingAlongAConstraintHidesNothing(SolveStatus status, double order, double production, double demand, double interest)
    {
        // Where good items are made just as fast as they are sold, the terms in m cancel and the cost falls for ever.
        // That limit wins when it costs too much to invest in fewer defectives.
        var model = Case.Shipped("Ouyang2013").With(("A", order), ("P", production), ("D", demand), ("theta", interest));
        var reason = status == SolveStatus.Optimal ? null : "the objective keeps improving as m rises towards infinity";
        Assert.All(
            Enumerable.Range(120, 30).Select(setup => model.With("S", setup).Solve()),
            found => Assert.Equal((status, reason), (found.Status, found.Reason))
        );
    }

    [Fact]
    public void ARootThatRunsAwayHidesNoViolation()
    {
        // As the stock nears the most that rework can hold, T3 grows like a logarithm and T2 falls far below zero, at a negative cost.
        var model = Case.Shipped("TaiExact")
            .With(("p", 3931.4282864167503), ("alpha", 0.5116630012620647), ("lambda", 1383.256105054612))
            .With(("theta", 0.05761272685581238), ("gamma", 0.6838187679556645), ("pr", 5211.531489911874))
            .With(("alphar", 0.6740830804808886), ("beta", 0.5957484576887078), ("K", 489.5784247858718))
            .With(("c", 69.41834103431202), ("cd", 105.68584108232896), ("cp", 16.756277167796362))
            .With(("cs", 107.14992900994056), ("cu", 11.047235163280725), ("hs", 4.69297324045827))
            .With(("hr", 4.072777836040925));
        var (found, (sure, certificate)) = (model.Solve(), model.Certify(Certifier.DefaultWork));
        Assert.True(found.IsOptimal && IsFeasibleIfOptimal(model, found) && certificate.Proved);
        Assert.Equal(sure.Objective, found.Objective, 1e-6 * sure.Objective);
    }

    [Fact]
    public void AValleyThatHugsAConstraintIsFound()
    {
        // A local optimum at m = 10 costs over 7000. Just inside lambda = 1 - D/P long runs cost half as much, and longer ones less still.
        var model = Case.Shipped("Ouyang2013")
            .With(("A", 42.5), ("P", 113), ("D", 37.6), ("S", 13458), ("hb1", 42.5), ("hb2", 0.07), ("hv1", 80), ("hv2", 0.0085))
            .With(("x", 488), ("Cs", 16.9), ("CT", 0.12), ("Ct", 0.094), ("Cp", 6.7), ("theta", 0.073), ("delta", 0.0019))
            .With(("lambdaU", 0.677), ("lambdaL", 0.0057));
        var found = model.Solve();
        Assert.Equal((SolveStatus.NotAttained, "the objective keeps improving as m rises towards infinity"), (found.Status, found.Reason));
    }

    [Fact]
    public void AnObjectiveThatIsUnboundedOnlyInACornerIsFound()
    {
        // With inspection slower than demand, the coefficient of q is negative, but only at m = 1 with lambda near lambdaU.
        var model = Case.Shipped("Ouyang2013")
            .With(("A", 2.6), ("P", 44322), ("D", 42657), ("S", 1094), ("hb1", 0.103), ("hb2", 25.1), ("hv1", 0.201), ("hv2", 15.9))
            .With(("x", 17139), ("Cs", 0.062), ("CT", 276), ("Ct", 0.008), ("Cp", 42.6), ("theta", 0.082), ("delta", 1.85e-5))
            .With(("lambdaU", 0.0245), ("lambdaL", 0.0021));
        Assert.Equal(SolveStatus.Unbounded, model.Solve().Status);
    }

    private static bool IsFeasibleIfOptimal(Case model, Solution found) =>
        !found.IsOptimal || model.Solver.Compiled.Feasible.Evaluate([.. found.Parameters, .. found.Decisions])[0] == 1;

    /// <summary>Whether a candidate is a feasible point whose exact objective is better than any finite optimum of these models.</summary>
    private static bool IsBottomless(Case model, double[] parameters, Candidate candidate)
    {
        if (candidate.Status != SolveStatus.Unbounded)
            return false;
        var compiled = model.Solver.Compiled;
        double[] inputs = [.. parameters, .. candidate.Point];
        var value = new Interval[1];
        new Interpreter<Interval>(compiled.Value, IntervalArithmetic.Instance).Run(Array.ConvertAll(inputs, x => (Interval)x), value);
        return compiled.Feasible.Evaluate(inputs)[0] == 1 && (model.Model.Objective.Maximize ? value[0] : -value[0]).Lower > 1e11;
    }

    /// <summary>Each default is scaled by its own factor, or now and then set to zero, until the assumptions hold.</summary>
    private static double[] Draw(Case model, Random random)
    {
        var spread = Spreads[random.Next(Spreads.Length)];
        while (true)
        {
            var parameters = Array.ConvertAll(model.Parameters, Vary);
            if (model.Solver.Refusal(parameters) is null)
                return parameters;
        }

        double Vary(double value) =>
            random.NextDouble() < (value == 0 ? 0.5 : 0.03)
                ? 0
                : (value == 0 ? 0.01 : value) * Math.Pow(spread, 2 * random.NextDouble() - 1);
    }

    private static string Settings(Case model, double[] parameters) =>
        string.Join(" ", model.Model.Parameters.Select((parameter, i) => FormattableString.Invariant($"{parameter.Name}={parameters[i]}")));
}
