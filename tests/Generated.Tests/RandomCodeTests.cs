using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

/// <summary>Random models, compiled as C#, against the interpreter. EPQ_RANDOM_CLASSES sets how many.</summary>
public sealed class RandomCodeTests
{
    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_CLASSES"), out var count) ? count : 8;

    [Fact]
    public void GeneratedCodeComputesWhatTheInterpreterDoes()
    {
        var models = Enumerable
            .Range(0, Count)
            .Select(seed => (Seed: seed, Model: Bind(RandomModels.Text(seed))))
            .Where(item => item.Model is not null)
            .ToList();
        var assembly = Build.Load(models.Select(item => Build.File($"{item.Seed}.epq", RandomModels.Text(item.Seed))));
        var compared = models.Sum(item =>
            Compare(new(item.Model!), assembly.GetType("Sample." + item.Model!.Name, true)!, new Random(item.Seed))
        );
        Assert.InRange(compared, Count * 4, int.MaxValue);
    }

    [Fact]
    public void GeneratedCodeHasTheValuesAndDomainsOfTheReferenceEvaluator()
    {
        const int points = 4;
        var seeds = Enumerable.Range(0, 5 * Count).Where(seed => Bind(RandomFormulas.Text(seed)) is not null).ToList();

        // A formula is refused when it asks for what the language does not allow, such as a limit that cannot be taken.
        Assert.InRange(seeds.Count, 4 * Count, 5 * Count);
        var assembly = Build.Load(seeds.Select(seed => Build.File($"{seed}.epq", RandomFormulas.Text(seed))));
        var compared = 0;
        foreach (var seed in seeds)
        {
            var (text, random) = (RandomFormulas.Text(seed), new Random(seed));
            var (stated, compiled) = (new StatedModel(text), new CompiledModel(Bind(text)!));
            foreach (var point in Enumerable.Range(0, points).Select(_ => RandomFormulas.Point(random)))
            {
                var parameters = RandomFormulas.Names.Zip(point[..^1], KeyValuePair.Create);
                var actual = new GeneratedModel(assembly.GetType($"Sample.Formula{seed}", true)!, parameters).At("Value", point[^1..])[0];

                // Where the interpreter departs from the reference, the test of random formulas has counted why.
                var (expected, interpreted) = LargeStack.Run(() => (stated.At("f", point).Value, compiled.Value.Evaluate(point)[0]));
                bool IsRight(double value) =>
                    expected.IsFinite ? StatedModel.Matches(expected, value) : expected.IsUndefined && !double.IsFinite(value);
                Assert.True(
                    IsRight(actual) == IsRight(interpreted),
                    $"{actual} is not {expected} at {string.Join(", ", point)} in\n{text}"
                );
                compared += IsRight(actual) ? 1 : 0;
            }
        }

        Assert.InRange(compared, 0.9 * points * seeds.Count, int.MaxValue);
    }

    private static Model? Bind(string text) =>
        LargeStack.Run(() =>
        {
            var workspace = new Workspace(_ => null, new());
            return ModelBinder.Bind(workspace.Declare(workspace.Load(new("random.epq", text)).Models[0])!, new());
        });

    /// <summary>Compares a batch of points under one set of parameters, and gives how many of them have finite derivatives.</summary>
    private static int Compare(CompiledModel compiled, Type type, Random random)
    {
        var parameters = RandomModels.Point(random)[..4];
        var generated = new GeneratedModel(
            type,
            compiled.Model.Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name, parameters[i]))
        );
        double[][] points = [.. Enumerable.Range(0, 9).Select(_ => RandomModels.Point(random)[4..])];
        double[][] expected = [.. points.Select(point => compiled.Hessian.Evaluate([.. parameters, .. point]))];
        foreach (
            var actual in generated
                .BatchSuffixes.Select(suffix => generated.Batch("Hessian", suffix, points, 3, 2))
                .Append([.. points.Select(point => generated.At("Hessian", point))])
        )
            Assert.All(
                actual,
                (jet, i) => Assert.Equal(expected[i], jet, (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1e-10 * expected[i].Max(Math.Abs))
            );
        return expected.Count(jet => jet.All(double.IsFinite));
    }
}
