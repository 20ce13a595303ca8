using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>A model, ready to run, with what the command line asks of it.</summary>
internal sealed class Study
{
    private Restrictions _restrictions = Restrictions.None;

    public Study(ChosenModel chosen, CancellationToken cancellation)
    {
        (Chosen, Declarations) = (chosen, chosen.Declarations);
        var model = ModelBinder.Bind(Declarations, chosen.Files.Diagnostics, cancellation);
        BadInputException.ThrowIfAny(chosen.Files.Diagnostics);
        Compiled = new(model!, cancellation);
        Parameters = Compiled.Defaults.Evaluate();
    }

    public ChosenModel Chosen { get; }

    /// <summary>With the constraints of <c>--when</c>.</summary>
    public Declarations Declarations { get; }

    public CompiledModel Compiled { get; }
    public Model Model => Compiled.Model;

    /// <summary>The defaults, with the values of <c>--set</c>.</summary>
    public double[] Parameters { get; }

    /// <summary>A solver for one thread.</summary>
    public ModelSolver NewSolver() => new(Compiled);

    /// <summary>The <see cref="Parameters"/>, which are refused if they break an assumption.</summary>
    public double[] ValidParameters(ModelSolver solver) =>
        solver.Refusal(Parameters) is { } reason ? throw new BadInputException($"{Model.Name} refuses these parameters: {reason}.") : Parameters;

    public Restrictions RestrictionsAt(double[] parameters) => parameters.Length >= 0 ? _restrictions : Restrictions.None;

    public int IndexOfParameter(string name) => Model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(name);

    /// <summary>The value of a formula that has no names but those of constants and functions.</summary>
    public double Constant(Assignment assignment)
    {
        var diagnostics = new DiagnosticBag();
        var value = new Binder(Declarations, new(), diagnostics).Number(assignment.Formula());
        BadInputException.ThrowIfAny(diagnostics);
        return value.Symbols.Count == 0 && Lowering.Plain([], [value]).Evaluate()[0] is var number && double.IsFinite(number)
            ? number
            : throw new BadInputException($"{assignment.Value.Path}: {assignment.Value.Text} is not a finite number.");
    }

    public void Set(IEnumerable<Assignment> settings)
    {
        foreach (var setting in settings)
            Parameters[IndexOfParameter(setting.Name)] = Constant(setting);
    }

    public void Restrict(IEnumerable<Assignment> held) => _restrictions = new() { Fixed = held.ToDictionary(item => item.Name, Constant) };
}
