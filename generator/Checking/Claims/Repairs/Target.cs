using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A formula to edit: one of the claim's, or that of a definition which it uses.</summary>
/// <param name="Index">Which of the claim's formulas it is, or is used by.</param>
/// <param name="Definition">The definition, if it is one.</param>
/// <param name="Formula">The formula, as the whole of its own source.</param>
internal sealed record Target(int Index, DefinitionSyntax? Definition, ExpressionSyntax Formula)
{
    /// <summary>Whether the calculus in it, and around it, can be sampled.</summary>
    public bool IsSampled { get; init; }

    /// <summary>Whether the claim uses it inside calculus.</summary>
    public bool IsInCalculus { get; init; }

    /// <summary>What could stand in a hole.</summary>
    public IReadOnlyList<ExpressionSyntax> Vocabulary { get; init; } = [];

    public string Text => Formula.Location.File.Text;

    public static ExpressionSyntax? Parse(string text)
    {
        Work.Spend(text.Length / 4);
        return Parser.ParseExpression(new("repair", text), new());
    }

    public Edits Edits() =>
        new(
            Formula,
            IsSampled ? Reach.IntoCalculus
                : IsInCalculus ? Reach.Nowhere
                : Reach.OutsideCalculus
        );
}

/// <summary>A target after an edit, or after two.</summary>
internal sealed record Change(Target Target, ExpressionSyntax Formula, string Description)
{
    public string Text => Formula.Location.File.Text;
}
