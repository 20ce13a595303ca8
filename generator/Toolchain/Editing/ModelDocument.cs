using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Editing;

/// <summary>
/// One version of a <c>.epq</c> text in an editor, which may be unsaved and half typed. Make a new one after each edit. It is
/// immutable and thread-safe, and a call that is cancelled throws <see cref="OperationCanceledException"/>.
/// </summary>
public sealed class ModelDocument
{
    private readonly Sources _sources;
    private readonly NameIndex _names;
    private readonly ErrorNotes _errors;

    private ModelDocument(string text, string path, Func<string, string?> read)
    {
        (Text, Path) = (text, RelativePath.Normalise(path));
        (_sources, _names) = HalfTypedLines.Read(Path, text, read);
        _errors = new(_sources, _names);
        FirstErrors = _errors.Of(_errors.OfText);
    }

    /// <summary>The path that it was given, with forward slashes.</summary>
    public string Path { get; }

    /// <summary>Its text.</summary>
    public string Text { get; }

    /// <summary>The paths of the files that it imports, however indirectly, and whether or not they exist.</summary>
    public IReadOnlyCollection<string> Imports => _sources.Requested;

    /// <summary>Those of the <see cref="Errors"/> that take no algebra to find: the errors of syntax, and most unknown names.</summary>
    public IReadOnlyList<Annotation> FirstErrors { get; }

    /// <summary>Reads a text with its imports. Errors in it do not throw.</summary>
    /// <param name="text">The text, with any line ends.</param>
    /// <param name="path">Where it is or would be saved. Imports and tables are found beside it.</param>
    /// <param name="read">Gives another file's text by its path, saved or not, or null. The default is <see cref="ReadSaved"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ModelDocument Parse(
        string text,
        string path,
        Func<string, string?>? read = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        return LibraryCall.Run(() => new ModelDocument(text, path, read ?? ReadSaved), cancellation);
    }

    /// <summary>The text of a shipped file or a file on the disk, decoded as the tool does it; null if it cannot be read.</summary>
    public static string? ReadSaved(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            return (ShippedFiles.Contains(path) ? ShippedFiles.Read(path) : new SourceFiles().Read(path)).Text;
        }
        catch (Exception error) when (error is DiagnosticException || SourceFiles.IsFileError(error))
        {
            return null;
        }
    }

    /// <summary>The errors of the text, its imports and its models, in order. Deriving the models takes most of the time.</summary>
    public IReadOnlyList<Annotation> Errors(CancellationToken cancellation = default) => LibraryCall.Run(_errors.All, cancellation);

    /// <summary>
    /// Checks the claims, then the examples and tables, one at a time. It reports each verdict as it is reached, and any error that
    /// <see cref="Errors"/> lacks. An item that depends on a statement with an error gets no verdict, and the others still do.
    /// </summary>
    public void Check(Action<Annotation> report, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(report);
        LibraryCall.Run(() => new VerdictNotes(_sources, _names, _errors, report).Run(), cancellation);
    }

    /// <summary>All that may be written at an offset. The editor narrows the list by what has been typed.</summary>
    public IReadOnlyList<ModelSymbol> Complete(int offset, CancellationToken cancellation = default) =>
        LibraryCall.Run(() => new Completion(_sources, Text, Inside(offset)).Symbols(), cancellation);

    /// <summary>The name at an offset, with its statement, its description and its derived formula; null where there is none.</summary>
    public ModelSymbol? Describe(int offset, CancellationToken cancellation = default) =>
        _names.At(Path, Inside(offset)) is { Target: not null } use ? LibraryCall.Run(() => Cards.InFull(use), cancellation) : null;

    /// <summary>Where the name at an offset is declared, or the start of the file that is imported there; or else null.</summary>
    public TextSpan? Definition(int offset) =>
        _names.At(Path, Inside(offset))?.Target is { IsBuiltIn: false } target ? _names.SpanOf(target) : _sources.ImportedAt(offset);

    /// <summary>Every place of the name at an offset: its declarations, a variant's replacements, and its uses, in LaTeX too.</summary>
    /// <param name="offset">Where the name stands.</param>
    /// <param name="otherFiles">The paths of other files to search, such as all those of the user's folder.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IReadOnlyList<(TextSpan Span, bool IsDeclaration)> References(
        int offset,
        IEnumerable<string> otherFiles,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(otherFiles);
        return LibraryCall.Run<IReadOnlyList<(TextSpan, bool)>>(
            () =>
            {
                var names = new NameIndex(_sources.With(otherFiles), everyFile: true);
                return names.At(Path, Inside(offset)) is { } use ? [.. names.Places(use).Select(own => (own.Span, own.IsDeclaration))] : [];
            },
            cancellation
        );
    }

    /// <summary>The edits that give another name to the name at an offset, in every file, with no change of meaning.</summary>
    /// <param name="offset">Where the name stands.</param>
    /// <param name="newName">The name as it is to be written.</param>
    /// <param name="otherFiles">The paths of other files that may use the name.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">It is refused, as when the new name is taken or a shipped model has the old one.</exception>
    public IReadOnlyList<TextEdit> Rename(
        int offset,
        string newName,
        IEnumerable<string> otherFiles,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(newName);
        ArgumentNullException.ThrowIfNull(otherFiles);
        return LibraryCall.Run(() => new Renaming(_sources.With(otherFiles), Inside(offset), newName.Trim()).Edits(), cancellation);
    }

    /// <summary>The models and check sections, each with what it declares.</summary>
    public IReadOnlyList<ModelSymbol> Outline() => Outlines.Of(_sources);

    private int Inside(int offset) => offset >= 0 && offset <= Text.Length ? offset : throw new ArgumentOutOfRangeException(nameof(offset));
}
