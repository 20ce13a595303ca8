using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>What lets the runtime's converter write and read a record's members.</summary>
internal sealed class JsonTemplate(string type, IReadOnlyList<string> members)
{
    private readonly string _contract = $"Epq::IJsonRecord<{type}>";

    public string Attribute => $"[Sys::Text.Json.Serialization.JsonConverter(typeof(Epq::RecordConverter<{type}>))]";
    public string Base => " : " + _contract;

    /// <summary>For a record whose blank does not show the type of every member.</summary>
    public string Samples(IEnumerable<string> values) => $"static object?[] {_contract}.Samples() => [{Commas(values)}];";

    /// <param name="blank">The record that an empty object stands for.</param>
    /// <param name="from">The record made from an array named values.</param>
    public string Members(string blank, string from) =>
        Fill(
            $"""
            static string[] {_contract}.Names() => [{Commas(members.Select(member => Literals.String(member.TrimStart('@'))))}];

            static {type} {_contract}.Blank() => {blank};

            static {type} {_contract}.From(object?[] values) => {from};

            object?[] {_contract}.Values() => [{Commas(members.Select(member => "this." + member))}];
            """
        );
}
