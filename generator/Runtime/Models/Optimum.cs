using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>The result of solving a model. A number that does not exist is NaN, as all of them are unless it is optimal.</summary>
public sealed class Optimum
{
    private readonly ModelInstance _model;
    private readonly SolveReport _report;

    internal Optimum(ModelInstance model, SolveReport report, double[] outputs)
    {
        (_model, _report) = (model, report);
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

    /// <summary>The slack and the shadow price of each constraint, in the order of <see cref="IModel.Constraints"/>.</summary>
    public IReadOnlyList<ConstraintStatus> Constraints => field ??= FindConstraints();

    /// <summary>Whether the search stopped at its limit on work, so that this is only the best that it had found.</summary>
    public bool StoppedAtLimit { get; }

    /// <summary>Whether the objective is level in some direction, so that other decisions may be as good.</summary>
    internal bool IsFlat => _report.SecondOrder is { IsStrict: false };

    /// <summary>The value of a decision, an output, the objective or a parameter.</summary>
    /// <exception cref="ArgumentException">The model has nothing of that name.</exception>
    public double this[string name] =>
        Values[
            Places.TryGetValue(name ?? throw new ArgumentNullException(nameof(name)), out var place)
                ? place
                : _model.IndexOf(name, Names, "value")
        ];

    private ModelQuantity[] Names =>
        field ??= [.. _model.Listing.Decisions, .. _model.Listing.Outputs, _model.Listing.Objective, .. _model.Listing.Parameters];
    private double[] Values => field ??= [.. Decisions, .. Outputs, Objective, .. _model.Values];
    private Dictionary<string, int> Places =>
        field ??= Names.Numbered().DistinctBy(own => own.Item.Name).ToDictionary(own => own.Item.Name, own => own.Index);

    /// <summary>The value of an indexed name for each member, in the members' order with the last index changing fastest.</summary>
    /// <exception cref="ArgumentException">The model has nothing of that name.</exception>
    public IReadOnlyList<double> ValuesOf(string name) => Array.ConvertAll(_model.IndicesOf(name, Names, "value"), place => Values[place]);

    /// <summary>The constraint of that name. Of a chain of comparisons, it is the one with the least slack.</summary>
    /// <exception cref="ArgumentException">The model has no such constraint.</exception>
    public ConstraintStatus Constraint(string name)
    {
        var plain = Constraints[_model.IndexOf(name, _model.Listing.Constraints, "constraint")].Name;
        return Constraints.Where(row => row.Name == plain).MinBy(row => row.Slack)!;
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

    private ConstraintStatus[] FindConstraints()
    {
        var values = Status == SolveStatus.Optimal ? _model.Evaluate(Decisions).Constraints : null;
        return [.. _model.Constraints.Select((own, i) => new ConstraintStatus(own, values?[i].Value ?? double.NaN, PriceOf(i)))];

        double PriceOf(int row) =>
            _report.SecondOrder is null ? double.NaN
            : _report.Active.FirstOrDefault(limit => limit.Kind == LimitKind.Constraint && limit.Index == row) is { } active
                ? _model.PriceOf(_report, active, values![row]) + 0.0
            : MayBindUnseen(values![row]) ? double.NaN
            : 0;
    }

    // A constraint that is not a comparison is 1 where it holds, and its limits are edges of regimes.
    private bool MayBindUnseen(FunctionValue row) =>
        row.Value == 1 && _report.Active.Any(limit => limit.Kind == LimitKind.RegimeEdge) && row.Gradient.All(slope => slope == 0);
}
