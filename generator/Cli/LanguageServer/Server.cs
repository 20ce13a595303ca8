using System.Text.Json;
using System.Text.Json.Nodes;
using StreamJsonRpc;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>The protocol's life cycle, and which method answers each message.</summary>
internal sealed class Server
{
    private const int InvalidRequest = -32600;
    private const int NotInitialized = -32002;

    private const string Offer = """
        {
          "serverInfo": { "name": "epq" },
          "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2 },
            "completionProvider": { "triggerCharacters": [".", "[", "~"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "renameProvider": { "prepareProvider": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "inlayHintProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } }
          }
        }
        """;

    private readonly Client _client;
    private readonly Documents _documents;
    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;
    private bool _isShutDown;

    private Server(Client client, Documents documents)
    {
        (_client, _documents) = (client, documents);
        var requests = new Requests(documents, client);
        Add("initialize", Initialize);
        OnNotice<JsonElement>("initialized", _ => client.WatchFiles());
        Add("shutdown", ShutDown);
        Add("exit", () => _exit.TrySetResult());
        OnNotice<DocumentParams>("textDocument/didOpen", documents.Open);
        OnNotice<DocumentParams>("textDocument/didChange", documents.Change);
        OnNotice<DocumentParams>("textDocument/didClose", documents.Close);
        OnNotice<WatchedParams>("workspace/didChangeWatchedFiles", documents.ChangedOnDisk);
        OnNotice<FolderParams>("workspace/didChangeWorkspaceFolders", own => documents.ChangeFolders(own.Event.Added, own.Event.Removed));
        OnRequest<PositionParams>("textDocument/hover", requests.Hover);
        OnRequest<PositionParams>("textDocument/completion", requests.Completion);
        OnRequest<PositionParams>("textDocument/definition", requests.Definition);
        OnRequest<PositionParams>("textDocument/documentHighlight", requests.Highlights);
        OnRequest<PositionParams>("textDocument/references", requests.References);
        OnRequest<PositionParams>("textDocument/prepareRename", requests.PrepareRename);
        OnRequest<PositionParams>("textDocument/rename", requests.Rename);
        OnRequest<DocumentParams>("textDocument/documentSymbol", requests.Symbols);
        OnRequest<RangeParams>("textDocument/codeAction", requests.CodeActions);
        OnRequest<RangeParams>("textDocument/inlayHint", requests.InlayHints);
    }

    /// <summary>Serves until the editor says to exit or goes away, and tells whether it asked for a shutdown first.</summary>
    public static bool Run(Stream input, Stream output, TextWriter log, CancellationToken cancellation)
    {
        using var client = new Client(input, output, log);
        using var documents = new Documents(client);
        var server = new Server(client, documents);

        // A signal ends the process without unwinding, which would leave the copies of shipped files behind.
        using var onSignal = cancellation.Register(documents.Dispose);
        client.Connection.StartListening();
        Task.WaitAny([server._exit.Task, client.Connection.Completion], cancellation);
        if (client.Connection.Completion.Exception?.GetBaseException() is { } broken)
            throw new BadInputException($"The editor's messages cannot be read: {broken.Message}");
        return server._isShutDown;
    }

    private object? Initialize(InitializeParams request)
    {
        if (_isInitialized)
            throw new LocalRpcException("The server is initialized already.") { ErrorCode = InvalidRequest };
        (_isInitialized, _client.Capabilities) = (true, request.Capabilities);
        _documents.ChangeFolders(request.WorkspaceFolders ?? (request.RootUri is { } root ? [new(root)] : []), []);
        return JsonNode.Parse(Offer);
    }

    private void ShutDown() => _isShutDown = true;

    private void Add(string name, Delegate handler) =>
        _client.Connection.AddLocalRpcMethod(
            handler.Method,
            handler.Target,
            new JsonRpcMethodAttribute(name) { UseSingleObjectParameterDeserialization = handler.Method.GetParameters().Length > 0 }
        );

    private void OnNotice<T>(string name, Action<T> handle) =>
        Add(
            name,
            (T message) =>
            {
                if (_isInitialized && !_isShutDown)
                    handle(message);
            }
        );

    private void OnRequest<T>(string name, Func<T, CancellationToken, Task<object?>> answer) =>
        Add(
            name,
            (T request, CancellationToken cancellation) =>
                !_isInitialized ? throw new LocalRpcException("The server is not initialized.") { ErrorCode = NotInitialized }
                : _isShutDown ? throw new LocalRpcException("The server is shut down.") { ErrorCode = InvalidRequest }
                : answer(request, cancellation)
        );
}
