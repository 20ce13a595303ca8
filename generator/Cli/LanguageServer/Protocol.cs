using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ImperfectEpq.Cli.LanguageServer;

// The parts of the protocol's messages that the server reads or writes, under the protocol's own names.

internal readonly record struct Position(int Line, int Character);

internal readonly record struct Range(Position Start, Position End);

internal sealed record Location(string Uri, Range Range);

internal sealed record Resource(string Uri);

internal sealed record TextDocument(string Uri, int? Version, [property: JsonConverter(typeof(EditorTextConverter))] string? Text);

internal sealed record ContentChange(Range? Range, [property: JsonConverter(typeof(EditorTextConverter))] string Text);

internal sealed record InitializeParams(string? RootUri, Resource[]? WorkspaceFolders, JsonElement Capabilities);

internal sealed record FolderChange(Resource[] Added, Resource[] Removed);

internal sealed record FolderParams(FolderChange Event);

internal sealed record WatchedParams(Resource[] Changes);

internal sealed record DocumentParams(TextDocument TextDocument, ContentChange[]? ContentChanges);

internal sealed record PositionParams(TextDocument TextDocument, Position Position, RequestContext? Context, string? NewName);

internal sealed record RangeParams(TextDocument TextDocument, Range Range, RequestContext? Context);

internal sealed record RequestContext(bool? IncludeDeclaration, string[]? Only);

internal sealed record RelatedInformation(Location Location, string Message);

internal sealed record Diagnostic(
    Range Range,
    int Severity,
    string Code,
    string Source,
    string Message,
    RelatedInformation[]? RelatedInformation
);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record Hover(MarkupContent Contents, Range Range);

internal sealed record Replacement(Range Range, string NewText);

internal sealed record RenameRange(Range Range, string Placeholder);

internal sealed record WorkspaceEdit(Dictionary<string, Replacement[]> Changes);

internal sealed record CompletionItem(string Label, int Kind, string? Detail, string? Documentation, string SortText, Replacement TextEdit);

internal sealed record CodeAction(string Title, string Kind, Diagnostic[] Diagnostics, bool IsPreferred, WorkspaceEdit Edit);

internal sealed record DocumentSymbol(string Name, string? Detail, int Kind, Range Range, Range SelectionRange, DocumentSymbol[] Children);

internal sealed record SymbolInformation(string Name, int Kind, Location Location, string? ContainerName);

internal sealed record DocumentHighlight(Range Range, int Kind);

internal sealed record InlayHint(Position Position, string Label, string Tooltip, bool PaddingLeft);

/// <summary>Every type that is sent or received. The code for them is generated, so the native tool needs no reflection.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(InitializeParams))]
[JsonSerializable(typeof(FolderParams))]
[JsonSerializable(typeof(WatchedParams))]
[JsonSerializable(typeof(DocumentParams))]
[JsonSerializable(typeof(PositionParams))]
[JsonSerializable(typeof(RangeParams))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(RenameRange))]
[JsonSerializable(typeof(Location[]))]
[JsonSerializable(typeof(CompletionItem[]))]
[JsonSerializable(typeof(CodeAction[]))]
[JsonSerializable(typeof(DocumentSymbol[]))]
[JsonSerializable(typeof(SymbolInformation[]))]
[JsonSerializable(typeof(DocumentHighlight[]))]
[JsonSerializable(typeof(InlayHint[]))]
[JsonSerializable(typeof(JsonNode))]
[JsonSerializable(typeof(JsonObject))]
[JsonSerializable(typeof(JsonArray))]
[JsonSerializable(typeof(object))]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(RequestId))]
[JsonSerializable(typeof(CommonErrorData))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
