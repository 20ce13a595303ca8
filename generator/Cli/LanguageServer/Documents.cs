using System.Collections.Immutable;
using System.IO.Enumeration;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>The open documents, each with the analysis of its latest version. Messages reach it one at a time, in order.</summary>
internal sealed class Documents(Client client) : IDisposable
{
    private readonly FileUris _uris = new();
    private ImmutableDictionary<string, Analysis> _analyses = [];
    private ImmutableDictionary<string, OpenText> _texts = [];
    private ImmutableHashSet<string> _folders = [];

    public Analysis? Find(TextDocument document) => _analyses.GetValueOrDefault(_uris.PathOf(document.Uri));

    public void Open(DocumentParams message) => Set(message.TextDocument, new(message.TextDocument.Text ?? ""));

    public void Change(DocumentParams message)
    {
        if (Find(message.TextDocument) is { } known)
            Set(message.TextDocument, (message.ContentChanges ?? []).Aggregate(known.Text.Lines, (lines, change) => lines.After(change)));
    }

    public void Close(DocumentParams message)
    {
        var path = _uris.PathOf(message.TextDocument.Uri);
        _analyses.GetValueOrDefault(path)?.Dispose();
        (_texts, _analyses) = (_texts.Remove(path), _analyses.Remove(path));
        client.Publish(message.TextDocument.Uri, null, []);
        RestartImporters(path);
    }

    /// <summary>Saving an open model changes nothing here. Any other file may be an import or a table.</summary>
    public void ChangedOnDisk(WatchedParams message)
    {
        if (!Array.TrueForAll(message.Changes, change => _texts.ContainsKey(_uris.PathOf(change.Uri))))
            Restart(_texts.Keys);
    }

    public void ChangeFolders(IEnumerable<Resource> added, IEnumerable<Resource> removed) =>
        _folders = _folders
            .Except(removed.Select(folder => _uris.PathOf(folder.Uri)))
            .Union(added.Select(folder => _uris.PathOf(folder.Uri)));

    /// <summary>Where a document's names may be used: in the open files, in those beside it, and in the editor's folders.</summary>
    public (Snapshot Files, IEnumerable<string> Paths) Around(TextDocument document, CancellationToken cancellation)
    {
        var beside = ModelsIn(Path.GetDirectoryName(_uris.PathOf(document.Uri)), isDeep: false, cancellation);
        var below = _folders.SelectMany(folder => ModelsIn(folder, isDeep: true, cancellation));
        return (new(_texts, _uris), _texts.Keys.Union(beside).Union(below));
    }

    public void Dispose()
    {
        foreach (var analysis in _analyses.Values)
            analysis.Dispose();
        _uris.Dispose();
    }

    // Hidden folders, packages and build output hold copies, and a link may lead round in a circle.
    private static IEnumerable<string> ModelsIn(string? folder, bool isDeep, CancellationToken cancellation) =>
        !Directory.Exists(folder)
            ? []
            : new FileSystemEnumerable<string>(
                folder,
                (ref entry) => FileUris.Normal(entry.ToFullPath()),
                new() { RecurseSubdirectories = isDeep }
            )
            {
                ShouldIncludePredicate = (ref entry) =>
                    !entry.IsDirectory && entry.FileName.EndsWith(".epq", StringComparison.OrdinalIgnoreCase),
                ShouldRecursePredicate = (ref entry) =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return entry.FileName is not ("bin" or "obj" or "node_modules")
                        && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
                },
            };

    private void Set(TextDocument document, Lines lines)
    {
        var path = _uris.PathOf(document.Uri);
        _texts = _texts.SetItem(path, new(document.Uri, document.Version, lines));
        Restart([path]);
        RestartImporters(path);
    }

    private void RestartImporters(string path) =>
        Restart(_analyses.Where(other => other.Key != path && other.Value.MayDependOn(path)).Select(other => other.Key));

    private void Restart(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            _analyses.GetValueOrDefault(path)?.Dispose();
            _analyses = _analyses.SetItem(path, new(path, _texts[path], new(_texts, _uris), client));
        }
    }
}
