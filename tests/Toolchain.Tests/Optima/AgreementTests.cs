using System.Globalization;
using ImperfectEpq.Checking;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests;

/// <summary>The fast solver against the certified one. EPQ_AGREEMENT_SETS sets how many parameter sets each model gets.</summary>
public sealed class AgreementTests(ITestOutputHelper output)
{
    private const long Work = 4_000_000;

    private static readonly double[] Spreads = [2, 10, 100];

    [Theory]
    [InlineData("Teng2013", 40)]
    [InlineData("Hsu2012", 20)]
    [InlineData("Hsu2012Exact", 5)]
    [InlineData("Hsu2009", 5)]
    [InlineData("Hsu2009Cost", 5)]
    [InlineData("Ouyang2013", 10)]
    [InlineData("TaiComplete", 10)]
    [InlineData("TaiPartial", 10)]
    [InlineData("TaiAggregated", 10)]
    [InlineData("TaiExact", 1)]
    public void TheFastSolverIsNeverBeaten(string name, int quickCount)
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_AGREEMENT_SETS"), CultureInfo.InvariantCulture, out var asked) ? asked : quickCount;
        var model = Case.Shipped(name);
        var certifier = new Certifier(model.Solver, Work);
        var tally = new SortedDictionary<string, int>(StringComparer.Ordinal);
        List<string> faults = [];
        for (var seed = 0; seed < count; seed++)
        {
            var parameters = Draw(model, new(seed));
            var fast = model.Solver.Solve(parameters);
            var (sure, certificate) = certifier.Solve(parameters, model.Solver.Options(Restrictions.None));
            var kind = $"{fast.Status}{(certificate.Proved ? " and proved" : "")}";
            tally[kind] = tally.GetValueOrDefault(kind) + 1;
            if (fast.Status == SolveStatus.Failed || fast.Status != sure.Status || Math.Abs(fast.Objective - sure.Objective) > 1e-6 * Math.Abs(sure.Objective))
                faults.Add($"{name} {Settings(model, parameters)}: {fast.Status} {fast.Objective}, but {sure.Status} {sure.Objective}");
        }

        output.WriteLine($"{name}: {string.Join(", ", tally.Select(entry => $"{entry.Value} {entry.Key}"))}; {faults.Count} wrong");
        Assert.True(faults.Count == 0, string.Join("\n", faults));
    }

    /// <summary>Each default is scaled by its own factor, or now and then set to zero, until the assumptions hold.</summary>
    internal static double[] Draw(Case model, Random random)
    {
        var spread = Spreads[random.Next(Spreads.Length)];
        while (true)
        {
            var parameters = Array.ConvertAll(model.Parameters, Vary);
            if (model.Solver.Refusal(parameters) is null)
                return parameters;
        }

        double Vary(double value) =>
            random.NextDouble() < (value == 0 ? 0.5 : 0.03) ? 0 : (value == 0 ? 0.01 : value) * Math.Pow(spread, 2 * random.NextDouble() - 1);
    }

    private static string Settings(Case model, double[] parameters) =>
        string.Join(" ", model.Model.Parameters.Select((parameter, i) => FormattableString.Invariant($"{parameter.Name}={parameters[i]}")));
}
