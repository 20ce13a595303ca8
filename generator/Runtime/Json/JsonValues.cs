using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ImperfectEpq.Runtime;

/// <summary>One member of a record in JSON, as the serialiser's options ask. A number that is not finite is null.</summary>
internal static class JsonValues
{
    /// <summary>Reads a value of the same type as <paramref name="blank"/>.</summary>
    public static object? Read(ref Utf8JsonReader reader, object? blank, string name, JsonSerializerOptions options) =>
        (blank, reader.TokenType) switch
        {
            (null or double.NaN, JsonTokenType.Null) => blank,
            (null, JsonTokenType.String) => reader.GetString(),
            (double[], JsonTokenType.StartArray) => ReadEach(ref reader, double.NaN, name, options),
            (int[], JsonTokenType.StartArray) => ReadEach(ref reader, 0, name, options),
            (bool[], JsonTokenType.StartArray) => ReadEach(ref reader, false, name, options),
            (string[], JsonTokenType.StartArray) => ReadEach<string?>(ref reader, null, name, options),
            (bool, JsonTokenType.True or JsonTokenType.False) => reader.GetBoolean(),
            (double, _) when NumberAt(ref reader, options) is { } number => number,
            (int, _) when NumberAt(ref reader, options) is { } number && number == (int)number => (int)number,
            (SolveStatus, JsonTokenType.Number) => (SolveStatus)reader.GetInt32(),
            (SolveStatus, JsonTokenType.String) when StatusNamed(reader.GetString()!) is { } status => status,
            _ => throw new JsonException($"The value of '{name}' is not {KindOf(blank)}."),
        };

    public static void Write(Utf8JsonWriter writer, string key, object? value, JsonSerializerOptions options)
    {
        if (IsLeftOut(Writable(value, options), options.DefaultIgnoreCondition))
            return;
        writer.WritePropertyName(key);
        WriteValue(writer, value, options);
    }

    private static T[] ReadEach<T>(ref Utf8JsonReader reader, T blank, string name, JsonSerializerOptions options)
    {
        var items = new List<T>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            items.Add((T)Read(ref reader, blank, FormattableString.Invariant($"{name}[{items.Count}]"), options)!);
        return [.. items];
    }

    private static object? Writable(object? value, JsonSerializerOptions options) =>
        value is double x && !double.IsFinite(x) && !options.NumberHandling.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals)
            ? null
            : value;

    private static void WriteValue(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        value = Writable(value, options);
        switch (value)
        {
            case SolveStatus when options.TryGetTypeInfo(typeof(SolveStatus), out var type):
                JsonSerializer.Serialize(writer, value, type);
                break;
            case SolveStatus status:
                writer.WriteNumberValue((int)status);
                break;
            case Array items:
                writer.WriteStartArray();
                foreach (var item in items)
                    WriteValue(writer, item, options);
                writer.WriteEndArray();
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case int or double when Convert.ToDouble(value, null) is var number && double.IsFinite(number) && !IsQuoted(options):
                writer.WriteNumberValue(number);
                break;
            default:
                writer.WriteStringValue(value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    // A zero is always written, because a member that is left out would be read as its default or as NaN.
    private static bool IsLeftOut(object? value, JsonIgnoreCondition condition) =>
        value is null && condition is JsonIgnoreCondition.WhenWritingNull or JsonIgnoreCondition.WhenWritingDefault;

    private static bool IsQuoted(JsonSerializerOptions options) => options.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString);

    private static double? NumberAt(ref Utf8JsonReader reader, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number)
            return reader.GetDouble();
        if (reader.TokenType != JsonTokenType.String)
            return null;
        if (!double.TryParse(reader.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return null;
        var allowed = JsonNumberHandling.AllowReadingFromString;
        allowed |= double.IsFinite(number) ? 0 : JsonNumberHandling.AllowNamedFloatingPointLiterals;
        return (options.NumberHandling & allowed) != 0 ? number : null;
    }

    // Any naming policy may have written it: NotAttained, notAttained, not_attained or not-attained.
    private static SolveStatus? StatusNamed(string text) =>
        Enum.TryParse<SolveStatus>(string.Concat(text.Where(char.IsLetter)), ignoreCase: true, out var status) ? status : null;

    private static string KindOf(object? blank) =>
        blank switch
        {
            double => "a number",
            int => "a whole number",
            bool => "true or false",
            SolveStatus => "a status",
            Array => "a list",
            _ => "text",
        };
}
