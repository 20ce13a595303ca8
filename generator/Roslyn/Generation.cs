using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Roslyn;

/// <summary>The classes and errors of one model file.</summary>
internal sealed record Generation(EquatableList<GeneratedFile> Files, EquatableList<ModelError> Errors)
{
    /// <summary>It throws only to cancel: any other failure is an error of the one model, and the others go on.</summary>
    public static Generation Run(GenerationInput input, string rootNamespace, CancellationToken cancellation) =>
        LargeStack.Run(() =>
        {
            var (source, diagnostics) = (new SourceFile(input.File.Path, input.File.Text ?? ""), new DiagnosticBag());
            if (input.File.Text is null)
                diagnostics.Add(ModelErrors.Unreadable.At(new(source, 0, 0)));
            var workspace = new Workspace(
                path => input.Imports.FirstOrDefault(file => file.Key == path) is { Text: { } text } file ? new(file.Path, text) : null,
                diagnostics
            );
            var classes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
            foreach (var (name, path) in input.Taken)
                classes[name] = path;

            var files = new List<GeneratedFile>();
            foreach (
                var model in workspace
                    .Load(source)
                    .Models.Where(model => !model.IsPrivate)
                    .GroupBy(model => model.Name.Name, (_, same) => same.First())
            )
            {
                if (classes.TryGetValue(model.Name.Name, out var other))
                    diagnostics.Add(ModelErrors.ClassTaken.At(model.Name.Location, model.Name.Name, UserText.Escape(other)));
                else
                    files.AddRange(Emit(model, workspace, rootNamespace, diagnostics, cancellation));
                classes[model.Name.Name] = source.Path;
            }

            return new Generation(new(files), new(diagnostics.InOrder().Select(ModelError.Of)));
        });

    private static IReadOnlyList<GeneratedFile> Emit(
        ModelSyntax syntax,
        Workspace workspace,
        string rootNamespace,
        DiagnosticBag diagnostics,
        CancellationToken cancellation
    )
    {
        try
        {
            using var cancellable = Work.Limit(long.MaxValue, cancellation);
            var declarations = workspace.Declare(syntax);
            if (declarations is { HasSets: true } && IndexedModel.Compile(declarations, diagnostics) is { } indexed)
                return CSharpEmitter.Emit(indexed, rootNamespace);
            if (declarations is { HasSets: false } && ModelBinder.Bind(declarations, diagnostics) is { } model)
                return CSharpEmitter.Emit(new CompiledModel(model), rootNamespace);
        }
        catch (DiagnosticException refusal)
        {
            diagnostics.Add(refusal.Diagnostic);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            diagnostics.Add(
                ModelErrors.InternalFault.At(syntax.Name.Location, UserText.Escape($"{fault.GetType().Name}: {fault.Message}"))
            );
        }

        return [];
    }
}
