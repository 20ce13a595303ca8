using System.Collections.Concurrent;
using System.Collections.Immutable;
using ImperfectEpq.Editing;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>A text that the editor has open.</summary>
internal sealed record OpenText(string Uri, int? Version, Lines Lines);

/// <summary>All files as they stood at one moment: the open ones as the editor has them, and the others as they are first read.</summary>
internal sealed class Snapshot(ImmutableDictionary<string, OpenText> open, FileUris uris)
{
    private readonly ConcurrentDictionary<string, Lines?> _saved = [];

    public string? Read(string path) => LinesOf(path)?.Text;

    public Range RangeOf(TextSpan span) => LinesOf(span.Path)!.RangeOf(span);

    public Location LocationOf(TextSpan span) => new(UriOf(span.Path), RangeOf(span));

    public WorkspaceEdit EditOf(IEnumerable<TextEdit> edits) =>
        new(
            edits
                .GroupBy(edit => UriOf(edit.Span.Path), edit => new Replacement(RangeOf(edit.Span), edit.NewText))
                .ToDictionary(file => file.Key, file => file.ToArray())
        );

    private string UriOf(string path) => open.GetValueOrDefault(path)?.Uri ?? uris.UriOf(path);

    private Lines? LinesOf(string path) =>
        open.GetValueOrDefault(path)?.Lines ?? _saved.GetOrAdd(path, own => ModelDocument.ReadSaved(own) is { } text ? new(text) : null);
}
