using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>A model of a file as an <see cref="IModel"/>.</summary>
internal sealed class InterpretedInstance(LoadedModel loaded, double[] values, Restrictions restrictions)
    : ModelInstance(loaded.Listing, values, restrictions)
{
    public InterpretedInstance(LoadedModel loaded)
        : this(loaded, loaded.Compiled.Defaults.Evaluate(), Restrictions.None) { }

    public LoadedModel Loaded => loaded;

    protected override string? Refusal => loaded.Use(engine => engine.Solver.Refusal(Values));

    /// <summary>The model with its formulas, which a generated class has only if it is a shipped one.</summary>
    public static InterpretedInstance Of(IModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var instance = model is IGeneratedModel generated ? new GeneratedInstance(generated) : model as ModelInstance;
        if (instance is InterpretedInstance interpreted)
            return interpreted;
        if (instance is null || !GeneratedModels.IsShipped(instance.Listing))
        {
            throw new ArgumentException(
                $"This needs the formulas of {model.Name}, which a generated class does not keep. Load its file with ModelFile.",
                nameof(model)
            );
        }

        return new(ShippedModels.Loaded(model.Name), instance.Values, instance.Restrictions);
    }

    public Optimum ResultOf(Solution solution) => new(this, solution.Report, solution.Outputs);

    public override double PriceOf(SolveReport report, ActiveLimit limit, FunctionValue row) =>
        LibraryCall.Run(
            () => loaded.Use(engine => TiedPrices.Of(engine.Solver.Problem(Values), Options, report, limit, row)),
            CancellationToken.None
        );

    protected override string Plain(string name) => Names.Plain(name);

    protected override ModelInstance Copy(double[] parameters, Restrictions restricted) =>
        new InterpretedInstance(loaded, parameters, restricted);

    protected override void Bounds(double[] lower, double[] upper) =>
        loaded.Use(engine =>
        {
            engine.Problem.With(Values).Bounds(lower, upper);
            return true;
        });

    protected override Optimum Search(CancellationToken cancellation) =>
        LibraryCall.Run(() => ResultOf(loaded.Use(engine => engine.Solver.Solve(Values, Options))), cancellation);

    protected override ModelEvaluation EvaluateAt(double[] point) =>
        loaded.Use(engine =>
        {
            Span<double> isFeasible = [0];
            engine.Feasible.SetParameters(Values);
            engine.Feasible.Run(point, isFeasible);
            return new ModelEvaluation(this, engine.Problem.With(Values), point, isFeasible[0] == 1);
        });
}
