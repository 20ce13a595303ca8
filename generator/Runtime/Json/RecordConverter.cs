using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ImperfectEpq.Runtime;

/// <summary>
/// Reads and writes generated parameters and solutions without reflection. Names that differ only in case keep their own spelling
/// whatever the naming policy, and an exact match wins over one that ignores case.
/// </summary>
/// <typeparam name="T">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RecordConverter<T> : JsonConverter<T>
    where T : IJsonRecord<T>
{
    private static readonly string[] Names = T.Names();
    private static readonly object?[] Blank = T.Blank().Values();
    private static readonly object?[] Samples = T.Samples();

    private Spelling? _last;

    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (reader.TokenType != JsonTokenType.StartObject)
            throw new JsonException($"{typeof(T).Name} must be a JSON object.");
        object?[] values = [.. Blank];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var index = IndexOf(reader.GetString()!, options);
            reader.Read();
            if (index >= 0 && Blank[index] is null && reader.TokenType == JsonTokenType.Null)
                values[index] = null;
            else if (index >= 0)
                values[index] = JsonValues.Read(ref reader, Samples[index], Names[index], options);
            else
                reader.TrySkip(); // The serialiser has read the whole object ahead, but Skip refuses any part of a stream.
        }

        return T.From(values);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(options);
        writer.WriteStartObject();
        foreach (var (key, member) in Keys(options).Zip(value.Values()))
            JsonValues.Write(writer, key, member, options);
        writer.WriteEndObject();
    }

    private int IndexOf(string key, JsonSerializerOptions options)
    {
        var keys = Keys(options);
        if (Array.IndexOf(keys, key) is >= 0 and var exact)
            return exact;
        var alike = options.PropertyNameCaseInsensitive
            ? Array.FindAll(keys, own => own.Equals(key, StringComparison.OrdinalIgnoreCase))
            : [];
        return alike switch
        {
            [var only] => Array.IndexOf(keys, only),
            [_, _, ..] => throw new JsonException($"The key '{key}' is ambiguous. Write {string.Join(" or ", alike)}, in that very case."),
            _ when options.UnmappedMemberHandling == JsonUnmappedMemberHandling.Disallow => throw new JsonException(
                $"{typeof(T).Name} has no member '{key}'. It has {string.Join(", ", keys)}."
            ),
            _ => -1,
        };
    }

    private string[] Keys(JsonSerializerOptions options)
    {
        var policy = options.PropertyNamingPolicy;
        if (_last is { } known && known.Policy == policy)
            return known.Keys;
        var converted = Array.ConvertAll(Names, name => policy?.ConvertName(name) ?? name);
        string[] keys = [.. converted.Select((key, i) => Repeats(converted, key) || Repeats(Names, Names[i]) ? Names[i] : key)];
        return (_last = new(policy, keys)).Keys;

        static bool Repeats(string[] all, string one) => all.Count(other => other.Equals(one, StringComparison.OrdinalIgnoreCase)) > 1;
    }

    private sealed record Spelling(JsonNamingPolicy? Policy, string[] Keys);
}
