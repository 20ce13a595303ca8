using System.Diagnostics.CodeAnalysis;

namespace ImperfectEpq;

/// <summary>
/// A model with values for its parameters, whether it was generated or loaded from a file. It is immutable and thread-safe: each
/// change gives a new model. A name that the model does not have throws <see cref="ArgumentException"/>.
/// </summary>
public interface IModel
{
    /// <summary>The model's name.</summary>
    string Name { get; }

    /// <summary>What its file says of it, or null.</summary>
    string? Description { get; }

    /// <summary>What is optimised.</summary>
    ModelQuantity Objective { get; }

    /// <summary>Whether the objective is maximised rather than minimised.</summary>
    bool Maximizes { get; }

    /// <summary>The parameters with their present values, in the order declared.</summary>
    IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>The decisions with their ranges for these parameters, in the order declared.</summary>
    IReadOnlyList<ModelDecision> Decisions { get; }

    /// <summary>The constraints, each of which compares one value with zero. A chain of comparisons gives several of one name.</summary>
    IReadOnlyList<ModelConstraint> Constraints { get; }

    /// <summary>The outputs and baselines, in the order declared.</summary>
    IReadOnlyList<ModelQuantity> Outputs { get; }

    /// <summary>The model with another value for a parameter. The assumptions are tested when it is used, so any order will do.</summary>
    [SuppressMessage("Naming", "CA1716", Justification = "Visual Basic allows a keyword after a dot, and users only call this.")]
    IModel With(string parameter, double value);

    /// <summary>The model with a decision held at a value, in place of any earlier value or grid.</summary>
    IModel Fix(string decision, double value);

    /// <summary>The model with a decision limited to some values, in place of any earlier value or grid.</summary>
    IModel Grid(string decision, params IEnumerable<double> values);

    /// <summary>The model with a constraint that solving ignores.</summary>
    IModel Relax(string constraint);

    /// <summary>Finds the best decisions. Parameters that break an assumption give <see cref="SolveStatus.Invalid"/>.</summary>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    Optimum Solve(CancellationToken cancellation = default);

    /// <summary>The objective and the constraints with their derivatives, at a point that need not be feasible.</summary>
    /// <param name="decisions">A value for each of the <see cref="Decisions"/>.</param>
    /// <param name="cancellation">Stops integrals, sums and roots.</param>
    /// <exception cref="InvalidOperationException">The parameters break an assumption.</exception>
    ModelEvaluation Evaluate(IReadOnlyList<double> decisions, CancellationToken cancellation = default);
}
