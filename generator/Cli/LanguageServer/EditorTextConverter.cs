using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>
/// Reads a text that may hold half of a surrogate pair, which the usual reader refuses. A change that was dropped for it would leave
/// the server with another text than the editor's, and later edits would land in the wrong places.
/// </summary>
internal sealed class EditorTextConverter : JsonConverter<string>
{
    // Each of JSON's escapes means the same in a regular expression.
    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String
            ? Regex.Unescape(Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan))
            : throw new JsonException("A document's text must be a string.");

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
}
