using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Reporting;

/// <summary>Gathers the parts of a report as HTML, and hands them to the page's template.</summary>
internal sealed class ReportPage(Subject subject, AuditSummary? audit, ShownSections shown)
{
    private const int ElasticityDigits = 4;

    private int _figures;

    private Solution Solution => subject.Solution;

    public string Render()
    {
        var model = subject.Model;
        var effects = shown.Sensitivity && Solution.IsOptimal ? Sensitivity.Of(subject.Solver, Solution, subject.Restrictions) : [];
        return Templates.Render(
            "Report",
            new PageContent
            {
                Shown = shown,
                Name = Html.Text(model.Name),
                Description = Html.Text(model.Description),
                Base = Html.Text(subject.Declarations.Lineage.FirstOrDefault(other => other.Name != model.Name)?.Name),
                IsOptimal = Solution.IsOptimal,
                Status = SolutionCells.NameOf(Solution.Status),
                Reason = Html.Text(Solution.Reason),
                Conditions = Conditions().ToList(),
                Headline = Headline(),
                Outputs = new HtmlTable(
                    ["Output", "Value", "Meaning"],
                    [
                        .. model.Outputs.Select(
                            (output, i) => Row(output.Name, SolutionCells.CellOf(output, Solution.Outputs[i]), output.Description)
                        ),
                    ],
                    [1]
                ),
                Active = SolutionCells.Active(model, Solution).Select(Html.Code).ToList(),
                StoppedAtLimit = Solution.Report.StoppedAtLimit,
                Charts = Drawn(shown.Optimum ? new ObjectiveCharts(subject).All() : []),
                Audit = audit,
                SensitivityCharts = Drawn(new SensitivityCharts(subject, effects).All()),
                Elasticities = Elasticities(effects),
                Model = new ModelSummary(subject.Declarations, Parameters(), subject.Restrictions.Relaxed),
                Derivation = shown.Derivation ? Typeset(Deriver.Derive(model)) : [],
            }
        );
    }

    public static string[] Row(string name, Cell value, string? description) =>
        [Html.Name(name), Html.Value(value), Html.Text(description)];

    public static List<TypesetSection> Typeset(Derivation derivation) =>
        [.. derivation.Sections.Select(section => Typeset(section, Html.TypesetterFor(derivation.Declarations)))];

    private static TypesetSection Typeset(DerivationSection section, Typesetter typesetter) =>
        new(
            section.Title,
            [
                .. section
                    .Lines.Select(typesetter.Of)
                    .Select(line => Html.Display([typesetter.Row(line.Left, line.Right[0]), .. line.Right.Skip(1)])),
            ],
            [.. section.Notes.Select(note => typesetter.Prose(note, Html.Text, Html.Inline))]
        );

    private static string Number(double value) => Html.Value(Cell.Exact(Digits.Rounded(value, Digits.Objective)));

    private HtmlTable Parameters() =>
        new(
            ["Parameter", "Value", "Meaning"],
            [
                .. subject
                    .Model.Parameters.Zip(subject.Solution.Parameters, subject.Solver.Defaults())
                    .Select(row =>
                        (string[])
                            [
                                Html.Name(row.First.Name),
                                row.Second == row.Third ? Number(row.Second) : $"<b>{Number(row.Second)}</b>",
                                Html.Text(row.First.Description) + (row.Second == row.Third ? "" : $" (default {Number(row.Third)})"),
                            ]
                    ),
            ],
            [1]
        );

    private List<string[]> Headline() =>
        [
            Row(subject.Model.Objective.Name, Cell.Of(Solution.Objective, Digits.Objective), subject.Model.Objective.Description),
            .. subject.Model.Decisions.Select(
                (decision, i) => Row(decision.Name, SolutionCells.CellOf(decision, Solution.Decisions[i]), decision.Description)
            ),
        ];

    /// <summary>How this solve differs from the model's defaults.</summary>
    private IEnumerable<string> Conditions() =>
        subject
            .Model.Parameters.Zip(Solution.Parameters, subject.Solver.Defaults())
            .Where(row => row.Second != row.Third)
            .Select(row => $"{Html.Name(row.First.Name)} = {Html.Value(Cell.Exact(row.Second))}")
            .Concat(subject.Restrictions.Fixed.Select(held => $"{Html.Name(held.Key)} held at {Html.Value(Cell.Exact(held.Value))}"))
            .Concat(subject.Restrictions.Grids.Select(grid => $"{Html.Name(grid.Key)} on a grid"))
            .Concat(subject.Restrictions.Relaxed.Select(name => $"{Html.Code(name)} relaxed"))
            .Concat(subject.Added.Select(constraint => Html.Inline(constraint.Condition, subject.Model.Declarations)));

    private List<DrawnFigure> Drawn(IEnumerable<Figure> figures) =>
        [.. figures.Select(figure => new DrawnFigure(++_figures, figure.Chart.Svg(_figures), figure.Caption))];

    private HtmlTable Elasticities(IReadOnlyList<ParameterEffect> effects) =>
        new(
            [
                "Parameter",
                Html.Name(subject.Model.Objective.Name),
                .. subject.Model.Decisions.Select(decision => Html.Name(decision.Name)),
                "Note",
            ],
            [
                .. effects.Select(effect =>
                    (string[])
                        [
                            Html.Name(effect.Name),
                            .. effect
                                .Decisions.Prepend(effect.Objective)
                                .Select(response => Html.Value(Cell.Of(response.Elasticity, ElasticityDigits))),
                            Html.Text(effect.Note),
                        ]
                ),
            ],
            [.. Enumerable.Range(1, 1 + subject.Model.Decisions.Count)]
        );
}
