using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>
/// What takes a model's formulas, so the model must come from a <see cref="ModelFile"/> or be a shipped class. Any other throws
/// <see cref="ArgumentException"/>. The calls are thread-safe, and one that is cancelled throws <see cref="OperationCanceledException"/>.
/// </summary>
public static class ModelAnalysis
{
    /// <summary>Solves the model, and proves that no feasible point is better or finds one that is.</summary>
    public static CertifiedOptimum Certify(this IModel model, CancellationToken cancellation = default) =>
        LoadedIndexedModel.Of(model) is var (indexed, loaded)
            ? LibraryCall.Run(() => loaded.Certify(indexed), cancellation)
            : Run(
                model,
                (own, solver) =>
                {
                    var (solution, certificate) = new Certifier(solver).Solve(own.Values, own.Options);
                    return new CertifiedOptimum(own.ResultOf(solution), certificate);
                },
                cancellation
            );

    /// <summary>How the optimum moves with each parameter, with the largest elasticities of the objective first.</summary>
    /// <exception cref="InvalidOperationException">There is no optimum.</exception>
    public static IReadOnlyList<ParameterSensitivity> Sensitivities(this IModel model, CancellationToken cancellation = default) =>
        LoadedIndexedModel.Of(model) is var (indexed, loaded)
            ? LibraryCall.Run(() => loaded.Sensitivities(indexed), cancellation)
            : Run<IReadOnlyList<ParameterSensitivity>>(
                model,
                (own, solver) =>
                    solver.Solve(own.Values, own.Options) is var solution && solution.IsOptimal
                        ? [.. Sensitivity.Of(solver, solution, own.Restrictions).Select(effect => new ParameterSensitivity(own, effect))]
                        : throw new InvalidOperationException($"{own.Name} has no optimum: {solution.Reason}."),
                cancellation
            );

    /// <summary>The model worked out for a paper: expectations, the objective, its derivatives and the best values.</summary>
    /// <remarks>As text it is a check section, which imports the model's file by its path from the current folder.</remarks>
    public static string Derive(this IModel model, OutputFormat format = OutputFormat.Text, CancellationToken cancellation = default) =>
        Written(format, text => Study.Of(model, cancellation).Derive(text, cancellation));

    /// <summary>One HTML page with the optimum, charts, the verdicts of the file's checks, the model and its derivation.</summary>
    /// <exception cref="InvalidOperationException">The parameters break an assumption.</exception>
    /// <exception cref="ModelException">A check of the model has errors.</exception>
    public static string Report(this IModel model, CancellationToken cancellation = default)
    {
        var own =
            LoadedIndexedModel.Of(model)?.Instance
            ?? (Runtime.ModelInstance)LibraryCall.Run(() => InterpretedInstance.Of(model), cancellation);
        own.RequireValid();
        return Written(OutputFormat.Text, text => Study.Of(own, cancellation).Report(text, cancellation));
    }

    /// <summary>The C# class that the source generator would make, as one file. Its defaults are those of the model's file.</summary>
    /// <param name="model">The model.</param>
    /// <param name="namespace">The class's namespace, such as Planning.Models.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static string GenerateCSharp(this IModel model, string @namespace, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(@namespace);
        if (!Identifiers.IsNamespace(@namespace))
            throw new ArgumentException($"'{@namespace}' is not a C# namespace, such as Planning.Models.", nameof(@namespace));
        return Written(OutputFormat.Text, text => Study.Of(model, cancellation).GenerateCSharp(@namespace, text, cancellation));
    }

    private static string Written(OutputFormat format, Action<Destination> write)
    {
        using var text = new StringWriter { NewLine = "\n" };
        write(new(text, format));
        return text.ToString();
    }

    private static T Run<T>(IModel model, Func<InterpretedInstance, ModelSolver, T> call, CancellationToken cancellation) =>
        LibraryCall.Run(
            () =>
            {
                var own = InterpretedInstance.Of(model);
                return own.Loaded.Use(engine => call(own, engine.Solver));
            },
            cancellation
        );
}
