using System.Text.Json;

namespace ImperfectEpq.Reporting;

/// <summary>A derivation for programs.</summary>
internal static class DerivationJson
{
    public static void Write(Utf8JsonWriter json, Derivation derivation)
    {
        json.WriteStartObject();
        json.WriteString("model", derivation.Model);
        json.WriteObjects(
            "sections",
            derivation.Sections,
            section =>
            {
                json.WriteString("title", section.Title);
                json.WriteObjects(
                    "lines",
                    section.Lines,
                    line =>
                    {
                        json.WriteString("kind", line.Kind.ToString().ToLowerInvariant());
                        json.WriteString("left", line.Left);
                        json.WriteString("right", line.Right);
                        json.WriteString("variable", line.Variable);
                        json.WriteString("when", line.When);
                        if (line.Over.Count > 0)
                            json.Write("for", line.Over.Select(own => $"{own.Index} in {own.Set}"));
                    }
                );
                json.Write("notes", section.Notes);
            }
        );
        json.WriteEndObject();
    }
}
