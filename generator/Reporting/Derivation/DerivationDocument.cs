using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A derivation as a LaTeX fragment, or as Markdown with the same formulas in math blocks.</summary>
internal static class DerivationDocument
{
    // Letters that fit beside a left side and an equation number, on the 345 points of the article class.
    private const int LineWidth = 50;

    public static string Latex(Derivation derivation)
    {
        var text = new StringBuilder($"% The derivation of {UserText.Escape(derivation.Model)}. It needs \\usepackage{{amsmath}}.\n");
        foreach (var section in derivation.Sections)
        {
            text.Append("\n\\subsection*{" + section.Title + "}\n");
            if (section.Lines.Count > 0)
                text.Append("{\\allowdisplaybreaks\n\\begin{align}\n" + Rows(derivation, section, @" \notag") + "\n\\end{align}}%\n");
            foreach (var note in section.Notes)
                text.Append(Prose(derivation, note, Escapes.Latex, formula => $"${formula}$") + "\n");
        }

        return text.ToString();
    }

    public static string Markdown(Derivation derivation)
    {
        var text = new StringBuilder($"# Derivation of {Escapes.Markdown(derivation.Model)}\n");
        foreach (var section in derivation.Sections)
        {
            text.Append("\n## " + section.Title + "\n");
            if (section.Lines.Count > 0)
                text.Append("\n```math\n\\begin{aligned}\n" + Rows(derivation, section, "") + "\n\\end{aligned}\n```\n");
            foreach (var note in section.Notes)
                text.Append("\n" + Prose(derivation, note, Escapes.Markdown, formula => $"$`{formula}`$") + "\n");
        }

        return text.ToString();
    }

    private static Typesetter TypesetterFor(Derivation derivation) =>
        new(new LatexNotation(), LineWidth) { Model = derivation.Declarations };

    private static string Prose(Derivation derivation, string note, Func<string, string> escape, Func<string, string> inline) =>
        TypesetterFor(derivation).Prose(note, escape, formula => inline(formula.Trim()));

    private static string Rows(Derivation derivation, DerivationSection section, string unnumbered)
    {
        var typesetter = TypesetterFor(derivation);
        return string.Join(
            " \\\\\n",
            section
                .Lines.Select(typesetter.Of)
                .Select(line =>
                    line.Left.Markup.Trim()
                    + " &"
                    + string.Join(unnumbered + " \\\\\n  &\\quad{}", typesetter.Lines(line.Right).Select(row => row.Markup.TrimEnd()))
                )
        );
    }
}
