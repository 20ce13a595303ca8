using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.ModelText;

namespace ImperfectEpq.Tests.Compiler;

public sealed class RandomModelTests
{
    private const int FirstDecision = 4;

    // These models nest quadrature across kinks, which takes the direct evaluator past its limit on steps at this many of their
    // points. Only the objective's value is left unchecked there. No other model may reach the limit.
    private static readonly Dictionary<int, int> MostOverBudget = new() { [38] = 1, [44] = 3 };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(30, 30), 643, 953];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ProgramsAgreeWithTheTextEvaluatedDirectly(int seed)
    {
        var compiled = Compile(RandomModels.Text(seed));
        var syntax = Parser.ParseFile(new("twin.epq", RandomModels.Text(seed, withoutCancellation: true)), new()).Models[0];
        var random = new Random(seed);
        var overBudget = 0;
        for (var i = 0; i < 3; i++)
        {
            var point = RandomModels.Point(random);
            var place = FormattableString.Invariant($"at {string.Join(", ", point)} in\n{RandomModels.Text(seed)}");
            overBudget += TryCheckValues(compiled, syntax, point, place) ? 0 : 1;
            Assert.True(double.IsFinite(compiled.Value.Evaluate(point)[0]), "No value " + place);
            CheckDerivatives(compiled, point, place);
            CheckRows(compiled, point, place);
        }

        Assert.InRange(overBudget, 0, MostOverBudget.GetValueOrDefault(seed));
    }

    /// <summary>False if the direct evaluator ran out of steps on the objective.</summary>
    private static bool TryCheckValues(CompiledModel compiled, ModelSyntax syntax, double[] point, string place)
    {
        var inputs = compiled.Inputs.Zip(point).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        var direct = new DirectEvaluator(syntax, inputs, maxSteps: 500_000);
        AssertClose(
            direct.Value(syntax.Statements.OfType<OutputSyntax>().Single().Name),
            compiled.Outputs.Evaluate(point)[0],
            1e-11,
            place
        );
        Assert.Equal(direct.Value(syntax.Statements.OfType<RequireSyntax>().Single().Condition), compiled.Feasible.Evaluate(point)[0]);
        try
        {
            var expected = direct.Value(syntax.Statements.OfType<ObjectiveSyntax>().Single().Name);
            AssertClose(expected, compiled.Value.Evaluate(point)[0], 1e-6, "value " + place);
            return true;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    private static void CheckDerivatives(CompiledModel compiled, double[] point, string place)
    {
        var jet = compiled.Hessian.Evaluate(point);
        for (var i = 0; i < 2; i++)
        {
            Check(compiled.Value, 0, i, jet[1 + i]);
            for (var j = i; j < 2; j++)
                Check(compiled.Gradient, 1 + j, i, jet[JetLayout.Second(2, i, j)]);
        }

        void Check(StraightLineProgram program, int output, int decision, double actual)
        {
            var moved = (double[])point.Clone();
            var what = $"slope of entry {output} in decision {decision} {place}";
            var expected = PlainNumerics.Slope(At, point[FirstDecision + decision]);
            Assert.True(expected.HasValue, "Differences do not settle on a " + what);
            AssertClose(expected.Value, actual, 1e-5, what);

            double At(double value)
            {
                moved[FirstDecision + decision] = value;
                return program.Evaluate(moved)[output];
            }
        }
    }

    /// <summary>Some regime holds the point, and each that does has the objective's value and derivatives.</summary>
    private static void CheckRows(CompiledModel compiled, double[] point, string place)
    {
        var (jet, length, holding) = (compiled.Hessian.Evaluate(point), JetLayout.Length(3), 0);
        foreach (var regime in compiled.Regimes.All)
        {
            double[] inputs =
            [
                .. point,
                .. regime.Select(signs =>
                    signs.HasFlag(Sign.Positive) ? 1
                    : signs.HasFlag(Sign.Negative) ? -1.0
                    : 0
                ),
                .. compiled.Regimes.Indexed.Indices.Select(_ => Runtime.IPiecewiseProblem.NoTerm),
            ];
            var switches = compiled.Rows.Evaluate(inputs)[compiled.Regimes.Rows.Count..];
            if (!regime.Zip(switches).All(pair => pair.First == Sign.Any || SignOf(pair.Second) is { } sign && sign.Within(pair.First)))
                continue;
            holding++;
            var row = compiled.RowDerivatives.Evaluate(inputs)[..length];
            double[] inContinuous = [row[0], row[1], row[2], row[4], row[5], row[JetLayout.Second(3, 1, 1)]];
            for (var k = 0; k < jet.Length; k++)
                AssertClose(jet[k], inContinuous[k], 1e-8, $"row entry {k} {place}");
        }

        Assert.True(holding > 0, "No regime holds the point " + place);

        static Sign? SignOf(double value) =>
            value switch
            {
                > 0 => Sign.Positive,
                < 0 => Sign.Negative,
                0 => Sign.Zero,
                _ => null,
            };
    }
}
