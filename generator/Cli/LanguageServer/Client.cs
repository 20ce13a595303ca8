using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>The editor at the other end: what it can do, and what the server sends it unasked.</summary>
internal sealed class Client(Stream input, Stream output, TextWriter log) : IDisposable
{
    public JsonRpc Connection { get; } =
        new(new HeaderDelimitedMessageHandler(output, input, Formatter())) { CancelLocallyInvokedMethodsWhenConnectionIsClosed = true };

    public JsonElement Capabilities { private get; set; }

    public bool ShowsHints => Capability("textDocument.inlayHint") is not null;
    public bool RefreshesHints => Has("workspace.inlayHint.refreshSupport");
    public bool NestsSymbols => Has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport");

    public bool ShowsMarkdown =>
        Capability("textDocument.hover.contentFormat") is { ValueKind: JsonValueKind.Array } formats
        && formats.EnumerateArray().Any(format => format.ValueEquals("markdown"));

    public void Publish(string uri, int? version, Diagnostic[] diagnostics)
    {
        Dictionary<string, object?> message = new() { ["uri"] = uri, ["diagnostics"] = diagnostics };
        if (version is not null)
            message["version"] = version;
        Send(() => Connection.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", message, TypesOf(message)));
    }

    public void RefreshHints()
    {
        if (RefreshesHints)
            Request("workspace/inlayHint/refresh", null);
    }

    /// <summary>Asks to hear of imports and tables that change on the disk.</summary>
    public void WatchFiles()
    {
        const string registrations = """
            [{
              "id": "files",
              "method": "workspace/didChangeWatchedFiles",
              "registerOptions": { "watchers": [{ "globPattern": "**/*.{epq,csv,tsv,xlsx,xls,ods}" }] }
            }]
            """;
        if (Has("workspace.didChangeWatchedFiles.dynamicRegistration"))
            Request("client/registerCapability", new() { ["registrations"] = JsonNode.Parse(registrations) });
    }

    /// <summary>Editors keep a server's standard error as its log.</summary>
    public void Log(Exception fault)
    {
        lock (log)
            log.WriteLine($"The server failed through a fault of its own. Please report it, with the file and this trace.\n{fault}");
    }

    public void Dispose() => Connection.Dispose();

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only the generated serializers are used.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Only the generated serializers are used.")]
    private static SystemTextJsonFormatter Formatter() =>
        new()
        {
            JsonSerializerOptions =
            {
                TypeInfoResolver = ProtocolJson.Default,
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            },
        };

    private static Dictionary<string, Type>? TypesOf(Dictionary<string, object?>? message) =>
        message?.ToDictionary(member => member.Key, member => member.Value!.GetType());

    // Nothing waits for the editor, which may have gone or may refuse. A fault is left in its task.
    private void Send(Func<Task> send)
    {
        if (!Connection.IsDisposed)
            _ = Task.WhenAny(send());
    }

    private void Request(string method, Dictionary<string, object?>? message) =>
        Send(() => Connection.InvokeWithParameterObjectAsync<object>(method, message, TypesOf(message), CancellationToken.None));

    private bool Has(string path) => Capability(path)?.ValueKind == JsonValueKind.True;

    private JsonElement? Capability(string path) =>
        path.Split('.')
            .Aggregate(
                (JsonElement?)Capabilities,
                (outer, name) => outer is { ValueKind: JsonValueKind.Object } own && own.TryGetProperty(name, out var inner) ? inner : null
            );
}
