namespace ImperfectEpq.Runtime;

/// <summary>A generated class as an <see cref="IModel"/>. With other parameters, it makes another instance on first use.</summary>
internal sealed class GeneratedInstance : ModelInstance
{
    private Made? _made;

    public GeneratedInstance(IGeneratedModel model)
        : base(model.Listing, model.Values(), Restrictions.None) => _made = new(model, null);

    private GeneratedInstance(ModelListing listing, double[] values, Restrictions restrictions)
        : base(listing, values, restrictions) { }

    protected override string? Refusal => (_made ??= Make()).Refusal;

    private IGeneratedModel Model => (_made ??= Make()).Model!;

    public override double PriceOf(SolveReport report, ActiveLimit limit, FunctionValue row) =>
        TiedPrices.Of(Model, Options, report, limit, row);

    protected override ModelInstance Copy(double[] parameters, Restrictions restricted) =>
        new GeneratedInstance(Listing, parameters, restricted);

    protected override void Bounds(double[] lower, double[] upper) => Model.Bounds(lower, upper);

    protected override Optimum Search(CancellationToken cancellation)
    {
        var options = Options;
        var report = Solver.Solve(Model, options);
        return report.Status == SolveStatus.Optimal
            ? new(this, report, Model.OutputsAt(report.Point, Baselines.Solve(Model, Model.Baselines(), options).Values))
            : WithoutOutputs(report);
    }

    protected override ModelEvaluation EvaluateAt(double[] point) => new(this, Model, point, Model.IsFeasible(point));

    private Made Make()
    {
        if (Array.FindIndex(Values, value => !double.IsFinite(value)) is >= 0 and var bad)
            return new(null, FormattableString.Invariant($"{Listing.Parameters[bad].Name} = {Values[bad]} is not a finite number"));
        try
        {
            return new(Listing.Create!(Values), null);
        }
        catch (ArgumentException broken)
        {
            return new(null, char.ToLowerInvariant(broken.Message[0]) + broken.Message[1..].TrimEnd('.'));
        }
    }

    private sealed record Made(IGeneratedModel? Model, string? Refusal);
}
