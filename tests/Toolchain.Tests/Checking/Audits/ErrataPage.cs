using System.Text;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Writes docs/errata.md from the results of the shipped checks.</summary>
internal static class ErrataPage
{
    private const string Introduction = """
        # Errata

        What `epq check` finds wrong in the five papers of [the shipped models](models.md). Each fault is an `erratum` or a
        `note` in the paper's check file. A correction is checked like any other claim, and may use names that the file
        defines. A note is not checked.

        The checks are model-labelled, from text extracted from the papers. A fault marked "as printed in the text we have" may
        not be in the original. The causes given for wrong numbers are inferred; the authors have not confirmed them.

        The tests generate this page and fail when it is stale. To write it again, run them with `EPQ_WRITE_DOCS=1`.

        """;

    public static string Write(IEnumerable<IGrouping<string, SectionResult>> papers)
    {
        var page = new StringBuilder(Introduction.ReplaceLineEndings("\n"));
        foreach (var paper in papers)
        {
            var results = paper.SelectMany(section => section.Results).ToList();
            var claims = results.FindAll(result => result.Claim is not null);
            var numbers = results.FindAll(result => result.Number is not null);
            var wrong = numbers.Count(result => result.Known);
            var path = $"models/{paper.Key}/audit.epq";
            Add($"\n## {paper.First().Title!.Split(':')[0]}\n");
            Add($"[{path}](../{path}) states {claims.Count} claims and {numbers.Count} printed numbers.");
            Add($"Errata mark {claims.Count(result => result.Known)} of the claims and {wrong} of the numbers.");
            Table(
                "| Claim | Fault | Correction |",
                claims
                    .Where(result => result.Known)
                    .Select(result => $"| {result.Label} | {Plain(result.Erratum!.Reason)} | {Code(result.Erratum.Correction)} |")
            );
            Table(
                "| Numbers | Fault | Printed | Computed |",
                numbers.Where(result => result.Known).GroupBy(result => result.Erratum!.Location).Select(Numbers)
            );
            Table(
                "| Note | Fault |",
                results.Where(result => result.Kind == CheckKind.Note).Select(note => $"| {Plain(note.Label)} | {Plain(note.Text)} |")
            );
        }

        return page.ToString();

        void Add(string line) => page.Append(line).Append('\n');

        void Table(string header, IEnumerable<string> rows)
        {
            if (rows.ToList() is { Count: > 0 } lines)
                Add($"\n{header}\n|{string.Concat(header.Skip(1).Where(c => c == '|').Select(_ => "---|"))}\n{string.Join('\n', lines)}");
        }
    }

    private static string Numbers(IEnumerable<CheckResult> marked)
    {
        var all = marked.ToList();
        var (label, reason, row) = (all[0].Label, Plain(all[0].Erratum!.Reason), all[0].Number!.Row);
        var shown = all.FindAll(result => result.Number!.Row == row);
        var more = all.Count > shown.Count ? $"<br>and {all.Count - shown.Count} more in other rows" : "";
        return $"| {label}{(row is null ? "" : $" at {row}")} | {reason} "
            + $"| {string.Join("<br>", shown.Select(result => Code(result.Text)))}{more} "
            + $"| {string.Join("<br>", shown.Select(result => result.Number!.ComputedText))} |";
    }

    private static string Code(string? text) => text is null ? "None" : $"`{text}`";

    private static string Plain(string text) => text.Replace("*", "\\*", StringComparison.Ordinal);
}
