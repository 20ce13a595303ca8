using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Compiler;

public sealed class LiteratureTests
{
    private static readonly Dictionary<string, string> Texts = ReadModels();

    public static TheoryData<string> Names => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheOptimumHoldsWhenTheTextIsEvaluatedDirectly(string name)
    {
        var solver = new ModelSolver(ModelText.Compile(Texts[name]));
        var (model, best) = (solver.Compiled.Model, solver.Solve(solver.Defaults()));
        var syntax = Parser.ParseFile(new(name, Texts[name]), new()).Models[0];
        Assert.True(best.IsOptimal, best.Reason);
        var value = Direct(best.Decisions);
        ModelText.AssertClose(value, best.Objective, 1e-7);

        foreach (var (i, decision) in model.Decisions.Index())
        {
            foreach (var direction in new[] { -1, 1 })
            {
                double[] point = [.. best.Decisions];
                point[i] += direction * (decision.IsInteger ? 1 : 0.01 * point[i]);
                if (solver.Compiled.Feasible.Evaluate([.. best.Parameters, .. point])[0] == 1)
                    Assert.True(model.Objective.Maximize ? Direct(point) < value : Direct(point) > value, $"{decision.Name} can improve.");
            }
        }

        double Direct(double[] point) =>
            new DirectEvaluator(syntax, model.Decisions.Zip(point).ToDictionary(p => p.First.Name, p => p.Second), long.MaxValue).Value(
                syntax.Statements.OfType<ObjectiveSyntax>().Single().Name
            );
    }

    private static Dictionary<string, string> ReadModels()
    {
        using var reader = new StreamReader(typeof(LiteratureTests).Assembly.GetManifestResourceStream("Literature.epq")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").Split("\n\n").Skip(1).ToDictionary(text => text.Split(' ', '\n')[1]);
    }
}
