namespace ImperfectEpq;

/// <summary>How a result is written.</summary>
public enum OutputFormat
{
    /// <summary>Aligned columns for people, with numbers rounded.</summary>
    Text = 0,

    /// <summary>JSON at full precision, with null for a number that does not exist.</summary>
    Json = 1,

    /// <summary>One table at full precision.</summary>
    Csv = 2,

    /// <summary>Markdown, with formulas in math blocks.</summary>
    Markdown = 3,

    /// <summary>A LaTeX fragment. A derivation needs amsmath, and the rest no package.</summary>
    Latex = 4,

    /// <summary>An Excel workbook of solutions or sensitivities, with the settings on a second sheet. It can only go to a file.</summary>
    Xlsx = 5,
}
