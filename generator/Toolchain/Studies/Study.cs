using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>
/// A model with the settings of a run of <c>epq</c>, and the calls that write that run's results. Each setting is written as the
/// option of the same name is, and errors name it so. A study is immutable and thread-safe; change it with <c>with</c>. A call
/// throws <see cref="ModelException"/> if the model, a setting or a file is refused.
/// </summary>
public sealed record Study
{
    private Study(ChosenModel source, InterpretedInstance? start) => (Source, Start) = (source, start);

    /// <summary>Values of parameters, such as <c>K=400</c> or <c>h=1/12</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>Decisions to hold, at values that may use parameters, such as <c>Q=room/2</c>.</summary>
    public IReadOnlyList<string> Fix { get; init; } = [];

    /// <summary>The names of constraints to drop.</summary>
    public IReadOnlyList<string> Relax { get; init; } = [];

    /// <summary>Constraints to add, such as <c>Q &lt;= 500</c>.</summary>
    public IReadOnlyList<string> When { get; init; } = [];

    /// <summary>Decisions to limit to ranges and single values, such as <c>Q=10:100:10,250</c>.</summary>
    public IReadOnlyList<string> Grid { get; init; } = [];

    /// <summary>A sweep: values of parameters or decisions, listed as in a grid. Each combination is a row.</summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>A table with a row for each item to solve. It cannot go with <see cref="Vary"/>.</summary>
    public DataFile? Data { get; init; }

    /// <summary>For each of some sets, the table whose rows replace its members.</summary>
    public IReadOnlyDictionary<string, DataFile> Tables { get; init; } = new Dictionary<string, DataFile>();

    /// <summary>The columns to write, with decimal places if wanted, such as <c>Q:0</c>. With none, the usual ones are written.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Whether each solve proves that no feasible point is better, or finds one that is.</summary>
    public bool Certify { get; init; }

    /// <summary>Whether <see cref="Solve"/> also writes the candidates, the shadow prices and the second-order test.</summary>
    public bool Explain { get; init; }

    /// <summary>The sections that <see cref="Report"/> writes. The work of the others is not done.</summary>
    public ReportSections Sections { get; init; } = ReportSections.All;

    internal ChosenModel Source { get; }

    /// <summary>The model whose parameters and restrictions the settings change, if they do not start from the defaults.</summary>
    internal InterpretedInstance? Start { get; }

    /// <inheritdoc cref="Start"/>
    internal IndexedInstance? IndexedStart { get; private init; }

    internal ShownSections Shown =>
        new(
            Sections.HasFlag(ReportSections.Optimum),
            Sections.HasFlag(ReportSections.Sensitivity),
            Sections.HasFlag(ReportSections.Model),
            Sections.HasFlag(ReportSections.Derivation)
        );

    private bool HasSets => Source.Declarations.HasSets;

