using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

// Subscripts, and what runs over sets.
internal sealed partial class Typesetter
{
    /// <summary>A declared name with its own indices. One that has no name is shown as its set.</summary>
    public static NameSyntax Declared(NameSyntax name, IndexingSyntax over) =>
        over.Indices.Count == 0 ? name : name.At([.. over.Indices.Select(index => index.Name ?? index.Set)], name.Location);

    /// <summary>The words "for i ∈ Item" as a piece to follow a statement, or no piece if it runs over no set.</summary>
    public IReadOnlyList<Box> For(IndexingSyntax over) =>
        For(over.Indices.Where(index => index.Name is not null).Select(index => (index.Name!.Name, index.Set.Name)), over.When);

    private IReadOnlyList<Box> For(IEnumerable<(string Index, string Set)> indices, ExpressionSyntax? when = null) =>
        indices.Any() ? [Row(Gap, Words("for "), Indices(indices, when))] : [];

    private Box Indices(IEnumerable<(string Index, string Set)> indices, ExpressionSyntax? when) =>
        Joined(
            [.. indices.Select(own => Row(Name(own.Index), Sign('∈', 1), Words(own.Set))), .. when is null ? [] : new[] { Of(when) }],
            Comma
        );

    private Box Subscripted(NameSyntax name, Box? raised = null) =>
        Name(
            name.Family,
            raised,
            [.. name.Subscripts.Select(own => own is NameSyntax { Location.Text: ['"', ..] } member ? Member(member.Name) : Bare(own))]
        );

    private Box Member(string name) => Words(UserText.Escape(name));

    private Box Operator(ReductionSyntax total) =>
        Scripts(
            total.Function is "sum" or "prod" ? Sign(total.Function == "sum" ? '∑' : '∏') : Upright(total.Function),
            Indices(total.Over.Indices.Select(index => (index.Name!.Name, index.Set.Name)), total.Over.When),
            null
        ) with
        {
            IsTall = true,
        };
}
