using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Tests.Reporting;

/// <summary>Reads a printed derivation back as a check section, and evaluates its claims with the model's own binder.</summary>
internal static class DerivedText
{
    private const int Points = 12;
    private const int Precision = 256;
    private const int ToleranceBits = -80;

    /// <summary>The derivation of the last model in a source, or of a shipped one.</summary>
    public static string Of(string sourceOrName) =>
        LargeStack.Run(() =>
        {
            var (declarations, errors) = Declare(sourceOrName);
            var model = ModelBinder.Bind(declarations, errors);
            Assert.Empty(errors.InOrder());
            return DerivationText.Of(Deriver.Derive(model!));
        });

    /// <summary>The labels of the claims that differ at some point, or that have a value at none.</summary>
    public static List<string> Faults(string sourceOrName, string text) =>
        LargeStack.Run(() =>
        {
            var (declarations, errors) = Declare(sourceOrName);
            var check = Assert.Single(Parser.ParseFile(new("derived.epq", text), errors).Checks);
            var model = ModelBinder.Bind(declarations, errors)!;
            var binder = new Binder(declarations.With(check.Declarations, errors), new(model.Known), errors);
            var points = Samples(model);
            var faults = check
                .Items.Cast<ClaimSyntax>()
                .Where(claim => !Holds(claim, model, binder, points))
                .Select(claim => claim.Label)
                .ToList();
            Assert.Empty(errors.InOrder());
            return faults;
        });

    private static (Declarations, DiagnosticBag) Declare(string sourceOrName)
    {
        var errors = new DiagnosticBag();
        var workspace = new Workspace(_ => null, errors);
        return (
            sourceOrName.Contains(' ')
                ? workspace.Declare(workspace.Load(new("mine.epq", sourceOrName)).Models[^1])!
                : workspace.Shipped(sourceOrName)!,
            errors
        );
    }

    private static bool Holds(ClaimSyntax claim, Model model, Binder binder, List<double[]> points)
    {
        var time = Symbol.Of("$time");
        var locals = claim.Clauses.For is [var variable] ? new Locals(variable.Name.Name, time, null) : null;
        var (left, right) = Sides(claim.Assertion, model, binder, locals);
        var when = Junction.And(claim.Clauses.When.Select(condition => binder.Condition(condition)));
        List<Symbol> inputs =
        [
            .. model.Parameters.Select(p => p.Symbol),
            .. model.Decisions.Select(d => d.Symbol),
            .. model.Randoms.Select(r => r.Symbol),
            time,
        ];
        var program = new Interpreter<Ball>(
            Lowering.Plain(inputs, [(left - right) / (1 + Choice.Abs(left)), when]),
            new BallArithmetic(Precision)
        );
        var errors = points.Select(point =>
        {
            var values = new Ball[2];
            program.Run([.. point.Select(x => Ball.FromDouble(x, Precision))], values);
            return values;
        });
        var compared = errors
            .Where(values => values[1].Truth == true && values[0].IsFinite)
            .Take(left.LoopDepth + right.LoopDepth > 0 ? 1 : Points)
            .ToList();
        return compared.Count > 0 && compared.TrueForAll(values => values[0].SizeBits < ToleranceBits);
    }

    private static (Expr Left, Expr Right) Sides(AssertionSyntax assertion, Model model, Binder binder, Locals? locals)
    {
        if (assertion is ConditionAssertion { Condition: ComparisonSyntax { Operands: [var left, var right] } })
            return (binder.Number(left, locals), binder.Number(right, locals));
        var (name, value) = Assert.Single(((StationaryAssertion)assertion).Point);
        var x = Symbol.Of(name.Name);
        return (model.Objective.Value.Derivative(x).Substitute(x, binder.Number(value)), 0);
    }

    /// <summary>Parameters around their defaults and decisions around the optimum, so that both sides of a nearby switch are met.</summary>
    private static List<double[]> Samples(Model model)
    {
        var solver = new ModelSolver(new(model));
        var optimum = solver.Solve(solver.Defaults());
        var random = new Random(7);
        var means = solver.Compiled.Program(model.Randoms.Select(variable => variable.Mean));
        List<double[]> points = [];
        while (points.Count < Points)
        {
            var parameters = Array.ConvertAll(solver.Defaults(), value => value == 0 ? 0.004 : value * (0.7 + 0.6 * random.NextDouble()));
            if (solver.Refusal(parameters) is not null)
                continue;
            double[] point =
            [
                .. parameters,
                .. model.Decisions.Select(
                    (decision, i) =>
                        decision.IsInteger
                            ? optimum.Decisions[i]
                            : (optimum.IsOptimal ? optimum.Decisions[i] : 1) * (0.9 + 0.3 * random.NextDouble())
                ),
            ];
            points.Add([.. point, .. means.Evaluate(point).Select(mean => mean * 1.01), 0.3 * random.NextDouble()]);
        }

        return points;
    }
}
