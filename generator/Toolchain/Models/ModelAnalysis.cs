using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>How a derivation is written.</summary>
public enum DerivationFormat
{
    /// <summary>A check section whose claims are the steps, which can be run.</summary>
    Text = 0,

    /// <summary>Markdown with formulas in math blocks.</summary>
    Markdown = 1,

    /// <summary>A LaTeX fragment that needs amsmath.</summary>
    Latex = 2,
}

/// <summary>
/// What takes a model's formulas, so the model must come from a <see cref="ModelFile"/> or be a shipped class. Any other throws
/// <see cref="ArgumentException"/>. The calls are thread-safe, and one that is cancelled throws <see cref="OperationCanceledException"/>.
/// </summary>
public static class ModelAnalysis
{
    /// <summary>Solves the model, and proves that no feasible point is better or finds one that is.</summary>
    public static CertifiedOptimum Certify(this IModel model, CancellationToken cancellation = default) =>
        Run(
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
        Run<IReadOnlyList<ParameterSensitivity>>(
            model,
            (own, solver) =>
                solver.Solve(own.Values, own.Options) is var solution && solution.IsOptimal
                    ? [.. Sensitivity.Of(solver, solution, own.Restrictions).Select(effect => new ParameterSensitivity(own, effect))]
                    : throw new InvalidOperationException($"{own.Name} has no optimum: {solution.Reason}."),
            cancellation
        );

    /// <summary>The model worked out for a paper: expectations, the objective, its derivatives and the best values.</summary>
    public static string Derive(
        this IModel model,
        DerivationFormat format = DerivationFormat.Text,
        CancellationToken cancellation = default
    )
    {
        Func<Derivation, string> write = format switch
        {
            DerivationFormat.Text => derivation => DerivationText.Of(derivation),
            DerivationFormat.Markdown => DerivationDocument.Markdown,
            DerivationFormat.Latex => DerivationDocument.Latex,
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        return Run(model, (_, solver) => write(Deriver.Derive(solver.Compiled.Model.Declarations, solver.Compiled.Model)), cancellation);
    }

    /// <summary>One HTML page with the optimum, charts, the verdicts of the file's checks, the model and its derivation.</summary>
    /// <exception cref="InvalidOperationException">The parameters break an assumption.</exception>
    /// <exception cref="ModelException">A check of the model has errors.</exception>
    public static string Report(this IModel model, CancellationToken cancellation = default) =>
        Run(
            model,
            (own, solver) =>
            {
                own.RequireValid();
                var errors = new DiagnosticBag();
                var audit = ModelAudit.Of(own.Name, own.Loaded.File, own.Loaded.Workspace, errors);
                ModelException.ThrowIfAny(errors);
                var solution = solver.Solve(own.Values, own.Options);
                return new ReportPage(new(solver.Compiled.Model.Declarations, solver, own.Restrictions, solution), audit).Render();
            },
            cancellation
        );

    /// <summary>The C# class that the source generator would make, as one file. Its defaults are those of the model's file.</summary>
    /// <param name="model">The model.</param>
    /// <param name="namespace">The class's namespace, such as Planning.Models.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static string GenerateCSharp(this IModel model, string @namespace, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(@namespace);
        if (!Identifiers.IsNamespace(@namespace))
            throw new ArgumentException($"'{@namespace}' is not a C# namespace, such as Planning.Models.", nameof(@namespace));
        return Run(
            model,
            (_, solver) =>
            {
                using var text = new StringWriter { NewLine = "\n" };
                SingleSource.Write(text, CSharpEmitter.Emit(solver.Compiled, @namespace));
                return text.ToString();
            },
            cancellation
        );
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
