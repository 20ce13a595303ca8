using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A formula with a word before it, such as "maximize", and a description after it.</summary>
internal sealed record StatedFormula(string Lead, string Formula, string Description) : IPagePart;

/// <summary>The model as its author wrote it, in HTML.</summary>
internal sealed class ModelSummary(Declarations model, HtmlTable parameters, IReadOnlyCollection<string> relaxed) : IPagePart
{
    public HtmlTable Parameters => parameters;

    public HtmlTable Decisions =>
        new(
            ["Decision", "Range", "Meaning"],
            [
                .. from decision in model.All
                let syntax = decision.Statement as DecisionSyntax
                where syntax is not null
                select (string[])
                    [Html.Inline(Typesetter.Declared(syntax.Name, syntax.Over), model), RangeOf(syntax), Html.Text(decision.Description)],
            ],
            []
        );

    public IReadOnlyList<string> Assumptions =>
        [.. model.Assumptions.Select(own => Html.Inline(Html.Typesetter.Row(Pieces(own.Condition, own.Over)).Markup))];

    /// <summary>The formulas in the order declared, then the constraints.</summary>
    public IReadOnlyList<StatedFormula> Formulas =>
        [
            .. model
                .All.DistinctBy(declaration => declaration.Statement, ReferenceEqualityComparer.Instance)
                .Select(declaration => (declaration, Pieces: Html.TypesetterFor(model).Of(declaration.Statement)))
                .Where(stated => stated.Pieces.Count > 0)
                .Select(stated => new StatedFormula(
                    Lead(stated.declaration),
                    Html.Display(stated.Pieces),
                    Html.Text(stated.declaration.Description)
                )),
            .. Inherited(),
            .. model.Constraints.Select(constraint => new StatedFormula(
                relaxed.Contains(constraint.Name.Name) ? "relaxed" : "subject to",
                Html.Display(Pieces(constraint.Condition, constraint.Over)),
                Html.Code(constraint.Name.Name) + " " + Html.Text(constraint.Description)
            )),
        ];

    private string Lead(Declaration declaration) =>
        declaration.Name == model.Objective!.Name.Name ? SolutionCells.Sense(model.Objective.Maximize) : "";

    private List<Box> Pieces(ExpressionSyntax condition, IndexingSyntax over) =>
        [Html.TypesetterFor(model).Of(condition), .. Html.TypesetterFor(model).For(over)];

    private string RangeOf(DecisionSyntax decision) =>
        (decision.IsInteger ? "whole, " : "")
        + (decision.Range is { } range ? Html.Inline(Html.TypesetterFor(model).Range(range).Markup) : "any");

    /// <summary>The formulas of a base model that the variant's own refer to.</summary>
    private IEnumerable<StatedFormula> Inherited() =>
        from name in model
            .All.SelectMany(declaration => declaration.Formula?.Descendants() ?? [])
            .OfType<NameSyntax>()
            .DistinctBy(name => (name.Model, name.Name))
        let formula = model.Lineage.Skip(1).FirstOrDefault(own => own.Name == name.Model)?.Find(name.Family)?.Formula
        where formula is not null
        select new StatedFormula(
            "",
            Html.Display(Html.TypesetterFor(model).Of(new DefinitionSyntax(name.Location, name, [], formula))),
            $"as in {Html.Text(name.Model)}"
        );
}
