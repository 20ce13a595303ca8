using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Shows what an indexed model declares, in its author's own words, with the members that it has.</summary>
internal sealed class IndexedModelView(Declarations model, Valuation data) : IView
{
    private const int MostListed = 6;

    private IEnumerable<string> Assumptions => model.Assumptions.Select(own => own.Text + For(own.Over));

    public void RenderRows(Renderer page) =>
        page.Table(
            ["parameter", "default", "meaning"],
            Declared(FamilyKind.Parameter)
                .SelectMany(own =>
                    data.Extent.NamesOf(own).Zip(data[own], Cell[] (name, value) => [Cell.Name(name), Cell.Exact(value), own.Description])
                )
        );

    public void Render(Renderer page)
    {
        page.Heading(model.Name, model.Syntax.Description);
        if (model.Base is { } inherited)
            page.Paragraph($"It extends {inherited.Name}.");
        page.Table(
            ["set", "size", "members", "meaning"],
            Declared(FamilyKind.Set)
                .Select(Cell[] (set) => [Cell.Name(set.Name), Cell.Exact(data.Extent[set].Count), Few(Members(set)), set.Description])
        );
        Section(
            ["parameter", "values", "meaning"],
            Declared(FamilyKind.Parameter).Select(Cell[] (own) => [Label(own), Few(data[own].Select(Digits.Exact)), own.Description])
        );
        if (Assumptions.Any())
            page.Paragraph($"Assumptions: {string.Join(", ", Assumptions)}");
        Section(
            ["decision", "range", "meaning"],
            Declared(FamilyKind.Decision)
                .Select(Cell[] (own) => [Label(own), (own.IsWhole ? "integer in " : "") + Range(own), own.Description])
        );
        Section(
            ["random", "distribution", "meaning"],
            Randoms().Select(Cell[] (own) => [Label(own.Name, own.Statement), Law(own), own.Description])
        );
        Section(
            [SolutionCells.Sense(data.Shape.Maximize), "meaning"],
            [
                [Cell.Name(data.Shape.Objective.Name), data.Shape.Objective.Description],
            ]
        );
        Section(
            ["constraint", "condition", "meaning"],
            model.Constraints.Select(Cell[] (own) => [own.Name.Name, Condition(own), own.Description])
        );
        Section(["output", "meaning"], Declared(FamilyKind.Output).Select(Cell[] (own) => [Label(own), own.Description]));

        void Section(Cell[] headers, IEnumerable<Cell[]> rows)
        {
            if (rows.ToList() is [_, ..] all)
                page.Table(headers, all);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("model", model.Name);
        json.WriteString("description", model.Syntax.Description);
        json.WriteString("sense", SolutionCells.Sense(data.Shape.Maximize));
        json.WriteString("objective", data.Shape.Objective.Name);
        Each("sets", Declared(FamilyKind.Set).Select(own => (own.Name, own.Description, own)), set => json.Write("members", Members(set)));
        Each(
            "parameters",
            Values(FamilyKind.Parameter),
            own =>
            {
                json.Write("default", data[own.Family][own.Index]);
                if (model.Find(own.Family.Name)?.Statement is ParameterSyntax { IsInteger: true })
                    json.WriteBoolean("integer", true);
            }
        );
        json.Write("assumptions", Assumptions);
        Each(
            "decisions",
            Values(FamilyKind.Decision),
            own =>
            {
                json.WriteBoolean("integer", own.Family.IsWhole);
                json.WriteString("range", Range(own.Family));
            }
        );
        Each(
            "randoms",
            Randoms().Select(own => (Label(own.Name, own.Statement), own.Description, own)),
            own => json.WriteString("distribution", Law(own))
        );
        Each(
            "constraints",
            model.Constraints.Select(own => (own.Name.Name, own.Description, own)),
            own => json.WriteString("condition", Condition(own))
        );
        Each("outputs", Values(FamilyKind.Output), _ => { });
        json.WriteEndObject();

        void Each<T>(string key, IEnumerable<(string Name, string? Description, T Item)> items, Action<T> write) =>
            json.WriteObjects(
                key,
                items,
                own =>
                {
                    json.WriteString("name", own.Name);
                    write(own.Item);
                    json.WriteString("description", own.Description);
                }
            );
    }

    private static string For(IndexingSyntax over) =>
        (
            over.Indices.Count == 0
                ? ""
                : " for "
                    + string.Join(
                        ", ",
                        over.Indices.Select(index => index.Name is null ? index.Set.Name : $"{index.Name.Name} in {index.Set.Name}")
                    )
        ) + (over.When is { } when ? " when " + Clauses.OneLine(when.Location) : "");

    private static string Condition(RequireSyntax constraint) => Clauses.OneLine(constraint.Condition.Location) + For(constraint.Over);

    private static string Law(Declaration random) => Clauses.OneLine(((RandomSyntax)random.Statement).Distribution.Location);

    private static string Few(IEnumerable<string> items) =>
        string.Join(", ", items.Take(MostListed + 1).Select((item, i) => i < MostListed ? item : "..."));

    private static string Label(string name, StatementSyntax statement) =>
        statement.Over.Indices.Count == 0 ? name : $"{name}[{string.Join(", ", statement.Over.Indices.Select(index => index.Set.Name))}]";

    private string Label(Family family) => Label(family.Name, model.Find(family.Name)!.Statement);

    private IEnumerable<Family> Declared(FamilyKind kind) => data.Shape.Declared(kind);

    private IEnumerable<Declaration> Randoms() => model.All.Where(own => own.Statement is RandomSyntax);

    private IEnumerable<string> Members(Family set) =>
        Enumerable.Range(0, data.Extent[set].Count).Select(position => data.Extent[set].NameOf(position));

    private string Range(Family decision) =>
        model.Find(decision.Name)!.Statement is DecisionSyntax { Range: { } range } ? Clauses.OneLine(range.Location) : "(-inf, inf)";

    private IEnumerable<(string Name, string? Description, (Family Family, int Index) Item)> Values(FamilyKind kind) =>
        Declared(kind).SelectMany(family => data.Extent.NamesOf(family).Select((name, i) => (name, family.Description, (family, i))));
}
