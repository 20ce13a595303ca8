using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A formula with a word before it, such as "maximize", and a description after it.</summary>
internal sealed record StatedFormula(string Lead, string Formula, string Description);

/// <summary>The model as its author wrote it, in HTML.</summary>
internal sealed class ModelSummary(Subject subject)
{
    private readonly Declarations _declarations = subject.Declarations;

    public HtmlTable Parameters =>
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

    public HtmlTable Decisions =>
        new(
            ["Decision", "Range", "Meaning"],
            [
                .. subject.Model.Decisions.Select(decision =>
                    (string[])[Html.Name(decision.Name), RangeOf(decision), Html.Text(decision.Description)]
                ),
            ],
            []
        );

    public IReadOnlyList<string> Assumptions =>
        [.. _declarations.Assumptions.Select(assumption => Html.Inline(assumption.Condition, _declarations))];

    /// <summary>The formulas in the order declared, then the constraints.</summary>
    public IReadOnlyList<StatedFormula> Formulas =>
        [
            .. _declarations
                .All.DistinctBy(declaration => declaration.Statement, ReferenceEqualityComparer.Instance)
                .Select(declaration => (declaration, Pieces: Html.TypesetterFor(_declarations).Of(declaration.Statement)))
                .Where(stated => stated.Pieces.Count > 0)
                .Select(stated => new StatedFormula(
                    Lead(stated.declaration),
                    Html.Display(stated.Pieces),
                    Html.Text(stated.declaration.Description)
                )),
            .. Inherited(),
            .. _declarations.Constraints.Select(constraint => new StatedFormula(
                subject.Restrictions.Relaxed.Contains(constraint.Name.Name) ? "relaxed" : "subject to",
                Html.Display([Html.TypesetterFor(_declarations).Of(constraint.Condition)]),
                Html.Code(constraint.Name.Name) + " " + Html.Text(constraint.Description)
            )),
        ];

    private static string Number(double value) => Html.Value(Cell.Exact(Digits.Rounded(value, Digits.Objective)));

    private string Lead(Declaration declaration) =>
        declaration.Name == subject.Model.Objective.Name ? SolutionCells.Sense(subject.Model.Objective.Maximize) : "";

    private string RangeOf(Decision decision) =>
        (decision.IsInteger ? "whole, " : "")
        + (
            ((DecisionSyntax)_declarations.Find(decision.Name)!.Statement).Range is { } range
                ? Html.Inline(Html.TypesetterFor(_declarations).Range(range).Markup)
                : "any"
        );

    /// <summary>The formulas of a base model that the variant's own refer to.</summary>
    private IEnumerable<StatedFormula> Inherited() =>
        from name in _declarations
            .All.SelectMany(declaration => declaration.Formula?.Descendants() ?? [])
            .OfType<NameSyntax>()
            .DistinctBy(name => (name.Model, name.Name))
        let formula = _declarations.Lineage.Skip(1).FirstOrDefault(model => model.Name == name.Model)?.Find(name.Name)?.Formula
        where formula is not null
        select new StatedFormula(
            "",
            Html.Display(Html.TypesetterFor(_declarations).Of(new DefinitionSyntax(name.Location, name, [], formula))),
            $"as in {Html.Text(name.Model)}"
        );
}
