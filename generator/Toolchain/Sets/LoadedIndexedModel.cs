using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>A compiled indexed model that knows its file. Its calls may come from any thread, so each takes a large stack.</summary>
internal sealed class LoadedIndexedModel(ChosenModel source, IndexedModel model) : IndexedEngine(model)
{
    public ChosenModel Source => source;

    /// <summary>The model behind an <see cref="IModel"/>, or null unless that has sets and is from a file or a shipped class.</summary>
    public static (IndexedInstance Instance, LoadedIndexedModel Loaded)? Of(IModel model)
    {
        var instance = (model as IIndexedModel)?.Problem.Instance ?? model as IndexedInstance;
        if (instance?.Runner is LoadedIndexedModel loaded)
            return (instance, loaded);
        if (instance is null || !GeneratedModels.IsShipped(instance.Runner.Shape))
            return null;
        var shipped = LibraryCall.Run(() => ShippedModels.Indexed(model.Name), Interruption.Token);
        return (instance.RunBy(shipped), shipped);
    }

    public CertifiedOptimum Certify(IndexedInstance instance)
    {
        if (!instance.IsValid)
            return new(instance.Solve(), new(false, double.NaN, double.NaN, []) { Reason = "the parameters are not valid" });
        var (solution, certificate) = Located(() => IndexedCertifier.Solve(this, Load(instance.Data), instance.IndexedRestrictions));
        return new(instance.ResultOf(solution), certificate);
    }

    public IReadOnlyList<ParameterSensitivity> Sensitivities(IndexedInstance instance)
    {
        instance.RequireValid();
        var solution = Located(() => Solve(Load(instance.Data), instance.IndexedRestrictions));
        return solution.IsOptimal
            ?
            [
                .. new IndexedSensitivity(this, solution, instance.IndexedRestrictions)
                    .Effects()
                    .Select(effect => new ParameterSensitivity(instance, effect)),
            ]
            : throw new InvalidOperationException($"{instance.Name} has no optimum: {solution.Reason}.");
    }

    public override string Plain(string name) => Names.Plain(name);

    public override IndexedSolution Solve(Valuation data, IndexedRestrictions restrictions, Action? progress = null) =>
        LibraryCall.Run(() => base.Solve(data, restrictions, progress), Interruption.Token);

    public override (IReadOnlyList<LazyJet> Rows, bool IsFeasible) Evaluate(
        Valuation data,
        IReadOnlyDictionary<Family, double[]> decisions
    ) => LibraryCall.Run(() => base.Evaluate(data, decisions), Interruption.Token);
}
