namespace ImperfectEpq.Language;

/// <summary>Parses files with their imports, each once, and works out what each model inherits.</summary>
/// <param name="read">Reads an imported file, or gives null.</param>
/// <param name="diagnostics">Where errors go.</param>
internal sealed class Workspace(Func<string, SourceFile?> read, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, FileSyntax> _files = [];
    private readonly Dictionary<SourceFile, List<FileSyntax>> _imports = [];
    private readonly Dictionary<Location, Declarations?> _models = [];
    private readonly List<string> _loading = [];
    private readonly List<ModelSyntax> _extending = [];

    public NotationBook Notation { get; } = new();

    /// <summary>The files that have been loaded, in order.</summary>
    public IEnumerable<FileSyntax> Files => _files.Values;

    public FileSyntax Load(SourceFile source)
    {
        var path = RelativePath.Normalise(source.Path);
        if (_files.TryGetValue(path, out var known))
            return known;

        var latex = LatexFile.Of(source);
        var file = _files[path] = latex is null ? Parser.ParseFile(source, diagnostics) : Parser.ParseFile(latex.Outline, new());
        _loading.Add(path);
        var imports = _imports[file.Source] = [.. file.Imports.Select(import => Import(import, path)).OfType<FileSyntax>()];
        _loading.Remove(path);
        if (latex is not null)
        {
            var glossaries = latex.Glossaries(file, (name, model) => Outline(model ?? Quietly(name, null), 0), Notation, diagnostics);
            file = _files[path] = latex.Parse(glossaries, diagnostics);
            _imports[file.Source] = imports;
        }

        foreach (var twins in file.Models.Select(model => model.Name).GroupBy(name => name.Name).Where(same => same.Count() > 1))
            diagnostics.Add(ModelErrors.Duplicate.At(twins.Last().Location, $"The model '{twins.Key}'", twins.First().Location.Line));

        return file;
    }

    /// <summary>The shipped model of that name, or null.</summary>
    public Declarations? Shipped(string name) => FindShipped(name) is { } model ? Declare(model) : null;

    /// <summary>The model that a name means where it is written, as in <c>check Name</c>; null after an error.</summary>
    public Declarations? Declare(NameSyntax name) => Find(name, except: null) is { } model ? Declare(model) : null;

    /// <summary>A model of a loaded file, with all that it inherits; null when its base is missing or circular.</summary>
    public Declarations? Declare(ModelSyntax model)
    {
        if (_models.TryGetValue(model.Name.Location, out var known))
            return known;
        if (model.Base is null)
            return _models[model.Name.Location] = Declarations.Of(model, null, diagnostics);
        string[] chain = [.. _extending.Select(link => link.Name.Name), model.Name.Name];
        if (!CanFollow(chain, _extending.FindIndex(link => ReferenceEquals(link, model)), model.Base.Location))
            return null;

        _extending.Add(model);
        var inherited = Find(model.Base, except: model) is { } found ? Declare(found) : null;
        _extending.RemoveAt(_extending.Count - 1);
        return _models[model.Name.Location] = inherited is null ? null : Declarations.Of(model, inherited, diagnostics);
    }

    /// <summary>A model's names before its LaTeX is read. Its errors are reported once it is declared in full.</summary>
    private Declarations? Outline(ModelSyntax? model, int depth) =>
        model is null || depth > Limits.ChainLength ? null
        : model.Base is null ? Declarations.Of(model, null, new())
        : Outline(Quietly(model.Base, model), depth + 1) is { } inherited ? Declarations.Of(model, inherited, new())
        : null;

    private ModelSyntax? Quietly(NameSyntax name, ModelSyntax? except) => diagnostics.Trial(() => Find(name, except)).Result;

    private FileSyntax? Import(ImportSyntax import, string from)
    {
        var path = RelativePath.Resolve(from, import.Path);
        if (!CanFollow([.. _loading, path], _loading.IndexOf(path), import.Location))
            return null;
        if (_files.TryGetValue(path, out var known))
            return known;
        if ((ShippedFiles.Contains(path) ? ShippedFiles.Read(path) : read(path)) is { } source)
            return Load(source);
        diagnostics.Add(ModelErrors.MissingImport.At(import.Location, UserText.Escape(path)));
        return null;
    }

    private bool CanFollow(IReadOnlyList<string> chain, int repeated, Location location)
    {
        if (repeated >= 0)
            diagnostics.Add(
                ModelErrors.Cycle.At(location, UserText.Escape(string.Join(" -> ", chain.Skip(repeated))), "Remove one of the links.")
            );
        else if (chain.Count > Limits.ChainLength)
            diagnostics.Add(ModelErrors.TooLarge.At(location, $"the chain that leads here is longer than {Limits.ChainLength}"));
        return repeated < 0 && chain.Count <= Limits.ChainLength;
    }

    // A model may take the name of the one that it extends, so it is left out of the search for its base.
    private ModelSyntax? Find(NameSyntax name, ModelSyntax? except)
    {
        var visible = VisibleFiles(name.Location.File).SelectMany(file => file.Models).ToList();
        var named = visible.Where(model => model.Name.Name == name.Name).ToList();
        var found = named.Find(model => !ReferenceEquals(model, except)) ?? FindShipped(name.Name) ?? named.FirstOrDefault();
        if (found is null)
        {
            var fix = Spelling.Suggest(
                name.Name,
                visible.Select(model => model.Name.Name).Concat(ShippedFiles.ModelNames),
                "Import the file that declares it."
            );
            diagnostics.Add(ModelErrors.UnknownModel.At(name.Location, name.Name, fix));
        }

        return found;
    }

    private ModelSyntax? FindShipped(string name) =>
        ShippedFiles.PathOfModel(name) is { } path
            ? (_files.TryGetValue(path, out var known) ? known : Load(ShippedFiles.Read(path))).Models.FirstOrDefault(model =>
                model.Name.Name == name
            )
            : null;

    /// <summary>A file, then its imports, nearest first.</summary>
    public List<FileSyntax> VisibleFiles(SourceFile source)
    {
        List<FileSyntax> files = [_files[RelativePath.Normalise(source.Path)]];
        var seen = new HashSet<SourceFile> { source };
        for (var i = 0; i < files.Count; i++)
            files.AddRange(_imports[files[i].Source].Where(file => seen.Add(file.Source)));
        return files;
    }
}
