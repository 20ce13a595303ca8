using ImperfectEpq.Editing;
using StreamJsonRpc;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>Answers questions about a document as it stood when they were asked. One about a document that is not open gets null.</summary>
internal sealed class Requests(Documents documents, Client client)
{
    private const int RequestFailed = -32803;
    private const string QuickFix = "quickfix";

    public Task<object?> Hover(PositionParams request, CancellationToken cancellation) =>
        At(
            request,
            (analysis, document, offset) =>
                document.Describe(offset, cancellation) is { } symbol
                    ? new Hover(Display.Card(symbol, client.ShowsMarkdown), analysis.Files.RangeOf(symbol.Span))
                : Verdicts(analysis).FirstOrDefault(own => own.Span.Start <= offset && offset <= own.Span.End) is { } verdict
                    ? new Hover(Display.Card(verdict, client.ShowsMarkdown), analysis.Files.RangeOf(verdict.Span))
                : null
        );

    public Task<object?> Completion(PositionParams request, CancellationToken cancellation) =>
        At(
            request,
            (analysis, document, offset) =>
                document.Complete(offset, cancellation).Select((symbol, rank) => Display.Completion(symbol, rank, analysis.Files)).ToArray()
        );

    public Task<object?> Definition(PositionParams request, CancellationToken _) =>
        At(request, (analysis, document, offset) => document.Definition(offset) is { } place ? analysis.Files.LocationOf(place) : null);

    public Task<object?> Highlights(PositionParams request, CancellationToken cancellation) =>
        At(
            request,
            (analysis, document, offset) =>
                document
                    .References(offset, [], cancellation)
                    .Where(place => place.Span.Path == document.Path)
                    .Select(place => new DocumentHighlight(analysis.Files.RangeOf(place.Span), place.IsDeclaration ? 3 : 2))
                    .ToArray()
        );

    public Task<object?> References(PositionParams request, CancellationToken cancellation) =>
        Everywhere(
            request,
            (document, offset, files, paths) =>
                document
                    .References(offset, paths, cancellation)
                    .Where(place => !place.IsDeclaration || request.Context?.IncludeDeclaration != false)
                    .Select(place => files.LocationOf(place.Span))
                    .ToArray(),
            cancellation
        );

    public Task<object?> PrepareRename(PositionParams request, CancellationToken cancellation) =>
        At(
            request,
            (analysis, document, offset) =>
                document.Definition(offset) is not null && document.Describe(offset, cancellation) is { } symbol
                    ? new RenameRange(analysis.Files.RangeOf(symbol.Span), symbol.Name)
                    : null
        );

    public Task<object?> Rename(PositionParams request, CancellationToken cancellation) =>
        Everywhere(
            request,
            (document, offset, files, paths) => files.EditOf(document.Rename(offset, request.NewName ?? "", paths, cancellation)),
            cancellation
        );

    public Task<object?> Symbols(DocumentParams request, CancellationToken _) =>
        About(
            request.TextDocument,
            (analysis, document) =>
            {
                DocumentSymbol[] sections = [.. document.Outline().Select(section => Display.Outline(section, analysis.Files))];
                return client.NestsSymbols ? sections : sections.SelectMany(section => Flat(section, null)).ToArray();

                IEnumerable<SymbolInformation> Flat(DocumentSymbol symbol, string? container) =>
                    symbol
                        .Children.SelectMany(child => Flat(child, symbol.Name))
                        .Prepend(new(symbol.Name, symbol.Kind, new(analysis.Text.Uri, symbol.Range), container));
            }
        );

    public async Task<object?> CodeActions(RangeParams request, CancellationToken cancellation)
    {
        if (documents.Find(request.TextDocument) is not { } analysis || request.Context?.Only?.Contains(QuickFix) == false)
            return null;
        var errors = await analysis.Errors.WaitAsync(cancellation);
        return (
            from note in errors.Concat(analysis.Checked)
            where IsOnLines(analysis.Files.RangeOf(note.Span), request.Range)
            from fix in note.Fixes
            select new CodeAction(
                fix.Title,
                QuickFix,
                [Display.Diagnostic(note, analysis.Files)],
                fix == note.Fixes[0],
                analysis.Files.EditOf(fix.Edits)
            )
        ).ToArray();
    }

    // An editor that cannot be told to ask again has to wait for the last verdict.
    public async Task<object?> InlayHints(RangeParams request, CancellationToken cancellation)
    {
        if (documents.Find(request.TextDocument) is not { } analysis)
            return null;
        if (!client.RefreshesHints)
            await analysis.Completion.WaitAsync(cancellation);
        return Verdicts(analysis)
            .OrderBy(verdict => verdict.Span.Start)
            .Select(verdict => Display.Hint(verdict, analysis.Files))
            .Where(hint => IsOnLines(new(hint.Position, hint.Position), request.Range))
            .ToArray();
    }

    private static IEnumerable<Annotation> Verdicts(Analysis analysis) => analysis.Checked.Where(note => note.Label is not null);

    private static bool IsOnLines(Range range, Range lines) => range.Start.Line <= lines.End.Line && lines.Start.Line <= range.End.Line;

    private async Task<object?> About(TextDocument asked, Func<Analysis, ModelDocument, object?> answer)
    {
        if (documents.Find(asked) is not { } analysis)
            return null;
        try
        {
            var document = await analysis.Document;
            return await Analysis.Blocking(() => answer(analysis, document));
        }
        catch (ModelException refusal)
        {
            throw new LocalRpcException(refusal.Message) { ErrorCode = RequestFailed };
        }
    }

    private Task<object?> At(PositionParams request, Func<Analysis, ModelDocument, int, object?> answer) =>
        About(request.TextDocument, (analysis, document) => answer(analysis, document, analysis.Text.Lines.OffsetOf(request.Position)));

    // Files that the document does not import may have changed since it did, so all are read afresh.
    private Task<object?> Everywhere(
        PositionParams request,
        Func<ModelDocument, int, Snapshot, IEnumerable<string>, object?> answer,
        CancellationToken cancellation
    )
    {
        var (files, paths) = documents.Around(request.TextDocument, cancellation);
        return At(
            request,
            (_, known, offset) => answer(ModelDocument.Parse(known.Text, known.Path, files.Read, cancellation), offset, files, paths)
        );
    }
}
