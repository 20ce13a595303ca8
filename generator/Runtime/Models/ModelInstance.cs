namespace ImperfectEpq.Runtime;

/// <summary>What generated and interpreted models share: their names, their parameters, and what restricts a solve.</summary>
internal abstract class ModelInstance(ModelListing listing, double[] values, Restrictions restrictions) : IModel
{
    public ModelListing Listing => listing;
    public double[] Values => values;
    public Restrictions Restrictions => restrictions;
    public SolveOptions Options => restrictions.ToOptions(listing.DecisionNames, listing.ConstraintNames);

    public string Name => listing.Model.Name;
    public string? Description => listing.Model.Description;
    public ModelQuantity Objective => listing.Objective;
    public bool Maximizes => listing.Shape.Maximize;
    public IReadOnlyList<ModelParameter> Parameters => [.. listing.Parameters.Zip(values, (own, value) => new ModelParameter(own, value))];
    public IReadOnlyList<ModelQuantity> Outputs => [.. listing.Outputs];

    public IReadOnlyList<ModelConstraint> Constraints =>
        [.. listing.Constraints.Zip(listing.Shape.Constraints, (own, signs) => new ModelConstraint(own, signs))];

    public IReadOnlyList<ModelDecision> Decisions
    {
        get
        {
            double[] lower = Missing(listing.Decisions.Length),
                upper = [.. lower];
            if (Refusal is null)
                Bounds(lower, upper);
            return [.. listing.Decisions.Select((own, i) => new ModelDecision(own, listing.Shape.Decisions[i], lower[i], upper[i]))];
        }
    }

    public bool IsValid => Refusal is null;

    /// <summary>Why the parameters are refused, as a clause with no full stop; null when they are fine.</summary>
    protected abstract string? Refusal { get; }

    public IModel With(string parameter, double value)
    {
        double[] changed = [.. values];
        foreach (var index in IndicesOf(parameter, listing.Parameters, "parameter"))
            changed[index] = value;
        return Copy(changed, restrictions);
    }

    public IModel Fix(string decision, double value)
    {
        var names = IndicesOf(decision, listing.Decisions, "decision").Select(index => listing.DecisionNames[index]);
        return With(new() { Fixed = names.ToDictionary(name => name, name => Arguments.Finite(value, name)) });
    }

    public IModel Grid(string decision, params IEnumerable<double> listed)
    {
        ArgumentNullException.ThrowIfNull(listed);
        var name = DecisionName(decision);
        double[] grid = [.. listed.Select(value => Arguments.Finite(value, name))];
        if (grid.Length == 0)
            throw new ArgumentException($"The grid for {name} has no values.", nameof(listed));
        return With(new() { Grids = new Dictionary<string, IReadOnlyList<double>> { [name] = grid } });
    }

    public IModel Relax(string constraint)
    {
        var names = IndicesOf(constraint, listing.Constraints, "constraint").Select(index => listing.ConstraintNames[index]);
        return With(new() { Relaxed = [.. names] });
    }

    public Optimum Solve(CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        using var scope = Interruption.On(cancellation);
        return Refusal is { } reason
            ? WithoutOutputs(new(SolveStatus.Invalid, Missing(listing.Decisions.Length), double.NaN) { Reason = reason })
            : Search(cancellation);
    }

    public ModelEvaluation Evaluate(IReadOnlyList<double> decisions, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(decisions);
        if (decisions.Count != listing.Decisions.Length)
            throw new ArgumentException(
                $"{Name} needs one value for each of: {string.Join(", ", listing.DecisionNames)}.",
                nameof(decisions)
            );
        cancellation.ThrowIfCancellationRequested();
        using var scope = Interruption.On(cancellation);
        RequireValid();
        return EvaluateAt([.. decisions]);
    }

    public void RequireValid()
    {
        if (Refusal is { } reason)
            throw new InvalidOperationException($"{Name} refuses these parameters: {reason}.");
    }

    /// <summary>The place of a name among some of the model's.</summary>
    public int IndexOf(string name, ModelQuantity[] among, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        var plain = Plain(name);
        var index = Array.FindIndex(among, own => own.Name == plain);
        if (index >= 0)
            return index;
        var known = among
            .Select(own => own.Name.Split('[')[0] is var family && family != own.Name ? family + "[...]" : family)
            .Distinct()
            .DefaultIfEmpty("none");
        throw new ArgumentException($"{Name} has no {kind} '{name}'. It has {string.Join(", ", known)}.", nameof(name));
    }

    /// <summary>As <see cref="IndexOf"/>, but an indexed name with no subscript means each of its members.</summary>
    public int[] IndicesOf(string name, ModelQuantity[] among, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        var start = Plain(name) + "[";
        int[] members = [.. Enumerable.Range(0, among.Length).Where(i => among[i].Name.StartsWith(start, StringComparison.Ordinal))];
        return members.Length > 0 ? members : [IndexOf(name, among, kind)];
    }

    /// <summary>The shadow price of a constraint that an optimum of this model lies on, given its row there.</summary>
    public abstract double PriceOf(SolveReport report, ActiveLimit limit, FunctionValue row);

    public override string ToString() => Name;

    protected Optimum WithoutOutputs(SolveReport report) => new(this, report, Missing(listing.Outputs.Length));

    /// <summary>The listing's spelling of a name.</summary>
    protected virtual string Plain(string name) => name;

    protected abstract ModelInstance Copy(double[] parameters, Restrictions restricted);

    // These three are called only with parameters that are not refused.
    protected abstract void Bounds(double[] lower, double[] upper);

    protected abstract Optimum Search(CancellationToken cancellation);

    protected abstract ModelEvaluation EvaluateAt(double[] point);

    private static double[] Missing(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private string DecisionName(string decision) => listing.DecisionNames[IndexOf(decision, listing.Decisions, "decision")];

    private ModelInstance With(Restrictions more) => Copy(values, restrictions.OverriddenBy(more));
}
