using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>
/// A <c>.epq</c> file that has been read, with its imports. It is immutable and thread-safe. A call that is cancelled throws
/// <see cref="OperationCanceledException"/>.
/// </summary>
public sealed class ModelFile
{
    private const string Unnamed = "model.epq";

    private readonly SourceFiles _sources;
    private readonly FileSyntax? _syntax;
    private readonly Dictionary<string, Func<IModel>> _models = [];

    private ModelFile(SourceFiles sources, Func<FileSyntax> load)
    {
        _sources = sources;
        try
        {
            _syntax = load();
        }
        catch (DiagnosticException refusal)
        {
            sources.Diagnostics.Add(refusal.Diagnostic);
        }

        // Every name is looked up here, so that later calls only read the workspace.
        List<(string Name, Declarations? Model)> declared =
        [
            .. (_syntax?.Models ?? []).Select(model => (model.Name.Name, sources.Workspace.Declare(model))),
            .. (_syntax?.Checks ?? []).Select(check => (check.Model.Name, sources.Workspace.Declare(check.Model))),
        ];
        var all = new DiagnosticBag();
        all.AddRange(sources.Diagnostics.InOrder());
        foreach (var (name, model) in declared.DistinctBy(own => own.Name))
            _models[name] = Bind(model, all);
        ModelNames = [.. declared.Where(own => own.Model is not { Syntax.IsPrivate: true }).Select(own => own.Name).Distinct()];
        Diagnostics = ModelDiagnostic.Of(all.InOrder());
    }

    /// <summary>The errors of the file, its imports and its models. Those of its claims come with <see cref="Check"/>.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics { get; }

    /// <summary>The models that the file declares or checks, without the private ones.</summary>
    public IReadOnlyList<string> ModelNames { get; }

    /// <summary>Reads a file. Errors in it are in <see cref="Diagnostics"/>, and do not throw.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read, or is a folder.</exception>
    public static ModelFile Load(string path, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var sources = new SourceFiles();
        return LibraryCall.Run(() => new ModelFile(sources, () => sources.Load(path)), cancellation);
    }

    /// <summary>Reads a text, which can extend and check shipped models but import no file.</summary>
    public static ModelFile Parse(string text) => Parse(text, CancellationToken.None);

    /// <inheritdoc cref="Parse(string)"/>
    public static ModelFile Parse(string text, CancellationToken cancellation) => Parse(text, Unnamed, new(isOnDisk: false), cancellation);

    /// <summary>Reads a text as if it stood at a path. Errors name that path, and imports and tables are found beside it.</summary>
    public static ModelFile Parse(string text, string path, CancellationToken cancellation = default) =>
        Parse(text, path, new(), cancellation);

    /// <summary>The file that checks the paper of a shipped model, such as Teng2013, or else that model's own file.</summary>
    /// <exception cref="ArgumentException">No shipped model has that name.</exception>
    public static ModelFile Shipped(string model, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(model);
        var path =
            SourceFiles.AuditOfShipped(model)
            ?? throw new ArgumentException(
                $"'{model}' is none of the shipped models: {string.Join(", ", ShippedFiles.ModelNames)}.",
                nameof(model)
            );
        return Load(path, cancellation);
    }

    /// <summary>A model with its default parameters.</summary>
    /// <param name="name">Its name, which may be left out when the file has one model.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">The file cannot be parsed, or the model has errors.</exception>
    /// <exception cref="ArgumentException">The file has no such model.</exception>
    public IModel Model(string? name = null, CancellationToken cancellation = default)
    {
        ModelException.ThrowIfAny(_sources.Diagnostics);
        if (
            _models.TryGetValue(
                name is not null ? Names.Plain(name)
                    : ModelNames is [var only] ? only
                    : "",
                out var model
            )
        )
            return LibraryCall.Run(model, cancellation);
        var known = string.Join(", ", ModelNames.DefaultIfEmpty("none"));
        throw new ArgumentException(
            name is null ? $"Name one of the file's models: {known}." : $"The file has no model '{name}'. It has {known}.",
            nameof(name)
        );
    }

    /// <summary>Proves or refutes the file's claims, and recomputes its examples and tables. A file with errors does not pass.</summary>
    public CheckReport Check(CancellationToken cancellation = default) =>
        LibraryCall.Run(
            () =>
            {
                if (Diagnostics.Count > 0)
                    return new CheckReport([], Diagnostics);
                var errors = new DiagnosticBag();
                var sections = Audit.Run(_sources.Workspace, [_syntax!], errors);
                return new(sections, ModelDiagnostic.Of(errors.InOrder()));
            },
            cancellation
        );

    /// <summary>Checks many files at once and writes the verdicts, as <c>epq check</c> does.</summary>
    /// <param name="paths">Files, folders to search, and names of shipped models. With none, the shipped papers are checked.</param>
    /// <param name="destination">Where the verdicts go.</param>
    /// <param name="inFull">Whether every item is shown with its evidence, and not only the first faults.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Whether everything passed.</returns>
    /// <exception cref="ModelException">A file cannot be read, or has errors.</exception>
    public static bool CheckAll(
        IEnumerable<string> paths,
        Destination destination,
        bool inFull = false,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(destination);
        return LibraryCall.Run(() => FileChecks.Write([.. paths], destination, inFull), cancellation);
    }

    /// <summary>Writes a table of the shipped models, as <c>epq list</c> does.</summary>
    public static void ListShipped(Destination destination)
    {
        ArgumentNullException.ThrowIfNull(destination);
        LibraryCall.Run(() => destination.Show(new ModelListView(ShippedModels.Declared()), []), CancellationToken.None);
    }

    /// <summary>Writes a short model with checks to start from, as <c>epq new</c> does. It replaces no file.</summary>
    /// <param name="name">The model's name, or that of a file: my-lots.epq gives MyLots.</param>
    /// <param name="destination">Where the text goes.</param>
    /// <exception cref="ModelException">The name does not start with a letter, or the file exists or cannot be written.</exception>
    public static void WriteStarter(string name, Destination destination)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(destination);
        Starter.Write(name, destination);
    }

    private static ModelFile Parse(string text, string path, SourceFiles sources, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        return LibraryCall.Run(
            () => new ModelFile(sources, () => sources.Workspace.Load(new(path, text.TrimStart('\uFEFF')))),
            cancellation
        );
    }

    // A private model may be only a part of one, so its errors count when it is asked for.
    private Func<IModel> Bind(Declarations? declarations, DiagnosticBag all)
    {
        var errors = new DiagnosticBag();
        var make =
            declarations is null ? null
            : declarations.HasSets ? Indexed(declarations, errors)
            : Single(declarations, errors);
        if (declarations is { Syntax.IsPrivate: false })
            all.AddRange(errors.InOrder());
        IModel? made = null;
        return () => made ??= make is null ? throw new ModelException(errors.InOrder()) : make();
    }

    private Func<IModel>? Single(Declarations declarations, DiagnosticBag errors) =>
        ModelBinder.Bind(declarations, errors) is { } model
            ? () => new InterpretedInstance(new(new(declarations, _syntax!, _sources), new(model)))
            : null;

    // The tables are read when the model is asked for, so that a file whose members come from elsewhere still loads.
    private Func<IModel>? Indexed(Declarations declarations, DiagnosticBag errors) =>
        IndexedModel.Compile(declarations, errors) is null
            ? null
            : () => new IndexedSetup(Study.Of(new ChosenModel(declarations, _syntax!, _sources)), null).Instance();
}
