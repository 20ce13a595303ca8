using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests;

/// <summary>A model with values for its parameters.</summary>
internal sealed record Case(ModelSolver Solver, double[] Parameters)
{
    public Restrictions Restrictions { get; init; } = Restrictions.None;
    public Model Model => Solver.Compiled.Model;

    public static Case Shipped(string name) => Bind(workspace => workspace.Shipped(name));

    /// <summary>A model from its statements, which semicolons may part.</summary>
    public static Case Of(string statements) =>
        Bind(workspace => workspace.Declare(workspace.Load(new("case.epq", "model Case\n" + statements.Replace(';', '\n'))).Models[0]));

    public Case With(string name, double value) =>
        this with
        {
            Parameters = [.. Model.Parameters.Select((parameter, i) => parameter.Name == name ? value : Parameters[i])],
        };

    public Case With(params (string Name, double Value)[] values) => values.Aggregate(this, (so, item) => so.With(item.Name, item.Value));

    public Case Fix(string name, double value) =>
        this with
        {
            Restrictions = new() { Fixed = new Dictionary<string, double> { [name] = value } },
        };

    public Case Grid(string name, params double[] values) =>
        this with
        {
            Restrictions = new() { Grids = new Dictionary<string, IReadOnlyList<double>> { [name] = values } },
        };

    public Case WithIntervals() => this with { Solver = new(Solver.Compiled) { IntervalWork = IntervalSearch.Work } };

    public Solution Solve() => Solver.Solve(Parameters, Restrictions);

    public (Solution Solution, Certificate Certificate) Certify(long work = Certifier.DefaultWork / 10) =>
        new Certifier(Solver, work).Solve(Parameters, Solver.Options(Restrictions));

    public IReadOnlyList<ParameterEffect> Effects() => Sensitivity.Of(Solver, Solve(), Restrictions);

    public ParameterEffect EffectOf(string name) => Effects().Single(effect => effect.Name == name);

    private static Case Bind(Func<Workspace, Declarations?> declare) =>
        LargeStack.Run(() =>
        {
            var diagnostics = new DiagnosticBag();
            var model = ModelBinder.Bind(declare(new(_ => null, diagnostics))!, diagnostics);
            Assert.Empty(diagnostics.InOrder());
            var solver = new ModelSolver(new(model!));
            return new Case(solver, solver.Defaults());
        });
}
