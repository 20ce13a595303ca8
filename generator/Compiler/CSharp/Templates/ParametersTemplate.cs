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
        var keys = ConfigurationKeys.Of(members);

        // System.Text.Json needs help only with names that differ in case alone.
        var json = keys.Count == 0 ? null : new JsonTemplate("Parameters", members);
        var from = Commas(members, (member, i) => $"{member} = (double)values[{i}]!");
        return Fill(
            $$"""
            /// <summary>The parameters of the model. Those that are not set keep their defaults.</summary>
            {{json?.Attribute}}
            public sealed record Parameters{{json?.Base}}
            {
                {{Spaced([.. owner.Model.Parameters.Zip(members, Property), json?.Members("new()", $"new() {{ {from} }}")])}}
            }
            """
        );

        string Property(Parameter parameter, string member) =>
            Fill(
                $$"""
                /// <summary>{{ModelClass.Summary(parameter.Description, $"The parameter {parameter.Name}")}}</summary>
                {{(keys.TryGetValue(member, out var key) ? Key(key) : null)}}
                public double {{member}} { get; set; } = {{owner.Methods.Expression(parameter.Default)}};
                """
            );
    }

    // The package's targets define the symbol in a project that has the attribute.
    private static string Key(string key) =>
        Fill(
            $"""
            /// <remarks>Configuration ignores case, so its key there is {key}.</remarks>
            #if EPQ_CONFIGURATION
            [global::Microsoft.Extensions.Configuration.ConfigurationKeyName("{key}")]
            #endif
            """
        );
}
