using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>The result of solving a model. A number that does not exist is NaN, as all of them are unless it is optimal.</summary>
public sealed class Optimum
{
    private readonly ModelInstance _model;

    internal Optimum(ModelInstance model, SolveReport report, double[] outputs)
    {
        _model = model;
        (Status, Reason, Objective, StoppedAtLimit) = (report.Status, report.Reason, report.Objective, report.StoppedAtLimit);
        (Decisions, Outputs) = ([.. report.Point], [.. outputs]);
        ActiveConstraints = [.. report.ActiveConstraints(row => model.Listing.ConstraintNames[row])];
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>Why there is no optimum, or null when there is one.</summary>
    public string? Reason { get; }

    /// <summary>The best value of the objective.</summary>
    public double Objective { get; }

    /// <summary>The best decisions, in the order of <see cref="IModel.Decisions"/>.</summary>
    public IReadOnlyList<double> Decisions { get; }

    /// <summary>The outputs there, in the order of <see cref="IModel.Outputs"/>. A condition is 1 or 0.</summary>
    public IReadOnlyList<double> Outputs { get; }

    /// <summary>The names of the constraints that the optimum lies on.</summary>
    public IReadOnlyList<string> ActiveConstraints { get; }

    /// <summary>Whether the search stopped at its limit on work, so that this is only the best that it had found.</summary>
    public bool StoppedAtLimit { get; }

    /// <summary>The value of a decision, an output, the objective or a parameter.</summary>
    /// <exception cref="ArgumentException">The model has nothing of that name.</exception>
    public double this[string name]
    {
        get
        {
            var listing = _model.Listing;
            ModelQuantity[] names = [.. listing.Decisions, .. listing.Outputs, listing.Objective, .. listing.Parameters];
            double[] values = [.. Decisions, .. Outputs, Objective, .. _model.Values];
            return values[_model.IndexOf(name, names, "value")];
        }
    }

    /// <summary>The status, with the objective and the decisions or with the reason.</summary>
    public override string ToString() =>
        $"{Status}: "
        + (
            Reason
            ?? string.Join(
                ", ",
                _model
                    .Listing.DecisionNames.Prepend(_model.Objective.Name)
                    .Select(name => FormattableString.Invariant($"{name} = {this[name]}"))
            )
        );
}
