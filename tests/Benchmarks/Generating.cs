using Microsoft.CodeAnalysis;

namespace ImperfectEpq.Tests;

/// <summary>The generator's own time, and how it and the code grow with a model.</summary>
internal static class Generating
{
    public static void Run()
    {
        var files = Directory
            .GetFiles(Repository.PathOf("models"), "*.epq", SearchOption.AllDirectories)
            .Select(path => Build.File(path, File.ReadAllText(path)))
            .ToArray();
        var (driver, compilation) = (Build.Driver(files), Build.Empty);
        var teng = files.Single(file => file.Path.EndsWith("Teng2013.epq", StringComparison.Ordinal));
        GeneratorDriver done = driver;
        Measure.Header("generator", "ms", "KB of C#");
        Measure.Row("all shipped models, cold", Milliseconds(1, () => done = driver.RunGenerators(compilation)), Size(done));
        Measure.Row("the same, in a warm compiler", Milliseconds(5, () => Build.Run(files)), "");
        Measure.Row(
            "after one edit",
            Milliseconds(5, () =>
                done.ReplaceAdditionalText(teng, Build.File(teng.Path, teng.GetText() + "\n# edited")).RunGenerators(compilation)
            ),
            ""
        );
        foreach (var terms in (int[])[20, 200])
            Measure.Row($"a model with {terms} cost terms", Milliseconds(5, () => done = Build.Run(WithCostTerms(terms))), Size(done));
    }

    private static string Milliseconds(int rounds, Action action) => $"{1000 * Measure.Best(rounds, action):F0}";

    private static string Size(GeneratorDriver driver) => $"{driver.Sources().Values.Sum(text => text.Length) / 1024}";

    // Each term has its own reciprocal or exponential, so that none can be collected with another.
    private static AdditionalText WithCostTerms(int count) =>
        Build.File(
            "terms.epq",
            string.Join(
                '\n',
                [
                    "model Terms\ndecide x, y in (0, inf)",
                    .. Enumerable.Range(0, count).Select(i => $"param a{i} = {i + 1}, b{i} = 0.5"),
                    "minimize cost = x + y",
                    .. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? $"  + a{i}*y/(1 + b{i}*x)" : $"  + a{i}*exp(-b{i}*y)/x"),
                ]
            )
        );
}
