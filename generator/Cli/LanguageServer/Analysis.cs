using System.Collections.Concurrent;
using ImperfectEpq.Editing;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>The work on one version of a document: its errors at once, and its verdicts after a pause. The next edit ends it.</summary>
internal sealed class Analysis : IDisposable
{
    // Errors wait this long for the algebra, which spares the editor two lists in a row. An empty list has less to say.
    private static readonly TimeSpan FirstErrorsWait = TimeSpan.FromMilliseconds(30);
    private static readonly TimeSpan NoErrorsWait = TimeSpan.FromSeconds(2);

    // Checking starts once typing pauses, and its verdicts are sent in batches.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    private readonly Client _client;
    private readonly CancellationTokenSource _superseded = new();
    private readonly ConcurrentQueue<Annotation> _checked = [];
    private readonly Lock _publishing = new();
    private List<(TextSpan, string)>? _published;

    public Analysis(string path, OpenText text, Snapshot files, Client client)
    {
        (Text, Files, _client) = (text, files, client);
        var superseded = _superseded.Token;

        // Reading is quick and is not cancelled, since a request about this version may be waiting for it.
        Document = Blocking(() => ModelDocument.Parse(text.Lines.Text, path, files.Read, CancellationToken.None));
        Errors = FindErrors(superseded);
        Completion = Run(superseded);
    }

    public OpenText Text { get; }
    public Snapshot Files { get; }
    public Task<ModelDocument> Document { get; }

    /// <summary>All the errors; or if this version was superseded first, those that were found by then.</summary>
    public Task<IReadOnlyList<Annotation>> Errors { get; }

    /// <summary>The verdicts so far, and the errors that checking has found.</summary>
    public IEnumerable<Annotation> Checked => _checked;

    /// <summary>Ends when there is no more to come. It never fails.</summary>
    public Task Completion { get; }

    /// <summary>The library's calls block, and a few long ones would use up the pool's threads and hold back the messages.</summary>
    public static Task<T> Blocking<T>(Func<T> call) =>
        Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public bool MayDependOn(string path) => !Document.IsCompletedSuccessfully || Document.Result.Imports.Contains(path);

    public void Dispose()
    {
        lock (_publishing)
            _superseded.Cancel();
    }

    private async Task<IReadOnlyList<Annotation>> FindErrors(CancellationToken superseded)
    {
        var document = await Document;
        try
        {
            return await Blocking(() => document.Errors(superseded));
        }
        catch (OperationCanceledException)
        {
            return document.FirstErrors;
        }
    }

    private async Task Run(CancellationToken superseded)
    {
        try
        {
            var document = await Document;
            await Task.WhenAny(Errors, Task.Delay(document.FirstErrors.Count > 0 ? FirstErrorsWait : NoErrorsWait, superseded));
            if (!Errors.IsCompletedSuccessfully)
                Publish(document.FirstErrors);
            var errors = await Errors;
            Publish(errors);

            await Task.Delay(Pause, superseded);
            var checking = Blocking(() =>
            {
                document.Check(_checked.Enqueue, superseded);
                return true;
            });
            for (var (sent, isDone) = (0, false); !isDone;)
            {
                isDone = await Task.WhenAny(checking, Task.Delay(Pause, CancellationToken.None)) == checking;
                if (_checked.Count == sent || superseded.IsCancellationRequested)
                    continue;
                sent = _checked.Count;
                Publish(errors.Concat(_checked));
                _client.RefreshHints();
            }

            await checking;
        }
        catch (Exception fault)
        {
            if (!superseded.IsCancellationRequested)
                _client.Log(fault);
        }
    }

    // An editor that cannot show a verdict beside its claim gets it as a mild diagnostic.
    private void Publish(IEnumerable<Annotation> notes)
    {
        List<Annotation> shown = [.. notes.Where(note => note.Level != AnnotationLevel.Information || !_client.ShowsHints)];
        lock (_publishing)
        {
            var list = shown.ConvertAll(note => (note.Span, note.Message));
            if (_superseded.IsCancellationRequested || _published?.SequenceEqual(list) == true)
                return;
            _published = list;
            _client.Publish(Text.Uri, Text.Version, [.. shown.Select(note => Display.Diagnostic(note, Files))]);
        }
    }
}
