using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>A study's model, ready to run, with its settings read and checked. Threads may share it once it is made.</summary>
internal sealed class Setup
{
    private readonly RestrictionBinder _values;
    private readonly Restrictions _inherited;
    private readonly Restrictions? _sameForAll;
    private readonly Lazy<Func<double[], IProblem>?> _generated;

    /// <param name="study">The study.</param>
    /// <param name="wanted">Names to report. Those that are plain definitions become outputs.</param>
    public Setup(Study study, params IEnumerable<string> wanted)
    {
        (Source, Diagnostics, _inherited) = (study.Source, study.Source.Errors(), study.Start?.Restrictions ?? Restrictions.None);
        var model = study.Start?.Loaded.Compiled.Model.Declarations ?? Source.Declarations;

        // A broken file would make good settings look wrong, so all its errors come first.
        if (Diagnostics.HasErrors)
            ModelBinder.Bind(model, Diagnostics);
        ModelException.ThrowIfAny(Diagnostics);

        foreach (var set in study.Tables.Keys)
            NameKind.Set.Require(set, model, "--table");
        var clauses = ClausesOf(study, model);
        List<StatementSyntax> additions = [.. study.When.Distinct().Select(Constraint), .. Outputs(wanted, model)];
        var settings = Assignment.ReadAll("--set", study.Set, model, NameKind.Parameter);
        Compiled = additions.Count > 0 ? Compile(model.With(additions, Diagnostics)) : study.Start?.Loaded.Compiled ?? Compile(model);
        _values = new(Declarations, Model, clauses, Diagnostics);
        ModelException.ThrowIfAny(Diagnostics);

        Parameters = study.Start is { } start ? [.. start.Values] : Compiled.Defaults.Evaluate();
        foreach (var setting in settings)
            Parameters[IndexOfParameter(setting.Name)] = Constant(setting);
        Given = [.. settings.Select(setting => setting.Name), .. clauses.NamesSet(), .. _inherited.Fixed.Keys, .. _inherited.Grids.Keys];
        _sameForAll = _values.UsesParameters ? null : RestrictionsAt(Parameters);
        _generated = new(() => GeneratedModels.Find(Source.Declarations, Model));
    }

    public ChosenModel Source { get; }
    public DiagnosticBag Diagnostics { get; }

    /// <summary>With the constraints of <see cref="Study.When"/>.</summary>
    public CompiledModel Compiled { get; }

    public Model Model => Compiled.Model;
    public Declarations Declarations => Model.Declarations;

    /// <summary>The defaults, with the values of <see cref="Study.Set"/>.</summary>
    public double[] Parameters { get; }

    /// <summary>The names that are set, held or given a grid.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>The files that the model was read from.</summary>
    public IReadOnlyList<string> Inputs => Source.Files.Paths;

    /// <summary>A solver for one thread, of a call that makes so many solves on all its threads.</summary>
    public ModelSolver NewSolver(long solves = 1, IReadOnlyCollection<string>? wanted = null) =>
        GeneratedModels.NewSolver(Compiled, _generated.Value, solves, wanted);

    /// <summary>The <see cref="Parameters"/>, which are refused if they break an assumption.</summary>
    public double[] ValidParameters(ModelSolver solver) =>
        solver.Refusal(Parameters) is { } reason
            ? throw new ModelException($"{Model.Name} refuses these parameters: {reason}.")
            : Parameters;

    /// <exception cref="DiagnosticException">A value of <c>--fix</c> or <c>--grid</c> does not exist for these parameters.</exception>
    public Restrictions RestrictionsAt(double[] parameters) =>
        _sameForAll ?? _inherited.OverriddenBy(_values.At(parameters, new Dictionary<string, double>()));

    /// <summary>The parameter's place, or -1.</summary>
    public int IndexOfParameter(string name) => Model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(name);

    /// <summary>The value of a formula that has no names but those of constants and functions.</summary>
    public double Constant(Assignment assignment)
    {
        var value = _values.Constant(assignment.Formula());
        ModelException.ThrowIfAny(Diagnostics);
        return double.IsFinite(value)
            ? value
            : throw new ModelException($"{assignment.Value.Path}: {assignment.Value.Text} is not a finite number.");
    }

    /// <summary>The values of a list of such formulas and of ranges.</summary>
    public IEnumerable<double> Constants(Assignment assignment)
    {
        var values = _values.Constants(assignment.Grid());
        ModelException.ThrowIfAny(Diagnostics);
        return values;
    }

    private static ClausesSyntax ClausesOf(Study study, Declarations model) =>
        new()
        {
            Fix =
            [
                .. Assignment
                    .ReadAll("--fix", study.Fix, model, NameKind.Decision)
                    .Select(item => new AssignmentSyntax(item.NameSyntax, item.Formula())),
            ],
            Grids =
            [
                .. Assignment
                    .ReadAll("--grid", study.Grid, model, NameKind.Decision, "NAME=LIST")
                    .Select(item => new GridSyntax(item.NameSyntax, item.Grid())),
            ],
            Relax = [.. study.Relax.Select(name => NameIn("--relax", NameKind.Constraint.Require(name, model, "--relax")))],
        };

    private static RequireSyntax Constraint(string condition)
    {
        var test = Assignment.Parse(new("--when", condition), Parser.ParseExpression);
        return new(test.Location, new(test.Location, $"when {test.Location.Text}"), test);
    }

    public static IEnumerable<OutputSyntax> Outputs(IEnumerable<string> wanted, Declarations model) =>
        wanted
            .Distinct()
            .Where(name => IsUnreported(name, model))
            .Select(name => NameIn("--columns", name))
            .Select(name => new OutputSyntax(name.Location, name, null));

    private static NameSyntax NameIn(string option, string name) => new(new(new(option, name), 0, name.Length), name);

    private static bool IsUnreported(string name, Declarations model) =>
        model.Find(name) is { Statement: not (ParameterSyntax or DecisionSyntax or SetSyntax) }
        && !model.Outputs.Contains(name)
        && model.Objective?.Name.Name != name;

    private CompiledModel Compile(Declarations declarations)
    {
        var model = ModelBinder.Bind(declarations, Diagnostics);
        ModelException.ThrowIfAny(Diagnostics);
        return new(model!);
    }
}
