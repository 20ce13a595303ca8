using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Reporting;

/// <summary>Verdicts for people: a screen for each paper, which is a file, with its faults first.</summary>
internal sealed class CheckSummary(Renderer page, bool inFull)
{
    private const int MostFaultsInFull = 5;
    private const int MostLines = 14;
    private const int LongestLine = 80;

    public void Render(IReadOnlyList<SectionResult> sections)
    {
        var papers = sections
            .GroupBy(section => section.Location.File.Path)
            .OrderBy(paper => paper.All(section => section.Passed))
            .ToList();
        foreach (var paper in papers)
            RenderPaper(paper.Key, [.. paper]);
        if (papers.Count > 1)
            page.Facts(Words.Count(papers.Count, "file"), Outcome(sections), Tallies(sections));
    }

    private static Cell Outcome(IReadOnlyList<SectionResult> sections) =>
        sections.All(section => section.Passed) ? (Cell)"passed" with { Tone = Tone.Good } : (Cell)"failed" with { Tone = Tone.Bad };

    /// <summary>What the titles of a file's sections start with: "Tai" for "Tai: one plant" and "Tai: several plants".</summary>
    private static string Title(List<SectionResult> sections)
    {
        var titles = sections.ConvertAll(section => section.Title ?? section.Model);
        var shared = Enumerable
            .Range(1, titles[0].Length)
            .Select(length => titles[0][..length])
            .LastOrDefault(start => titles.TrueForAll(title => Opens(start, title)));
        return shared ?? string.Join(", ", sections.Select(section => section.Model).Distinct());

        static bool Opens(string start, string title) =>
            title.StartsWith(start, StringComparison.Ordinal) && title.AsSpan(start.Length) is [] or [',' or ':', ' ', ..];
    }

    private static List<(string, string)> Tallies(IReadOnlyList<SectionResult> sections) =>
        [
            .. sections
                .SelectMany(section => section.Results)
                .Where(result => result.Verdict is not null)
                .GroupBy(result => result.Claim is null ? "printed number" : "claim")
                .OrderBy(kind => kind.Key, StringComparer.Ordinal)
                .Select(kind => (Words.Count(kind.Count(), kind.Key), Tally(kind))),
        ];

    private static string Tally(IEnumerable<CheckResult> results) =>
        string.Join(", ", results.GroupBy(result => result.Verdict).OrderBy(same => same.Key).Select(Share));

    private static string Share(IGrouping<Verdict?, CheckResult> same)
    {
        var (count, known) = (same.Count(), same.Count(result => result.Known));
        var verdict = same.Key == Verdict.Agrees && count > 1 ? "agree" : same.Key.Name();
        return $"{count} {verdict}{(known == 0 ? "" : known == count ? " (known)" : $" ({known} known)")}";
    }

    private void RenderPaper(string path, List<SectionResult> sections)
    {
        page.Facts(Title(sections), Outcome(sections), [("file", path), .. Tallies(sections)]);
        List<Finding> findings = [.. sections.SelectMany(section => Finding.Of(section, inFull)).OrderBy(finding => finding.Standing)];
        var full = inFull ? findings.Count : Math.Min(MostFaultsInFull, findings.Count(finding => finding.Standing == Standing.Fails));
        foreach (var finding in findings.Take(full))
            page.Facts(finding.Label, finding.OutcomeCell, finding.Facts);

        // No fault and nothing unmatched is ever left out. What holds is listed only if all of it fits.
        var rest = findings[full..];
        var shown =
            rest.Count <= MostLines
                ? rest
                :
                [
                    .. rest.TakeWhile(
                        (finding, i) => finding.Standing <= Standing.Unmatched || (i < MostLines && finding.Standing != Standing.Holds)
                    ),
                ];
        if (shown.Count > 0)
            page.Table(["item", "verdict", "finding"], shown.SelectMany(Rows));
        if (shown.Count == rest.Count && rest.Exists(finding => finding.Standing == Standing.Fails))
            page.Paragraph("--details shows every fault in full.");
        if (shown.Count < rest.Count)
            page.Paragraph(
                $"--details also shows {string.Join(", ", rest[shown.Count..].CountBy(finding => finding.Standing).Select(Omitted))}."
            );
    }

    private static string Omitted(KeyValuePair<Standing, int> kind) =>
        kind switch
        {
            (Standing.Erratum, var count) => count == 1 ? "1 more erratum" : $"{count} more errata",
            (Standing.Note, var count) => Words.Count(count, "note"),
            (_, var count) => count == 1 ? "1 item that holds" : $"{count} items that hold",
        };

    /// <summary>In plain text, a long finding runs on under itself.</summary>
    private IEnumerable<Cell[]> Rows(Finding finding) =>
        (page is TextRenderer && finding.Standing != Standing.Unmatched ? Wrapped(finding.Gist) : [finding.Gist]).Select(
            (line, i) => i == 0 ? new Cell[] { finding.Label, finding.OutcomeCell, line } : ["", "", line]
        );

    private static IEnumerable<string> Wrapped(string text)
    {
        while (text.Length > LongestLine && text.LastIndexOf(' ', LongestLine) is > 0 and var space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
