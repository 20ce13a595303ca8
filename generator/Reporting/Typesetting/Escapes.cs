using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Users' text in a form that stays text in a document.</summary>
internal static class Escapes
{
    private const string SpecialInMarkdown = @"\`*_[]<>|~&$#";

    public static string Markdown(string text) =>
        string.Concat(UserText.Escape(text).Select(c => SpecialInMarkdown.Contains(c) ? $@"\{c}" : $"{c}"));

    public static string Latex(string text) =>
        string.Concat(
            UserText
                .Escape(text)
                .Select(c =>
                    c switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
                        '\\' => @"\textbackslash{}",
                        '~' => @"\textasciitilde{}",
                        '^' => @"\textasciicircum{}",
                        '<' => @"\textless{}",
                        '>' => @"\textgreater{}",
                        '|' => @"\textbar{}",

                        // At the start of a row, these would be read as part of the line break before it.
                        '[' or '*' => $"{{{c}}}",

                        // pdfLaTeX stops at a Greek letter or a sign of mathematics in text.
                        '−' or '≤' or '≥' or '≠' or '≈' or '∞' => $"${new LatexNotation().Sign(c).Trim()}$",
                        >= 'Α' and <= 'ω' when Names.Plain($"{c}") is var name => name.Length == 1 ? name : $@"$\{name}$",
                        _ => $"{c}",
                    }
                )
        );
}
