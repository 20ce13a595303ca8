using System.Net;

namespace ImperfectEpq.Reporting;

/// <summary>MathML Core, which browsers typeset without a script. Each method gives exactly one element.</summary>
internal sealed class MathMLNotation : Notation
{
    public override string Negation => """<mo form="prefix" lspace="0" rspace="0">−</mo>""";
    public override string ThinSpace => """<mspace width="0.17em"/>""";
    public override string WideSpace => """<mspace width="1em"/>""";

    public override string Identifier(string name) =>
        name.Length == 1 ? $"<mi>{WebUtility.HtmlEncode(name)}</mi>" : $"""<mi class="word">{WebUtility.HtmlEncode(name)}</mi>""";

    public override string Function(string name) => $"""<mi mathvariant="normal">{name}</mi>""";

    public override string Number(string digits) => $"<mn>{digits}</mn>";

    public override string Sign(char sign) =>
        sign switch
        {
            '∂' or '∞' => Function(sign.ToString()),
            '+' or '−' or '=' or '≈' => $"""<mo form="infix">{sign}</mo>""",
            '/' or '′' or '!' => $"""<mo lspace="0" rspace="0">{sign}</mo>""",
            _ => $"<mo>{(sign == '<' ? "&lt;" : sign == '>' ? "&gt;" : sign)}</mo>",
        };

    public override string Words(string text) => $"<mtext>{WebUtility.HtmlEncode(text).Replace(' ', '\u00A0')}</mtext>";

    public override string Row(IEnumerable<string> parts) =>
        parts.ToList() is var all && all.Count == 1 ? all[0] : $"<mrow>{string.Concat(all)}</mrow>";

    public override string Fraction(string above, string below) => $"<mfrac>{above}{below}</mfrac>";

    public override string Binomial(string above, string below) =>
        Fence('(', $"""<mfrac linethickness="0">{above}{below}</mfrac>""", ')', isTall: true);

    public override string Scripts(string nucleus, string? lower, string? upper)
    {
        var tag =
            lower is null ? "msup"
            : upper is null ? "msub"
            : "msubsup";
        return $"<{tag}>{nucleus}{lower}{upper}</{tag}>";
    }

    public override string SquareRoot(string radicand) => $"<msqrt>{radicand}</msqrt>";

    public override string Fence(char open, string inner, char close, bool isTall) =>
        $"<mrow>{Bracket(open, isTall)}{inner}{Bracket(close, isTall)}</mrow>";

    public override string LooseBracket(char bracket) => $"""<mo minsize="2.2em" lspace="0" rspace="0">{bracket}</mo>""";

    public override string Table(IEnumerable<IReadOnlyList<string>> rows) =>
        """<mtable displaystyle="true">"""
        + string.Concat(rows.Select(row => $"<mtr>{string.Concat(row.Select(cell => $"<mtd>{cell}</mtd>"))}</mtr>"))
        + "</mtable>";

    private static string Bracket(char bracket, bool isTall) =>
        bracket == ' ' ? "" : $"""<mo stretchy="{(isTall ? "true" : "false")}" lspace="0" rspace="0">{bracket}</mo>""";
}
