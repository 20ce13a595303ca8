using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>A document and the files around it, parsed, with the inheritance of each section worked out.</summary>
internal sealed class Sources
{
    private readonly Func<string, string?> _read;
    private readonly List<string> _others;
    private readonly Dictionary<string, string?> _texts = [];

    /// <param name="path">The document's path, normalised.</param>
    /// <param name="text">Its text.</param>
    /// <param name="read">Gives the text of any other file.</param>
    /// <param name="others">Files to load even if the document does not import them.</param>
    public Sources(string path, string text, Func<string, string?> read, params IEnumerable<string> others)
    {
        (Path, Text, _read, _others) = (path, text, read, [.. others.Select(RelativePath.Normalise)]);
        var errors = new DiagnosticBag();
        Workspace = new(Read, errors);
        File = Workspace.Load(new(path, text));
        var files = _others.Select(Read).OfType<SourceFile>().Select(Workspace.Load).ToList();
        var own = Workspace.Files.Where(file => !ShippedFiles.Contains(file.Source.Path)).Union(files).Prepend(File).Distinct().ToList();
        AllSections = [.. own.SelectMany(file => Section.Of(file, Workspace, errors))];
        Sections = [.. AllSections.Where(section => section.Header.Location.File == File.Source)];
        Errors = errors.InOrder();
    }

    public string Path { get; }
    public string Text { get; }
    public Workspace Workspace { get; }
    public FileSyntax File { get; }

    /// <summary>The document's sections, in order.</summary>
    public IReadOnlyList<Section> Sections { get; }

    /// <summary>Those of the document, and of every other file that is not shipped.</summary>
    public IReadOnlyList<Section> AllSections { get; }

    public IReadOnlyList<Diagnostic> Errors { get; }

    /// <summary>The other files that were asked for.</summary>
    public IReadOnlyCollection<string> Requested => _texts.Keys;

    /// <summary>The text of the document as its author wrote it, in tokens.</summary>
    public List<List<Token>> Statements => field ??= [.. StatementSplitter.Split(Tokens.Of(new Location(new(Path, Text), 0, Text.Length)))];

    public string TextOf(string path) => path == Path ? Text : _texts.GetValueOrDefault(path) ?? ShippedFiles.Read(path).Text;

    public Sources With(IEnumerable<string> others) => new(Path, Text, _read, others);

    /// <summary>The same files after some edits.</summary>
    public Sources Edited(IEnumerable<TextEdit> edits)
    {
        var byFile = edits.ToLookup(edit => edit.Span.Path);
        return new(Path, After(Path)!, After, _others);

        string? After(string path) =>
            (path == Path ? Text : _texts.GetValueOrDefault(path)) is { } text ? TextEdit.Apply(text, byFile[path]) : null;
    }

    public Section? SectionAt(int offset) => Sections.LastOrDefault(section => section.Header.Location.Written.Start <= offset);

    public TextSpan? ImportedAt(int offset) =>
        File.Imports.FirstOrDefault(import => TextSpan.Of(import.Location).Touches(offset)) is { } found && Imported(found) is { } file
            ? new(file.Source.Path, 0, 0)
            : null;

    public FileSyntax? Imported(ImportSyntax import) =>
        Workspace.Files.FirstOrDefault(file => file.Source.Path == RelativePath.Resolve(Path, import.Path));

    private SourceFile? Read(string path)
    {
        if (path == Path)
            return new(path, Text);
        if (!_texts.TryGetValue(path, out var text))
            _texts[path] = text = _read(path);
        return text is null ? null : new(path, text);
    }
}
