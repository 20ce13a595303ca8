using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>The little that a generated class supplies, from which it gets all of <see cref="IModel"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGeneratedModel : IModel, IProblem
{
    /// <summary>What the model names.</summary>
    ModelListing Listing { get; }

    string IModel.Name => Instance.Name;
    string? IModel.Description => Instance.Description;
    ModelQuantity IModel.Objective => Instance.Objective;
    bool IModel.Maximizes => Instance.Maximizes;
    IReadOnlyList<ModelParameter> IModel.Parameters => Instance.Parameters;
    IReadOnlyList<ModelDecision> IModel.Decisions => Instance.Decisions;
    IReadOnlyList<ModelConstraint> IModel.Constraints => Instance.Constraints;
    IReadOnlyList<ModelQuantity> IModel.Outputs => Instance.Outputs;

    private GeneratedInstance Instance => new(this);

    /// <summary>The parameters, in order.</summary>
    double[] Values();

    /// <summary>Whether a point lies in the ranges and meets the constraints.</summary>
    bool IsFeasible(double[] point);

    /// <summary>For each baseline, the value at which it holds each decision, or NaN where it leaves that free.</summary>
    double[][] Baselines();

    /// <summary>The outputs at a point, given the values of the baselines.</summary>
    double[] OutputsAt(double[] point, double[] baselines);

    IModel IModel.With(string parameter, double value) => Instance.With(parameter, value);

    IModel IModel.Fix(string decision, double value) => Instance.Fix(decision, value);

    IModel IModel.Grid(string decision, params IEnumerable<double> values) => Instance.Grid(decision, values);

    IModel IModel.Relax(string constraint) => Instance.Relax(constraint);

    Optimum IModel.Solve(CancellationToken cancellation) => Instance.Solve(cancellation);

    ModelEvaluation IModel.Evaluate(IReadOnlyList<double> decisions, CancellationToken cancellation) =>
        Instance.Evaluate(decisions, cancellation);
}
