using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

/// <summary>A model, ready to run, with what the command line asks of it. Threads may share it.</summary>
internal sealed class Study
{
    private readonly RestrictionBinder _values;
    private readonly Restrictions? _sameForAll;
    private readonly Lazy<Func<double[], IProblem>?> _generated;

    public Study(ChosenModel chosen)
        : this(chosen, [], ClausesSyntax.None, []) { }

    /// <param name="chosen">The model.</param>
    /// <param name="additions">Constraints and outputs to add to it.</param>
    /// <param name="clauses">What <c>--fix</c>, <c>--relax</c> and <c>--grid</c> say.</param>
    /// <param name="settings">What <c>--set</c> says.</param>
    public Study(ChosenModel chosen, IReadOnlyList<StatementSyntax> additions, ClausesSyntax clauses, IReadOnlyList<Assignment> settings)
    {
        Chosen = chosen;
        Declarations = additions.Count == 0 ? chosen.Declarations : chosen.Declarations.With(additions, Diagnostics);
        var model = ModelBinder.Bind(Declarations, Diagnostics);
        BadInputException.ThrowIfAny(Diagnostics);
        Compiled = new(model!);
        _values = new(Declarations, Model, clauses, Diagnostics);
        BadInputException.ThrowIfAny(Diagnostics);

        Parameters = Compiled.Defaults.Evaluate();
        foreach (var setting in settings)
            Parameters[IndexOfParameter(setting.Name)] = Constant(setting);
        Given = [.. settings.Select(setting => setting.Name), .. clauses.NamesSet()];
        _sameForAll = _values.UsesParameters ? null : RestrictionsAt(Parameters);
        _generated = new(() => additions.Any(addition => addition is RequireSyntax) ? null : GeneratedModels.Find(chosen.Declarations));
    }

    public ChosenModel Chosen { get; }

    /// <summary>With the constraints of <c>--when</c>.</summary>
    public Declarations Declarations { get; }

    public CompiledModel Compiled { get; }
    public Model Model => Compiled.Model;

    /// <summary>The defaults, with the values of <c>--set</c>.</summary>
    public double[] Parameters { get; }

    /// <summary>The names that <c>--set</c>, <c>--fix</c> and <c>--grid</c> give values to.</summary>
    public IReadOnlyList<string> Given { get; }

    private DiagnosticBag Diagnostics => Chosen.Files.Diagnostics;

    /// <summary>A solver for one thread, of a command that makes so many solves on all its threads.</summary>
    public ModelSolver NewSolver(long solves = 1) => GeneratedModels.NewSolver(Compiled, _generated.Value, solves);

    /// <summary>The <see cref="Parameters"/>, which are refused if they break an assumption.</summary>
    public double[] ValidParameters(ModelSolver solver) =>
        solver.Refusal(Parameters) is { } reason
            ? throw new BadInputException($"{Model.Name} refuses these parameters: {reason}.")
            : Parameters;

    /// <exception cref="DiagnosticException">A value of <c>--fix</c> or <c>--grid</c> does not exist for these parameters.</exception>
    public Restrictions RestrictionsAt(double[] parameters) => _sameForAll ?? _values.At(parameters, new Dictionary<string, double>());

    /// <summary>The parameter's place, or -1.</summary>
    public int IndexOfParameter(string name) => Model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(name);

    /// <summary>The value of a formula that has no names but those of constants and functions.</summary>
    public double Constant(Assignment assignment)
    {
        var value = _values.Constant(assignment.Formula());
        BadInputException.ThrowIfAny(Diagnostics);
        return double.IsFinite(value)
            ? value
            : throw new BadInputException($"{assignment.Value.Path}: {assignment.Value.Text} is not a finite number.");
    }

    /// <summary>The values of a list of such formulas and of ranges.</summary>
    public IEnumerable<double> Constants(Assignment assignment)
    {
        var values = _values.Constants(assignment.Grid());
        BadInputException.ThrowIfAny(Diagnostics);
        return values;
    }
}
