using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

/// <summary>Binds, evaluates and solves the last model of a text.</summary>
internal static class ModelText
{
    public static (Model? Model, IReadOnlyList<Diagnostic> Errors) TryBind(string text, params (string Path, string Text)[] files)
    {
        var diagnostics = new DiagnosticBag();
        var workspace = new Workspace(
            path => files.Where(f => f.Path == path).Select(f => new SourceFile(path, f.Text)).FirstOrDefault(),
            diagnostics
        );
        var declarations = workspace.Load(new("test.epq", text)).Models is [.., var last] ? workspace.Declare(last) : null;

        // A model with sets has errors to give, but no single model.
        if (declarations is { HasSets: true })
            IndexedModel.Compile(declarations, diagnostics);
        return (declarations is { HasSets: false } ? ModelBinder.Bind(declarations, diagnostics) : null, diagnostics.InOrder());
    }

    public static Model Bind(string text, params (string Path, string Text)[] files)
    {
        var (model, errors) = TryBind(text, files);
        Assert.True(errors.Count == 0, string.Join("\n", errors));
        return model!;
    }

    public static CompiledModel Compile(string text) => new(Bind(text));

    public static Solution Solve(string text)
    {
        var solver = new ModelSolver(Compile(text));
        return solver.Solve(solver.Defaults());
    }

    /// <summary>The objective at the defaults and the given decisions.</summary>
    public static double Value(string text, params double[] decisions) =>
        Compile(text) is var compiled ? compiled.Value.Evaluate([.. compiled.Defaults.Evaluate(), .. decisions])[0] : 0;

    /// <summary>A formula or condition in x, y and z.</summary>
    public static Expr Formula(string text) =>
        Bind($"model M\nparam x = 1, y = 1, z = 1\nminimize goal = x\nformula = {text}").Definitions.Single(d => d.Name == "formula").Value;

    /// <summary>The errors of binding a model and building all its programs.</summary>
    public static IReadOnlyList<Diagnostic> Refusals(string text) =>
        LargeStack.Run(() =>
        {
            var (model, errors) = TryBind(text);
            try
            {
                _ = model is null ? null : new CompiledModel(model).Programs();
                return errors;
            }
            catch (DiagnosticException refusal)
            {
                return [.. errors, refusal.Diagnostic];
            }
        });

    /// <summary>Builds every program of a model.</summary>
    public static IReadOnlyList<StraightLineProgram> Programs(this CompiledModel c) =>
        [c.Defaults, c.Assumptions, c.Bounds, c.Held, c.Value, c.Gradient, c.Hessian, c.Feasible, c.Rows, c.RowDerivatives, c.Outputs];

    /// <summary>Within a relative tolerance, or an absolute one below 1. Two values that are not finite agree.</summary>
    public static void AssertClose(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            double.IsFinite(expected)
                ? Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected))
                : !double.IsFinite(actual),
            FormattableString.Invariant($"Expected {expected:R}, got {actual:R}: {what}")
        );
}
