using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>What a model names, whatever its parameters. Generated classes fill it in.</summary>
/// <param name="model">The model itself.</param>
/// <param name="objective">Its objective.</param>
/// <param name="parameters">Its parameters.</param>
/// <param name="decisions">Its decisions.</param>
/// <param name="constraints">One for each of the solver's constraint rows.</param>
/// <param name="outputs">Its outputs and baselines.</param>
/// <param name="shape">Its structure.</param>
/// <param name="create">Makes an instance of its class from parameters, or throws <see cref="ArgumentException"/>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelListing(
    ModelQuantity model,
    ModelQuantity objective,
    ModelQuantity[] parameters,
    ModelQuantity[] decisions,
    ModelQuantity[] constraints,
    ModelQuantity[] outputs,
    ProblemShape shape,
    Func<double[], IGeneratedModel>? create
)
{
    internal ModelQuantity Model => model;
    internal ModelQuantity Objective => objective;
    internal ModelQuantity[] Parameters => parameters;
    internal ModelQuantity[] Decisions => decisions;
    internal ModelQuantity[] Constraints => constraints;
    internal ModelQuantity[] Outputs => outputs;
    internal ProblemShape Shape => shape;
    internal Func<double[], IGeneratedModel>? Create => create;
    internal string[] DecisionNames => field ??= Array.ConvertAll(decisions, own => own.Name);
    internal string[] ConstraintNames => field ??= Array.ConvertAll(constraints, own => own.Name);
}
