using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Shows one solution of an indexed model: the shared values, and a table with a row for each member.</summary>
internal sealed class IndexedSolutionView(IndexedSolution solution, params IReadOnlyList<IAppendix> appendices) : IView
{
    /// <summary>The most rows of a table, or names of a list, that are shown to people.</summary>
    public const int MostShown = 1000;

    private IndexedShape Shape => solution.Values.Shape;
    private Extent Extent => solution.Values.Extent;
    private IEnumerable<Family> Results => Shape.Declared(FamilyKind.Decision).Concat(Shape.Declared(FamilyKind.Output));

    /// <summary>
    /// The constraints that the optimum lies on, each with the change in the objective for each unit that it is loosened.
    /// </summary>
    public IEnumerable<(string Name, Cell Price)> Limits =>
        solution.Binding.GroupBy(
            own => Extent.NameOf(own.Constraint, own.Index),
            (name, same) => (name, Cell.Of(same.Sum(own => own.Price)))
        );

    public static Cell CellOf(Family family, double value) =>
        family.IsCondition && !double.IsNaN(value) ? Cell.Of(value != 0)
        : family.Kind == FamilyKind.Parameter || (family.IsWhole && double.IsInteger(value)) ? Cell.Exact(value)
        : Cell.Of(value, family.Kind == FamilyKind.Objective || family.Held is not null ? Digits.Objective : Digits.Usual);

    /// <summary>Each value of some families, by its name.</summary>
    public IEnumerable<(string Name, Cell Value)> Cells(IEnumerable<Family> families) =>
        families.SelectMany(family => solution[family].Select((value, i) => (Extent.NameOf(family, i), CellOf(family, value))));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        WriteMembers(json);
        json.WriteEndObject();
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("model", Shape.Name);
        json.WriteString("status", SolutionCells.NameOf(solution.Status));
        if (!solution.IsOptimal)
            json.WriteString("reason", solution.Reason);
        if (!double.IsNaN(solution.OpenBound))
            json.WriteBoolean("stoppedAtLimit", true);
        json.Write("objective", solution.Objective);
        json.Write("decisions", Cells(Shape.Declared(FamilyKind.Decision)));
        json.Write("outputs", Cells(Shape.Declared(FamilyKind.Output)));
        json.Write("active", Limits.Select(limit => limit.Name));
        json.WriteObjects(
            "limits",
            Limits,
            limit =>
            {
                json.WriteString("name", limit.Name);
                json.WriteString("kind", "constraint");
                json.Write("shadowPrice", limit.Price);
            }
        );
        foreach (var appendix in appendices)
            appendix.Write(json);
    }

    public void Render(Renderer page)
    {
        page.Heading(Shape.Name, SolutionCells.NameOf(solution.Status), solution.IsOptimal ? Tone.Good : Tone.Bad);
        if (solution.IsOptimal)
            RenderOptimum(page);
        else
            page.Paragraph($"There is no optimum: {solution.Reason}.");
        foreach (var appendix in appendices)
            appendix.Render(page);
    }

    /// <summary>The one table that a spreadsheet gets.</summary>
    public MemberGrid Everything() =>
        Table(
            [.. Results.Append(Shape.Objective).OrderBy(own => own.Slots.Length == 0).Select(own => (own, (int?)null))],
            withOutcome: true
        );

    /// <summary>One table of some families, each with its decimal places if it has any. A single value stands in every row.</summary>
    public MemberGrid Table(IReadOnlyList<(Family Family, int? Places)> families, bool withOutcome)
    {
        List<(Cell, Cell)> outcome =
        [
            ("status", SolutionCells.StatusOf(solution.Status)),
            .. solution
                .Binding.Where(own => own.Constraint.Slots.Length == 0)
                .GroupBy(own => own.Constraint.Name, (name, same) => ((Cell)$"{name} price", Cell.Of(same.Sum(own => own.Price)))),
            .. solution.IsOptimal ? [] : new[] { ((Cell)"reason", (Cell)solution.Reason) },
        ];
        return new(solution, families, withOutcome ? outcome : []);
    }

    /// <summary>The results that have a value for each member, and the shadow prices.</summary>
    public void RenderMembers(Renderer page)
    {
        RenderTables(page, Results);
        if (Limits.Take(MostShown + 1).ToList() is not [_, ..] limits)
            return;
        page.Paragraph(
            $"Active constraints, with the change in {Shape.Objective} for each unit that one is loosened, or an equation's right "
                + $"side raised:"
        );
        page.Table(["active", "shadow price"], limits.Take(MostShown).Select(Cell[] (limit) => [limit.Name, limit.Price]));
        if (limits.Count > MostShown)
            page.Paragraph($"These are the first {MostShown}. JSON has them all.");
    }

    /// <summary>A table for each list of sets that any of some families runs over.</summary>
    public void RenderTables(Renderer page, IEnumerable<Family> families)
    {
        foreach (var same in families.Where(own => own.Slots.Length > 0).GroupBy(MemberGrid.SetsOf))
            Table([.. same.Select(own => (own, (int?)null))], withOutcome: false).Render(page, MostShown);
    }

    private void RenderOptimum(Renderer page)
    {
        page.Values(
            Singles(FamilyKind.Decision),
            [Named(Shape.Objective) with { Value = Named(Shape.Objective).Value with { Tone = Tone.Strong } }],
            Singles(FamilyKind.Output)
        );
        RenderMembers(page);

        IReadOnlyList<NamedValue> Singles(FamilyKind kind) => [.. Shape.Declared(kind).Where(own => own.Slots.Length == 0).Select(Named)];

        NamedValue Named(Family family) =>
            new(family.Name, CellOf(family, solution[family][0]) is { IsMissing: false } cell ? cell : "no value", family.Description);
    }
}
