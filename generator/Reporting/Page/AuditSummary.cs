using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>One claim, note or group of printed numbers, in HTML.</summary>
/// <param name="Label">Its label.</param>
/// <param name="Verdict">The word for its verdict.</param>
/// <param name="Source">The title of its section, when there are several.</param>
internal sealed record AuditEntry(string Label, string Verdict, string Source) : IPagePart
{
    public string Formula { get; init; } = "";
    public IReadOnlyList<Detail> Details { get; init; } = [];
    public HtmlTable? Numbers { get; init; }
}

internal sealed record Detail(string Term, string Text) : IPagePart;

/// <summary>The check sections' results: the faults, unexplained ones first, then the notes, then what holds.</summary>
internal sealed class AuditSummary : IPagePart
{
    private readonly Dictionary<Location, CheckItemSyntax> _items;
    private readonly bool _namesSources;
    private readonly Typesetter _typesetter;

    public AuditSummary(Declarations model, IReadOnlyList<CheckSyntax> checks, IReadOnlyList<SectionResult> sections)
    {
        _items = checks.SelectMany(check => check.Items).ToDictionary(item => item.Location);
        _typesetter = Html.TypesetterFor(model.With([.. checks.SelectMany(check => check.Declarations)], new()));
        _namesSources = sections.Count > 1;
        Definitions = [.. checks.SelectMany(check => check.Declarations).Select(_typesetter.Of).Select(Html.Display).Distinct()];
        Titles = [.. sections.Select(section => Html.Text(section.Title)).Where(title => title.Length > 0)];

        // Printed numbers that share a label and a fate make one finding.
        var groups = sections
            .SelectMany(section =>
                section
                    .Results.GroupBy(result =>
                        (result.Label, result.Number is null ? result.Location : result.Erratum?.Location, result.Verdict, result.Passed)
                    )
                    .Select(same => (First: same.First(), Entry: Describe(section, [.. same])))
            )
            .ToList();
        Faults =
        [
            .. sections.SelectMany(section => section.FaultyErrata.Select(remark => Remarked(section, remark, "faulty erratum"))),
            .. groups.Where(group => IsFault(group.First)).OrderBy(group => group.First.Passed).Select(group => group.Entry),
        ];
        Notes =
        [
            .. groups.Where(group => group.First.Verdict is null).Select(group => group.Entry),
            .. sections.SelectMany(section => section.Unmatched.Select(remark => Remarked(section, remark, "unchecked"))),
        ];
        Sound = [.. groups.Where(group => group.First.Verdict is not null && !IsFault(group.First)).Select(group => group.Entry)];

        var results = sections.SelectMany(section => section.Results).ToList();
        Tally =
            Count("Claims", results.Where(result => result.Claim is not null))
            + " "
            + Count("Printed numbers", results.Where(result => result.Number is not null));
    }

    public IReadOnlyList<string> Titles { get; }

    /// <summary>The names that the sections define for their claims.</summary>
    public IReadOnlyList<string> Definitions { get; }
    public string Tally { get; }
    public IReadOnlyList<AuditEntry> Faults { get; }
    public IReadOnlyList<AuditEntry> Notes { get; }
    public IReadOnlyList<AuditEntry> Sound { get; }

    private static bool IsFault(CheckResult result) => !result.Passed || result.Known;

    private static string Count(string what, IEnumerable<CheckResult> results)
    {
        var counts = results
            .CountBy(result => result.Verdict!.Value)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {(count.Key == Verdict.Agrees ? "in agreement" : Verdicts.Name(count.Key))}")
            .ToList();
        return counts.Count == 0 ? "" : $"{what}: {string.Join(", ", counts)}.";
    }

    private static AssertionSyntax? Parsed(string? reading) =>
        reading is not null && Parser.ParseFile(new("", $"check Any\nclaim \"\": {reading}"), new()).Checks[0].Items is [ClaimSyntax claim]
            ? claim.Assertion
            : null;

    private string Typeset(AssertionSyntax assertion, string? reading, ClausesSyntax clauses) =>
        Html.Display(_typesetter.Of(Parsed(reading) ?? assertion)) + (clauses.IsEmpty() ? "" : Html.Code(clauses.After("").Trim()));

    private static IEnumerable<Detail> Evidence(ClaimResult claim)
    {
        var sides = claim.Left is null ? "" : $": the left side is {claim.Left} and the right {claim.Right}";
        yield return claim.Counterexample.Count > 0
            ? new("Fails at", Html.Sentence(Finding.Counterexample(claim.Counterexample) + sides))
            : new(claim.Verdict.Holds() ? "Method" : "Reason", Html.Sentence(claim.Reason));
        if (claim.Steps.Count > 0)
            yield return new("Proof", string.Join(' ', claim.Steps.Select(Html.Sentence)));
        if (Finding.Error(claim) is { } error)
            yield return new("Error", Html.Sentence(error));
        if (claim.Repair is { } repair)
            yield return new("Repair", Html.Sentence(repair.Edit));
    }

    private static HtmlTable Numbers(List<CheckResult> results)
    {
        var (hasRows, hasCorrections) = (
            results.Exists(result => result.Number!.Row is not null),
            results.Exists(result => result.Erratum?.Number is not null)
        );
        return new(
            Columns("Row", "Quantity", "Printed", "Computed", "Under the erratum"),
            [
                .. results.Select(result =>
                    Columns(
                        Html.Text(result.Number!.Row),
                        Html.Name(result.Number.Column),
                        Html.Text(result.Number.Printed),
                        Html.Text(result.Number.ComputedText),
                        Html.Text(result.Erratum?.Number?.ComputedText)
                    )
                ),
            ],
            hasRows ? [2, 3, 4] : [1, 2, 3]
        );

        string[] Columns(params string[] cells) => cells[(hasRows ? 0 : 1)..(hasCorrections ? ^0 : ^1)];
    }

    private string Source(SectionResult section) => _namesSources ? Html.Text(section.Title) : "";

    private AuditEntry Remarked(SectionResult section, Remark remark, string verdict) =>
        new(Html.Text(remark.Label), verdict, Source(section)) { Details = [new("Note", Html.Sentence(remark.Text))] };

    private AuditEntry Describe(SectionResult section, List<CheckResult> results)
    {
        var result = results[0];
        List<Detail> details = result.Failure is { } failure ? [new("Unexplained", Html.Sentence(failure))] : [];
        if (result.Erratum is { } erratum)
            details.Add(new("Erratum", Html.Sentence(erratum.Reason)));
        details.AddRange(
            result.Claim is { } claim ? Evidence(claim)
            : result.Number is null ? [new("Note", Html.Sentence(result.Text))]
            : []
        );
        if (result.Erratum is { Correction: { } correction } corrected)
        {
            var shown =
                _items[corrected.Location] is ErratumSyntax { Correction: { } assertion } syntax && result.Claim is not null
                    ? Typeset(assertion, corrected.Reading, syntax.Clauses)
                    : Html.Code(correction);
            details.Add(new($"Correction ({corrected.Verdict.Name()})", shown));
        }

        return new(Html.Text(result.Label), result.Verdict.Name(), Source(section))
        {
            Formula =
                result.Claim is not null && _items[result.Location] is ClaimSyntax stated
                    ? Typeset(stated.Assertion, result.Reading, stated.Clauses)
                    : "",
            Details = details,
            Numbers = result.Number is null ? null : Numbers(results),
        };
    }
}
