using System.Net;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A table whose headers and cells are HTML. The columns listed hold numbers.</summary>
internal sealed record HtmlTable(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows, IReadOnlyList<int> Numeric)
    : IPagePart;

/// <summary>Makes the pieces of a page. Every string that reaches the template has come through here, so users' text stays text.</summary>
internal static class Html
{
    // The letters that fit across the page.
    private const int LineWidth = 84;

    public static Typesetter Typesetter => new(new MathMLNotation(), LineWidth);

    public static string Text(string? text) => WebUtility.HtmlEncode(UserText.Escape(text ?? ""));

    public static string Code(string text) => $"<code>{Text(text)}</code>";

    public static string Value(Cell cell) =>
        cell.IsMissing ? "none"
        : cell.Kind == CellKind.Number ? cell.Shown.Replace('-', '−')
        : Text(cell.Shown);

    public static Typesetter TypesetterFor(Declarations model) => new(new MathMLNotation(), LineWidth) { Model = model };

    public static string Name(string name) => Inline(Typesetter.Name(name).Markup);

    public static string Inline(string markup) => $"<math>{markup}</math>";

    public static string Inline(ExpressionSyntax formula, Declarations model) => Inline(TypesetterFor(model).Of(formula).Markup);

    /// <summary>Browsers do not break a formula, so each piece is one of its own and they wrap as words do.</summary>
    public static string Display(IEnumerable<Box> pieces) =>
        """<div class="formula">"""
        + string.Join("<wbr/>", pieces.Select(piece => $"""<math displaystyle="true">{piece.Markup}</math>"""))
        + "</div>";

    /// <summary>A clause as a sentence.</summary>
    public static string Sentence(string clause) => Text(clause.EndsWith('.') ? clause : clause + ".");
}
