using System.Collections.Concurrent;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>A compiled model, whatever its parameters. Threads may share it, and it is made on a large stack.</summary>
internal sealed class LoadedModel
{
    private readonly ConcurrentStack<Engine> _idle = [];
    private readonly Func<double[], IProblem>? _generated;

    /// <param name="source">Where it comes from.</param>
    /// <param name="compiled">That model, or a variant with more constraints or outputs.</param>
    public LoadedModel(ChosenModel source, CompiledModel compiled)
    {
        (Source, Compiled, _generated) = (source, compiled, GeneratedModels.Find(source.Declarations, compiled.Model));
        var model = compiled.Model;
        var first = NewEngine();
        _idle.Push(first);
        Listing = new(
            new(model.Name, model.Description),
            new(model.Objective.Name, model.Objective.Description),
            [.. model.Parameters.Select(own => new ModelQuantity(own.Name, own.Description))],
            [.. model.Decisions.Select(own => new ModelQuantity(own.Name, own.Description))],
            [.. model.Constraints.Select(own => new ModelQuantity(own.Name, own.Description))],
            [.. model.Outputs.Select(own => new ModelQuantity(own.Name, own.Description))],
            first.Problem.Shape,
            create: null
        );
    }

    public CompiledModel Compiled { get; }
    public ChosenModel Source { get; }
    public ModelListing Listing { get; }

    /// <summary>Lends interpreters to one thread. Those of a call that fails may be in any state, so they are not lent again.</summary>
    public T Use<T>(Func<Engine, T> use)
    {
        var engine = _idle.TryPop(out var idle) ? idle : LargeStack.Run(NewEngine);
        var result = use(engine);
        _idle.Push(engine);
        return result;
    }

    // Whatever takes algebra is done here, so that evaluating needs no large stack.
    private Engine NewEngine() =>
        new(GeneratedModels.NewSolver(Compiled, _generated, solves: 1), new(Compiled), Compiled.Interpret(Compiled.Feasible));

    internal sealed record Engine(ModelSolver Solver, InterpretedProblem Problem, Interpreter<double> Feasible);
}
