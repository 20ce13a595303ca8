using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Reporting;

/// <summary>Streams JSON. Numbers have full precision, and one that does not exist is null.</summary>
internal static class Json
{
    public static void Write(TextWriter writer, Action<Utf8JsonWriter> write)
    {
        // The strict encoder is for JSON inside HTML, and would spell out the < and + of every formula.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(new Relay(writer), options))
            write(json);
        writer.WriteLine();
    }

    public static void Write(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteValue(value);
    }

    public static void Write(this Utf8JsonWriter json, string name, Cell cell)
    {
        if (cell.Kind == CellKind.Truth)
            json.WriteBoolean(name, cell.Number != 0);
        else if (cell.Text is null)
            json.Write(name, cell.Number);
        else
            json.WriteString(name, cell.Text);
    }

    public static void Write(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteArray(values);
    }

    public static void Write(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    /// <summary>An object with a member for each pair.</summary>
    public static void Write(this Utf8JsonWriter json, string name, IEnumerable<(string Name, Cell Value)> members)
    {
        json.WriteStartObject(name);
        foreach (var member in members)
            json.Write(member.Name, member.Value);
        json.WriteEndObject();
    }

    /// <summary>An object, or null when there is no item.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string name, T? item, Action<T> writeMembers)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeMembers(item);
        json.WriteEndObject();
    }

    /// <summary>An array with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteArray(this Utf8JsonWriter json, IEnumerable<double> values)
    {
        json.WriteStartArray();
        foreach (var value in values)
            json.WriteValue(value);
        json.WriteEndArray();
    }

    private static void WriteValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value == 0 ? 0 : value);
        else
            json.WriteNullValue();
    }

    /// <summary>Hands each full block on to a text writer. Blocks end between tokens, so never inside a character.</summary>
    private sealed class Relay(TextWriter writer) : IBufferWriter<byte>
    {
        private const int BlockLength = 16 * 1024;

        private byte[] _block = new byte[BlockLength];

        public void Advance(int count) => writer.Write(Encoding.UTF8.GetString(_block, 0, count));

        public Memory<byte> GetMemory(int sizeHint = 0) => sizeHint <= _block.Length ? _block : _block = new byte[sizeHint];

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
