using System.Text.Json;
using System.Threading.Channels;
using StreamJsonRpc;

namespace ImperfectEpq.Tests;

/// <summary>An editor's end of the Language Server Protocol. It shares no message types with the server.</summary>
internal sealed class EditorClient : IDisposable
{
    private readonly JsonRpc _connection;
    private readonly Channel<JsonElement> _published = Channel.CreateUnbounded<JsonElement>();
    private readonly CancellationTokenSource _hang = new(TimeSpan.FromMinutes(3));

    public EditorClient(Stream toServer, Stream fromServer)
    {
        _connection = new(new HeaderDelimitedMessageHandler(toServer, fromServer, new SystemTextJsonFormatter()));
        var receive = (JsonElement message) => _published.Writer.TryWrite(message.Clone());
        _connection.AddLocalRpcMethod(
            receive.Method,
            receive.Target,
            new JsonRpcMethodAttribute("textDocument/publishDiagnostics") { UseSingleObjectParameterDeserialization = true }
        );
        _connection.StartListening();
    }

    public Task<JsonElement?> Ask(string method, object? message = null) =>
        _connection.InvokeWithParameterObjectAsync<JsonElement?>(method, message, _hang.Token);

    public Task Tell(string method, object? message = null) => _connection.NotifyWithParameterObjectAsync(method, message);

    public async Task Initialize(string? rootUri = null, string capabilities = "{}")
    {
        await Ask("initialize", new { rootUri, capabilities = JsonSerializer.Deserialize<JsonElement>(capabilities) });
        await Tell("initialized", new { });
    }

    public Task Open(string uri, string text) =>
        Tell(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri,
                    languageId = "epq",
                    version = 1,
                    text,
                },
            }
        );

    public Task Change(string uri, int version, params object[] contentChanges) =>
        Tell("textDocument/didChange", new { textDocument = new { uri, version }, contentChanges });

    /// <summary>The next list of diagnostics for a version of a document that has so many. Other lists are passed over.</summary>
    public async Task<JsonElement[]> Diagnostics(string uri, int? version, int count)
    {
        while (true)
        {
            var message = await _published.Reader.ReadAsync(_hang.Token);
            int? own = message.TryGetProperty("version", out var number) ? number.GetInt32() : null;
            var list = message.GetProperty("diagnostics");
            if (message.GetProperty("uri").ValueEquals(uri) && own == version && list.GetArrayLength() == count)
                return [.. list.EnumerateArray()];
        }
    }

    public void Dispose()
    {
        _connection.Dispose();
        _hang.Dispose();
    }
}
