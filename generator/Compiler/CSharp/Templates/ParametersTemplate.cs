using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The record of a model's parameters. Its properties have setters, because the source generators of System.Text.Json and of the
/// configuration binder lose the defaults of those that have <c>init</c>.
/// </summary>
internal static class ParametersTemplate
{
    public static string Write(ModelClass owner)
    {
        var members = owner.Model.Parameters.Select(parameter => owner.Names.OfParameter(parameter.Name)).ToList();
        var properties = Spaced(owner.Model.Parameters.Zip(members, (parameter, member) => Property(owner, parameter, member)));

        // System.Text.Json needs help only with names that differ in case alone.
        var json = owner.Names.Keys.Count == 0 ? null : new JsonTemplate("Parameters", members);
        var from = Commas(members, (member, i) => $"{member} = (double)values[{i}]!");
        return Fill(
            $$"""
            /// <summary>The parameters of the model. Those that are not set keep their defaults.</summary>
            {{json?.Attribute}}
            public sealed record Parameters{{json?.Base}}
            {
                {{Spaced(properties, json?.Members("new()", $"new() {{ {from} }}"), json is null ? null : Printing(members))}}
            }
            """
        );
    }

    private static string Property(ModelClass owner, Parameter parameter, string member)
    {
        var summary = $"/// <summary>{ModelClass.Summary(parameter.Description, $"The parameter {parameter.Name}")}</summary>";
        var property = $"public double {member} {{ get; set; }} = {owner.Methods.Expression(parameter.Default)};";
        if (!owner.Names.Keys.TryGetValue(member, out var key))
            return $"{summary}\n{property}";

        // The binder's generator sees only one of two such properties, whatever their attributes, so the key is a property too.
        // The attribute keeps the shared key from setting either. The package's targets define the symbol where it can be had.
        return Fill(
            $$"""
            {{summary}}
            #if EPQ_CONFIGURATION
            [global::Microsoft.Extensions.Configuration.ConfigurationKeyName("{{key}}")]
            #endif
            {{property}}

            /// <summary><see cref="{{member}}"/> under its key in configuration, which ignores case.</summary>
            public double {{key}} { get => this.{{member}}; set => this.{{member}} = value; }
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
