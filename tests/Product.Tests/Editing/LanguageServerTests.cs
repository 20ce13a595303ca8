using System.Diagnostics;
using System.Text.Json;
using ImperfectEpq.Cli.LanguageServer;
using Nerdbank.Streams;
using StreamJsonRpc;

namespace ImperfectEpq.Tests;

public sealed class LanguageServerTests : IAsyncLifetime, IDisposable
{
    private const string Lot = EditorErrorTests.Lot;
    private const string Modern = """
        { "textDocument": {
            "inlayHint": {},
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }
        """;

    private readonly Scratch _files = new();
    private readonly StringWriter _log = new();
    private readonly EditorClient _editor;
    private readonly Task<bool> _server;

    public LanguageServerTests()
    {
        var (near, far) = FullDuplexStream.CreatePair();
        _server = Cli.LanguageServer.Analysis.Blocking(() => Server.Run(far, far, _log, CancellationToken.None));
        _editor = new(near, near);
    }

    private string Main => UriOf("my papers/θ #1.epq");

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        _editor.Dispose();
        await _server;
        Assert.Empty(_log.ToString());
    }

    public void Dispose()
    {
        _files.Dispose();
        _log.Dispose();
    }

    [Fact]
    public async Task PositionsCountUtf16UnitsAndOnlyTheProtocolsLineEnds()
    {
        await _editor.Initialize();
        await _editor.Open(Main, (Lot + "param θ = 1 # 📦\u2028\noutput n = 𝜃 + θ*tehta").Replace("\n", "\r\n"));
        var error = Assert.Single(await _editor.Diagnostics(Main, 1, count: 1));
        Assert.Equal(("EPQ020", "6:18-6:23"), (error.Text("code"), Show(error.At("range"))));

        var fix = (await Ask("codeAction", new { textDocument = new { uri = Main }, range = error.At("range") }))[0];
        var edit = fix.At("edit.changes").GetProperty(Main)[0];
        await _editor.Change(Main, 2, new { range = edit.At("range"), text = edit.Text("newText") });
        await _editor.Diagnostics(Main, 2, count: 0);
        Assert.Equal(
            ["5:6-5:7", "6:11-6:13", "6:16-6:17", "6:18-6:23"],
            (await At("references", 6, 11)).Items().Select(place => Show(place.At("range")))
        );
    }

    [Fact]
    public void AChangeWithHalfOfASurrogatePairIsRead()
    {
        const string json = """{ "textDocument": { "uri": "a" }, "contentChanges": [{ "text": "θ\ud83d \"\\n\/\b\f\r\n\t\u00e9" }] }""";
        var change = Assert.Single(JsonSerializer.Deserialize(json, ProtocolJson.Default.DocumentParams)!.ContentChanges!);
        Assert.Equal("θ\ud83d \"\\n/\b\f\r\n\té", change.Text);
    }

    [Fact]
    public async Task AnImportIsReadFromTheEditorWhileItIsOpenAndFromTheDiskOtherwise()
    {
        var imported = UriOf("my papers/the base.epq");
        await _editor.Initialize();
        await _editor.Open(Main, "import \"the base.epq\"\nmodel V extends Lot\noutput n = extra");
        Assert.Equal("EPQ032", (await _editor.Diagnostics(Main, 1, count: 2))[0].Text("code"));

        await _editor.Open(imported, Lot + "param extra = 1");
        await _editor.Diagnostics(Main, 1, count: 0);
        Assert.Equal(imported, (await At("definition", 2, 12)).Text("uri"));

        await _editor.Change(imported, 2, new { text = Lot + "param extra = )" });
        Assert.Equal(imported, (await _editor.Diagnostics(Main, 1, count: 1))[0].Text("relatedInformation.0.location.uri"));

        await _editor.Tell("textDocument/didClose", new { textDocument = new { uri = imported } });
        await _editor.Diagnostics(Main, 1, count: 2);

        _files.Write("my papers/the base.epq", Lot);
        await _editor.Tell("workspace/didChangeWatchedFiles", new { changes = new[] { new { uri = imported, type = 1 } } });
        Assert.Equal("EPQ020", (await _editor.Diagnostics(Main, 1, count: 1))[0].Text("code"));
    }

    [Fact]
    public async Task ARefutedClaimIsRepairedByItsQuickFix()
    {
        await _editor.Initialize(capabilities: Modern);
        await _editor.Open(Main, Lot + "check Lot\nclaim \"(7)\": diff(cost, Q, 2) = 2*K*D/Q^2 # as printed");
        var refuted = Assert.Single(await _editor.Diagnostics(Main, 1, count: 1));
        Assert.Equal(["6:41 refuted: replace Q^2 by Q^3"], await Hints());
        Assert.Contains("repaired: diff(cost, Q, 2) = 2*K*D/Q^3", (await At("hover", 6, 8)).Text("contents.value"));

        var fix = Assert.Single((await Ask("codeAction", new { textDocument = new { uri = Main }, range = refuted.At("range") })).Items());
        var edit = fix.At("edit.changes").GetProperty(Main)[0];
        await _editor.Change(Main, 2, new { range = edit.At("range"), text = edit.Text("newText") });
        Assert.Equal(["6:41 proved"], await Hints());
    }

    [Fact]
    public async Task AnEditEndsTheCheckOfTheVersionBefore()
    {
        // With no inlay hints, verdicts come as diagnostics. A table of a billion points outlasts the client's patience.
        _files.Write("my papers/rows.csv", "K,Q\n" + string.Concat(Enumerable.Range(1, 1000).Select(i => $"{i},1\n")));
        const string quick = Lot + "check Lot\nclaim \"quick\": cost > 0\n";
        await _editor.Initialize();
        await _editor.Open(Main, quick + "table \"slow\" from \"rows.csv\" grid Q = [1:1000000:1]");
        Assert.Equal("proved", (await _editor.Diagnostics(Main, 1, count: 1))[0].Text("code"));
        var waiting = Hints();

        await _editor.Change(Main, 2, new { text = quick + "claim \"other\": cost < 0" });
        Assert.Equal(["6:23 proved"], await waiting);
        Assert.Equal(["proved", "refuted"], (await _editor.Diagnostics(Main, 2, count: 2)).Select(note => note.Text("code")));
    }

    [Theory]
    [InlineData(Modern, "setup cost", "```epq\nparam c = 1\n```\n\nsetup cost")]
    [InlineData(Modern, "<b>``` [a](command:b)\u202E", "```epq\nparam c = 1\n```\n\n``````text\n<b>``` [a](command:b)\\u202E\n``````")]
    [InlineData("{}", "*a*", "param c = 1\n\n*a*")]
    public async Task HoverShowsADescriptionAsText(string capabilities, string description, string shown)
    {
        await _editor.Initialize(capabilities: capabilities);
        await _editor.Open(Main, $"{Lot}param c = 1 \"{description}\"");
        Assert.Equal(shown, (await At("hover", 5, 6)).Text("contents.value"));
    }

    [Fact]
    public async Task AShippedModelOpensAsACopyThatCannotBeRenamed()
    {
        await _editor.Initialize(capabilities: Modern);
        await _editor.Open(Main, "model V extends Hsu2012\noutput n = ET");
        Assert.Contains(
            (await At("completion", 1, 13)).Items(),
            item => item.Text("label") == "ETPU" && Show(item.At("textEdit.range")) == "1:11-1:13"
        );
        var copy = new Uri((await At("definition", 0, 18)).Text("uri")!);

        await _editor.Open(copy.AbsoluteUri, File.ReadAllText(copy.LocalPath));
        await _editor.Diagnostics(copy.AbsoluteUri, 1, count: 0);
        var name = (await Ask("documentSymbol", new { textDocument = new { uri = copy.AbsoluteUri } })).At(
            "0.children.0.selectionRange.start"
        );
        var rename = new
        {
            textDocument = new { uri = copy.AbsoluteUri },
            position = name,
            newName = "z",
        };
        Assert.Contains("shipped model", (await Assert.ThrowsAsync<RemoteInvocationException>(() => Ask("rename", rename))).Message);

        await _editor.Tell("exit");
        await _server;
        Assert.False(File.Exists(copy.LocalPath));
    }

    [Fact]
    public async Task RenameReachesAFileOfTheFolderThatIsNotOpen()
    {
        _files.Write("checks/deep down/audit.epq", "\uFEFFimport \"../../my papers/θ #1.epq\"\r\ncheck Lot\r\nclaim \"📦\": K > 0");
        await _editor.Initialize(UriOf(""));
        await _editor.Open(Main, Lot);

        var changes = (await At("rename", 1, 6)).At("changes");
        Assert.Equal(3, changes.GetProperty(Main).GetArrayLength());
        Assert.Equal("2:12-2:13", Show(changes.GetProperty(UriOf("checks/deep down/audit.epq")).At("0.range")));
    }

    [Fact]
    public async Task RequestsOutOfTurnAreRefusedAndTheServerGoesOn()
    {
        Assert.Equal(-32002, (await Assert.ThrowsAsync<RemoteInvocationException>(() => At("hover", 0, 0))).ErrorCode);
        await _editor.Initialize();
        Assert.Equal(JsonValueKind.Undefined, (await At("hover", 0, 0)).ValueKind);
        await _editor.Open(Main, Lot);
        Assert.Equal(JsonValueKind.Undefined, (await At("hover", 99, 99)).ValueKind);
        await Assert.ThrowsAnyAsync<RemoteRpcException>(() => Ask("hover", new { textDocument = 1 }));
        Assert.Equal("Lot", (await Ask("documentSymbol", new { textDocument = new { uri = Main } })).Text("1.containerName"));
        await _editor.Ask("shutdown");
        Assert.Equal(-32600, (await Assert.ThrowsAsync<RemoteInvocationException>(() => At("hover", 0, 0))).ErrorCode);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task TheToolServesOnItsStandardStreamsUntilTheEditorLeaves(bool shutsDown, int code)
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "epq.dll"), "lsp", "--stdio"];
        using var tool = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true }
        )!;
        using (var editor = new EditorClient(tool.StandardInput.BaseStream, tool.StandardOutput.BaseStream))
        {
            await editor.Initialize();
            if (shutsDown)
                await editor.Ask("shutdown");
        }

        await tool.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        Assert.Equal(code, tool.ExitCode);
    }

    private static string Show(JsonElement range) =>
        $"{range.At("start.line")}:{range.At("start.character")}-{range.At("end.line")}:{range.At("end.character")}";

    private string UriOf(string name) =>
        new Uri(_files.Folder + "/").AbsoluteUri + string.Join('/', name.Split('/').Select(Uri.EscapeDataString));

    private async Task<JsonElement> Ask(string method, object message) => await _editor.Ask($"textDocument/{method}", message) ?? default;

    private Task<JsonElement> At(string method, int line, int character) =>
        Ask(
            method,
            new
            {
                textDocument = new { uri = Main },
                position = new { line, character },
                newName = "z",
            }
        );

    private async Task<List<string>> Hints()
    {
        var range = new { start = new { line = 0, character = 0 }, end = new { line = 99, character = 0 } };
        var hints = await Ask("inlayHint", new { textDocument = new { uri = Main }, range });
        return [.. hints.Items().Select(hint => $"{hint.At("position.line")}:{hint.At("position.character")} {hint.Text("label")}")];
    }
}