    /// <summary>Finds a model. Most errors in it come with the first call that uses it.</summary>
    /// <param name="source">A shipped model's name, or a file.</param>
    /// <param name="model">The model to use, where the file has several.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Study Load(string source, string? model = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new(LibraryCall.Run(() => ChosenModel.Load(source, model), cancellation), null);
    }

    /// <summary>Starts from a model as it is, with its parameters and restrictions.</summary>
    /// <exception cref="ArgumentException">The model is neither from a <see cref="ModelFile"/> nor a shipped class.</exception>
    public static Study Of(IModel model, CancellationToken cancellation = default)
    {
        if (LoadedIndexedModel.Of(model) is var (instance, loaded))
            return new(loaded.Source, null) { IndexedStart = instance };
        var start = LibraryCall.Run(() => InterpretedInstance.Of(model), cancellation);
        return new(start.Loaded.Source, start);
    }

    internal static Study Of(ChosenModel source) => new(source, null);

    /// <summary>The model with the study's values, restrictions and added constraints.</summary>
    public IModel Model(CancellationToken cancellation = default) =>
        LibraryCall.Run(
            () =>
            {
                if (HasSets)
                    return new IndexedSetup(this, null).Instance();
                var setup = new Setup(this);
                return new InterpretedInstance(new(Source, setup.Compiled), setup.Parameters, setup.RestrictionsAt(setup.Parameters));
            },
            cancellation
        );

    /// <summary>The optimum of each row of the table or the sweep, in order. Rows are solved on every core as they are asked for.</summary>
    /// <param name="onNote">Receives how the table was read.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The study has neither <see cref="Data"/> nor <see cref="Vary"/>.</exception>
    public IEnumerable<StudyRow> Rows(Action<string>? onNote = null, CancellationToken cancellation = default) =>
        LibraryCall.Run(
            () =>
                HasSets
                    ? new IndexedRows(this, new(this, onNote), onNote).Results(cancellation)
                    : new SolveRun(this, onNote).Rows(cancellation),
            cancellation
        );

    /// <summary>Writes the optimum, or that of each row of the table or the sweep.</summary>
    /// <returns>Whether there is an optimum, in every row.</returns>
    public bool Solve(Destination destination, CancellationToken cancellation = default) =>
        Run(destination, () => HasSets ? IndexedStudy.Solve(this, destination) : SolveRun.Write(this, destination), cancellation);

    /// <summary>Writes the optimum with its derivatives and elasticities in every parameter.</summary>
    /// <returns>Whether there is an optimum.</returns>
    public bool Sensitivity(Destination destination, CancellationToken cancellation = default) =>
        Run(
            destination,
            () => HasSets ? IndexedStudy.Sensitivity(this, destination) : StudyDocuments.Sensitivity(this, destination),
            cancellation
        );

    /// <summary>Writes one HTML page with the optimum, charts, the verdicts of the file's checks, the model and its derivation.</summary>
    /// <returns>Whether there is an optimum.</returns>
    public bool Report(Destination destination, CancellationToken cancellation = default) =>
        Run(
            destination,
            () => HasSets ? IndexedDocuments.Report(this, destination) : StudyDocuments.Report(this, destination),
            cancellation
        );

    /// <summary>Writes the objective, its gradient and its Hessian at a point.</summary>
    /// <param name="at">The value of each decision, such as <c>Q=200</c>.</param>
    /// <param name="destination">Where they go.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Evaluate(IEnumerable<string> at, Destination destination, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(at);
        Run(
            destination,
            HasSets ? () => IndexedStudy.Evaluate(this, at, destination) : () => StudyDocuments.Evaluation(new(this), at, destination),
            cancellation
        );
    }

    /// <summary>Writes what the model declares: its parameters, assumptions, decisions, constraints and outputs.</summary>
    public void Describe(Destination destination, CancellationToken cancellation = default) =>
        Run(
            destination,
            HasSets ? () => IndexedStudy.Describe(this, destination) : () => StudyDocuments.Description(new(this), destination),
            cancellation
        );

    /// <summary>Writes the model worked out for a paper, as text, JSON, Markdown or LaTeX.</summary>
    public void Derive(Destination destination, CancellationToken cancellation = default) =>
        Run(destination, () => StudyDocuments.Derivation(this, destination), cancellation);

    /// <summary>Writes the model's C# class: as one text, or into a folder as the files that the source generator makes.</summary>
    /// <param name="namespace">The class's namespace, such as Planning.Models.</param>
    /// <param name="destination">Where it goes. A new path with no extension is a folder.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void GenerateCSharp(string @namespace, Destination destination, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(@namespace);
        Run(destination, () => StudyDocuments.Class(this, @namespace, destination), cancellation);
    }

    private static void Run(Destination destination, Action write, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(destination);
        LibraryCall.Run(write, cancellation);
    }

    private static bool Run(Destination destination, Func<bool> write, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(destination);
        return LibraryCall.Run(write, cancellation);
    }
}
