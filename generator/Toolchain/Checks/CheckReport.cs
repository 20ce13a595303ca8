using ImperfectEpq.Checking;
using ImperfectEpq.Reporting;

namespace ImperfectEpq;

/// <summary>What came of a file's <c>check</c> sections.</summary>
public sealed class CheckReport
{
    private readonly IReadOnlyList<SectionResult> _sections;

    internal CheckReport(IReadOnlyList<SectionResult> sections, IReadOnlyList<ModelDiagnostic> diagnostics)
    {
        (_sections, Diagnostics) = (sections, diagnostics);
        Items = [.. sections.SelectMany(section => section.Results.Select(result => new CheckItem(section.Model, result)))];
        Remarks = [.. new CheckView(sections, inFull: false).Remarks];
    }

    /// <summary>Whether there are no errors, and everything holds or has an erratum that does.</summary>
    public bool Passed => Diagnostics.Count == 0 && _sections.All(section => section.Passed);

    /// <summary>One for each claim, printed number and note, in the file's order.</summary>
    public IReadOnlyList<CheckItem> Items { get; }

    /// <summary>The errors. With any, some items may be missing.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics { get; }

    /// <summary>Errata that mark nothing, which fail the check, and parts of tables that were not compared, which do not.</summary>
    public IReadOnlyList<string> Remarks { get; }

    /// <summary>Whether it passed, then each error and each failure with its evidence. It suits the message of a test.</summary>
    public override string ToString()
    {
        var failures = _sections
            .SelectMany(section => Finding.Of(section, inFull: false))
            .Where(finding => finding.Standing == Standing.Fails)
            .SelectMany(finding =>
                finding.Facts.Select(fact => $"  {fact.Label}: {fact.Text}").Prepend($"{finding.Label}: {finding.Outcome}")
            );
        return string.Join('\n', [Passed ? "passed" : "failed", .. Diagnostics.Select(error => error.ToString()), .. failures]);
    }
}
