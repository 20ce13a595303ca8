using System.Buffers;
using System.Text;
using System.Text.Json;
using ImperfectEpq.Editing;

namespace ImperfectEpq.Workbench;

/// <summary>Annotations and symbols as the page reads them.</summary>
internal static class EditingJson
{
    public static string Of(Annotation annotation) => Text(json => Write(json, annotation));

    public static string Of(IEnumerable<Annotation> annotations) => Text(json => WriteAll(json, annotations, Write));

    public static string Of(IEnumerable<ModelSymbol> symbols) => Text(json => WriteAll(json, symbols, Write));

    private static string Text(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
            write(json);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteAll<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
            write(json, item);
        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, Annotation annotation)
    {
        Start(json, annotation.Span);
        json.WriteString("level", annotation.Level.ToString());
        json.WriteString("code", annotation.Code);
        json.WriteString("message", annotation.Message);
        json.WriteString("label", annotation.Label);
        json.WritePropertyName("evidence");
        WriteAll(json, annotation.Evidence, (_, fact) => WriteAll(json, [fact.Name, fact.Text], (_, text) => json.WriteStringValue(text)));
        json.WritePropertyName("fixes");
        WriteAll(json, annotation.Fixes.Where(fix => fix.Edits.All(edit => edit.Span.Path == annotation.Span.Path)), Write);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, QuickFix fix)
    {
        json.WriteStartObject();
        json.WriteString("title", fix.Title);
        json.WritePropertyName("edits");
        WriteAll(json, fix.Edits, Write);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, TextEdit edit)
    {
        Start(json, edit.Span);
        json.WriteString("insert", edit.NewText);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ModelSymbol symbol)
    {
        Start(json, symbol.Span);
        json.WriteString("name", symbol.Name);
        json.WriteString("kind", symbol.Kind.ToString());
        json.WriteString("statement", symbol.Statement);
        json.WriteString("description", symbol.Description);
        json.WriteString("derived", symbol.Derived);
        json.WriteEndObject();
    }

    private static void Start(Utf8JsonWriter json, TextSpan span)
    {
        json.WriteStartObject();
        json.WriteNumber("from", span.Start);
        json.WriteNumber("to", span.End);
    }
}
