using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>What an editor shows of a name.</summary>
internal static class Cards
{
    private const int LongestStatement = 1000;

    public static ModelSymbol Of(Target target, TextSpan span, TextSpan? extent = null) =>
        new(target.Name, target.Kind, span)
        {
            Statement = StatementOf(target) is { Length: > LongestStatement } text
                ? text[..LongestStatement] + " ..."
                : StatementOf(target),
            Description = target.Description,
            Extent = extent ?? span,
        };

    public static ModelSymbol InFull(Occurrence use)
    {
        var card = Of(use.Target!, use.Span);
        var model = use.Section.Declarations.Lineage.FirstOrDefault(own => own.Find(use.Name)?.Location == use.Target!.Location);
        card.Derived = model is null ? null : DerivedFormula.Of(model, model.Find(use.Name)!);
        return card;
    }

    private static string? StatementOf(Target target) =>
        target switch
        {
            { IsBuiltIn: true } => Words.FormOf(target.Name),
            { Model: { } model } => $"{(model.IsPrivate ? "private " : "")}model {model.Name.Name}"
                + (model.Base is null ? "" : $" extends {model.Base.Name}"),
            { Statement: { } statement } => KeywordOf(statement) + TokenReader.OneLine(statement.Location) + SharedRange(statement),
            { Set: { } set } => $"{target.Name} in {set}",
            _ => null,
        };

    private static string KeywordOf(StatementSyntax statement) =>
        statement switch
        {
            ParameterSyntax => "param ",
            DecisionSyntax => "decide ",
            RandomSyntax => "random ",
            OdeSyntax => "ode ",
            SolveSyntax => "solve ",
            ObjectiveSyntax objective => objective.Maximize ? "maximize " : "minimize ",
            RequireSyntax => "require ",
            OutputSyntax => "output ",
            BaselineSyntax => "baseline ",
            PlotSyntax => "plot ",
            SetSyntax => "set ",
            _ => "",
        };

    // In "decide a, b in [0, 1]" the range of a stands after b.
    private static string SharedRange(StatementSyntax statement) =>
        statement is DecisionSyntax { Range: { } range } decision && !decision.Location.Contains(range.Location)
            ? $"{(decision.IsInteger ? " integer" : "")} in {TokenReader.OneLine(range.Location)}"
            : "";
}
