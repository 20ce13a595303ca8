using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>LaTeX that needs only amsmath.</summary>
internal sealed class LatexNotation : Notation
{
    public override string Negation => "-";
    public override string ThinSpace => @"\,";
    public override string WideSpace => @"\quad{}";

    public override string Identifier(string name) =>
        name.Length == 1 && char.IsAsciiLetter(name[0]) ? name
        : name.Length == 1 && Names.Plain(name) is var spelt && spelt != name ? $@"\{(spelt is "epsilon" ? "varepsilon" : spelt)} "
        : name.All(char.IsAsciiLetterOrDigit) ? $@"\mathit{{{name}}}"
        : $@"\textit{{{Escape(name)}}}";

    public override string Function(string name) =>
        name is "ln" or "exp" or "min" or "max" or "lim" or "sin" or "cos" or "tan" or "arctan" or "sinh" or "cosh" or "tanh"
            ? $@"\{name} "
            : $@"\mathrm{{{name}}}";

    public override string Number(string digits) => digits;

    public override string Sign(char sign) =>
        sign switch
        {
            '−' => " - ",
            '+' or '=' or '<' or '>' => $" {sign} ",
            '≤' => @" \le ",
            '≥' => @" \ge ",
            '≠' => @" \ne ",
            '≈' => @" \approx ",
            '∼' => @" \sim ",
            '∈' => @" \in ",
            '→' => @" \to ",
            '∣' => @" \mid ",
            '∏' => @"\prod",
            '·' => @" \cdot ",
            '∂' => @"\partial ",
            '∞' => @"\infty ",
            '∫' => @"\int",
            '∑' => @"\sum",
            '⌊' => @"\lfloor ",
            '⌋' => @"\rfloor ",
            '⌈' => @"\lceil ",
            '⌉' => @"\rceil ",
            '′' => "'",
            '{' or '}' => @"\" + sign,
            ' ' => ".",
            _ => sign.ToString(),
        };

    public override string Words(string text) => $@"\text{{{Escape(text)}}}";

    public override string Row(IEnumerable<string> parts) => string.Concat(parts);

    public override string Fraction(string above, string below) => $@"\frac{{{above.Trim()}}}{{{below.Trim()}}}";

    public override string Binomial(string above, string below) => $@"\binom{{{above.Trim()}}}{{{below.Trim()}}}";

    // A second superscript on one nucleus is an error, and a second subscript too.
    public override string Scripts(string nucleus, string? lower, string? upper) =>
        (nucleus.EndsWith('}') && nucleus.Contains(lower is null ? '^' : '_') ? $"{{{nucleus}}}" : nucleus.TrimEnd())
        + (lower is null ? "" : $"_{{{lower.Trim()}}}")
        + (upper is null ? "" : $"^{{{upper.Trim()}}}");

    public override string SquareRoot(string radicand) => $@"\sqrt{{{radicand.Trim()}}}";

    public override string Fence(char open, string inner, char close, bool isTall) =>
        isTall || open == ' ' || close == ' '
            ? $@"\left{Sign(open)}{inner.TrimEnd()}\right{Sign(close)}"
            : Sign(open) + inner.TrimEnd() + Sign(close);

    public override string LooseBracket(char bracket) => (bracket is '(' or '[' ? @"\biggl" : @"\biggr") + bracket;

    public override string Table(IEnumerable<IReadOnlyList<string>> rows) =>
        @"\begin{array}{@{}ll@{}}"
        + string.Join(@" \\[2ex] ", rows.Select(row => string.Join(" & ", row.Select(cell => @"\displaystyle " + cell))))
        + @"\end{array}";

    // A member's name may hold anything.
    private static string Escape(string text) => Escapes.Latex(text);
}
