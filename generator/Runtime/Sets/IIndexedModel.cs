using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>What the class of a model with sets supplies, from which it gets all of <see cref="IModel"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IIndexedModel : IModel
{
    /// <summary>The model with its members and values.</summary>
    IndexedProblem Problem { get; }

    string IModel.Name => Problem.Instance.Name;
    string? IModel.Description => Problem.Instance.Description;
    ModelQuantity IModel.Objective => Problem.Instance.Objective;
    bool IModel.Maximizes => Problem.Instance.Maximizes;
    IReadOnlyList<ModelParameter> IModel.Parameters => Problem.Instance.Parameters;
    IReadOnlyList<ModelDecision> IModel.Decisions => Problem.Instance.Decisions;
    IReadOnlyList<ModelConstraint> IModel.Constraints => Problem.Instance.Constraints;
    IReadOnlyList<ModelQuantity> IModel.Outputs => Problem.Instance.Outputs;

    IModel IModel.With(string parameter, double value) => Problem.Instance.With(parameter, value);

    IModel IModel.Fix(string decision, double value) => Problem.Instance.Fix(decision, value);

    IModel IModel.Grid(string decision, params IEnumerable<double> values) => Problem.Instance.Grid(decision, values);

    IModel IModel.Relax(string constraint) => Problem.Instance.Relax(constraint);

    Optimum IModel.Solve(CancellationToken cancellation) => Problem.Instance.Solve(cancellation);

    ModelEvaluation IModel.Evaluate(IReadOnlyList<double> decisions, CancellationToken cancellation) =>
        Problem.Instance.Evaluate(decisions, cancellation);
}
