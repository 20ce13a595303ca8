using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>A number with its default in C#, or an array, whose default is null.</summary>
internal sealed record ParameterMember(string Name, string Summary, string? Default)
{
    public string? ElementType { get; init; }
    public string Type => ElementType is null ? "double" : ElementType + "[]?";
    public string Sample => ElementType is null ? "0.0" : $"Sys::Array.Empty<{ElementType}>()";
}

/// <summary>
/// The record of a model's parameters. Its properties have setters, because the source generators of System.Text.Json and of the
/// configuration binder lose the defaults of those that have <c>init</c>.
/// </summary>
internal static class ParametersTemplate
{
    // A zero that the serialiser's options left out would be read back as the parameter's default.
    private const string AlwaysWritten =
        "[Sys::Text.Json.Serialization.JsonIgnore(Condition = Sys::Text.Json.Serialization.JsonIgnoreCondition.Never)]";

    public static string Write(ModelClass owner) =>
        Write(
            [
                .. owner.Model.Parameters.Select(own => new ParameterMember(
                    owner.Names.OfParameter(own.Name),
                    ModelClass.Summary(own.Description, $"The parameter {own.Name}"),
                    Methods.Expression(own.Default, owner.Methods.Context)
                )),
            ],
            owner.Names.Keys
        );

    public static string Write(IReadOnlyList<ParameterMember> all, IReadOnlyDictionary<string, string> keys)
    {
        var members = all.Select(own => own.Name).ToList();
        var properties = Spaced(all.Select(own => Property(own, keys)));

        // System.Text.Json needs help only with names that differ in case alone.
        var json = keys.Count == 0 ? null : new JsonTemplate("Parameters", members);
        var from = Commas(all, (own, i) => $"{own.Name} = ({own.Type})values[{i}]!");
        var samples = all.Any(own => own.ElementType is not null) ? json?.Samples(all.Select(own => own.Sample)) : null;
        return Fill(
            $$"""
            /// <summary>The parameters of the model. Those that are not set keep their defaults.</summary>
            {{json?.Attribute}}
            public sealed record Parameters{{json?.Base}}
            {
                {{Spaced(properties, json?.Members("new()", $"new() {{ {from} }}"), samples, json is null ? null : Printing(members))}}
            }
            """
        );
    }

    private static string Property(ParameterMember own, IReadOnlyDictionary<string, string> keys)
    {
        var (member, summary) = (own.Name, $"/// <summary>{own.Summary}</summary>");
        var property = $"public {own.Type} {member} {{ get; set; }}{(own.Default is null ? "" : $" = {own.Default};")}";
        if (keys.Count == 0 && own.Default is not null)
            return $"{summary}\n{AlwaysWritten}\n{property}";
        if (!keys.TryGetValue(member, out var key))
            return $"{summary}\n{property}";

        // The binder's generator sees only one of two such properties, whatever their attributes, so the key is a property too.
        // The attribute keeps the shared key from setting either. The package's targets define the symbol where it can be had.
        // The binder appends to an array, so only one of the two properties may answer to its key.
        return Fill(
            $$"""
            {{summary}}
            #if EPQ_CONFIGURATION
            [global::Microsoft.Extensions.Configuration.ConfigurationKeyName("{{key}}{{(own.ElementType is null ? "" : " (unused)")}}")]
            #endif
            {{property}}

            /// <summary><see cref="{{member}}"/> under its key in configuration, which ignores case.</summary>
            public {{own.Type}} {{key}} { get => this.{{member}}; set => this.{{member}} = value; }
            """
        );
    }

    private static string Printing(IEnumerable<string> members) =>
        Fill(
            $$"""
            // Each parameter once, without the keys.
            private bool PrintMembers(Sys::Text.StringBuilder builder)
            {
                builder.Append($"{{Commas(members.Select(member => $"{member.TrimStart('@')} = {{this.{member}}}"))}}");
                return true;
            }
            """
        );
}
