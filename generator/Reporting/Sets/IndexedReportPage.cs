using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Gathers the report on a model with sets. It has tables of members where other reports have charts.</summary>
internal sealed class IndexedReportPage(
    IndexedModel model,
    IndexedSolution solution,
    IndexedRestrictions restrictions,
    AuditSummary? audit,
    ShownSections shown
)
{
    private readonly IndexedSolutionView _view = new(solution);

    /// <summary>The constraints of <c>--when</c>.</summary>
    public IReadOnlyList<RequireSyntax> Added { get; init; } = [];

    private Valuation Values => solution.Values;
    private IndexedShape Shape => Values.Shape;

    public string Render()
    {
        var (source, plan, data) = (model.Source, new HtmlBlocks(), new HtmlBlocks());
        if (solution.IsOptimal)
            _view.RenderMembers(plan);
        _view.RenderTables(data, Shape.Declared(FamilyKind.Parameter));
        var relaxed = restrictions.Relaxed.Where(own => own.Members.Length == 0).Select(own => own.Name);
        return Templates.Render(
            "Report",
            new PageContent
            {
                Shown = shown,
                Name = Html.Text(source.Name),
                Description = Html.Text(Shape.Description),
                Base = Html.Text(source.Lineage.FirstOrDefault(other => other.Name != source.Name)?.Name),
                IsOptimal = solution.IsOptimal,
                Status = SolutionCells.NameOf(solution.Status),
                Reason = Html.Text(solution.Reason),
                Conditions = Conditions().ToList(),
                Headline = Singles(FamilyKind.Objective).Concat(Singles(FamilyKind.Decision)).ToList(),
                Outputs = new HtmlTable(["Output", "Value", "Meaning"], [.. Singles(FamilyKind.Output)], [1]),
                Plan = plan.All,
                StoppedAtLimit = !double.IsNaN(solution.OpenBound),
                Audit = audit,
                Model = new ModelSummary(source, Parameters(), [.. relaxed]),
                Members = data.All,
                Derivation = shown.Derivation ? ReportPage.Typeset(IndexedDeriver.Derive(model)) : [],
            }
        );
    }

    private static string Label(string family, string[] members) =>
        Html.Name(members.Length == 0 ? family : $"{family}[{string.Join(",", members)}]");

    private static string Shown(Given given) => given.Values is [var only] ? Html.Value(Cell.Exact(only)) : "the values given";

    private IEnumerable<string[]> Singles(FamilyKind kind) =>
        Shape
            .Declared(kind)
            .Where(own => own.Slots.Length == 0)
            .Select(own => ReportPage.Row(own.Name, IndexedSolutionView.CellOf(own, solution[own][0]), own.Description));

    private HtmlTable Parameters() =>
        new(
            ["Parameter", "Value", "Meaning"],
            [
                .. Shape
                    .Declared(FamilyKind.Set)
                    .Select(set => new[] { Html.Text(set.Name), $"{Values.Extent[set].Count} members", Html.Text(set.Description) }),
                .. Shape
                    .Declared(FamilyKind.Parameter)
                    .Select(own =>
                        ReportPage.Row(
                            own.Name,
                            own.Slots.Length == 0 ? Cell.Exact(Values[own][0]) : $"by {string.Join(" and ", own.Slots.Select(s => s.Set))}",
                            own.Description
                        )
                    ),
            ],
            [1]
        );

    /// <summary>How this solve differs from the model's defaults.</summary>
    private IEnumerable<string> Conditions() =>
        [
            .. Values.Data.Settings.Select(own => $"{Label(own.Family.Name, own.Members)} = {Shown(own)}"),
            .. restrictions
                .Fixed.Take(IndexedSolutionView.MostShown)
                .Select(own => $"{Label(own.Family.Name, own.Members)} held at {Shown(own)}"),
            .. restrictions.Grids.Select(own => $"{Label(own.Family.Name, own.Members)} on a grid"),
            .. restrictions.Relaxed.Take(IndexedSolutionView.MostShown).Select(own => $"{Label(own.Name, own.Members)} relaxed"),
            .. Added.Select(own => Html.Inline(own.Condition, model.Source)),
        ];
}
