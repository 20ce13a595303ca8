using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Runs <c>check</c> sections on all cores. The results do not depend on how the work was shared out.</summary>
internal static class Audit
{
    /// <summary>The check files of the shipped papers, to be read with <see cref="ShippedFiles.Read"/>.</summary>
    public static IEnumerable<string> ShippedPaths =>
        ShippedFiles.Paths.Where(path => path.EndsWith("/audit.epq", StringComparison.Ordinal));

    /// <summary>
    /// The results of every section of files that the workspace has loaded, in order. Bad input goes to the diagnostics, and the
    /// results are then incomplete. Otherwise the check passes when every section has <see cref="SectionResult.Passed"/>.
    /// </summary>
    /// <param name="workspace">The workspace.</param>
    /// <param name="files">The files.</param>
    /// <param name="diagnostics">Where errors go.</param>
    /// <param name="repairsErrata">Whether a repair is sought even for a claim whose erratum holds.</param>
    public static IReadOnlyList<SectionResult> Run(
        Workspace workspace,
        IEnumerable<FileSyntax> files,
        DiagnosticBag diagnostics,
        bool repairsErrata = true
    )
    {
        using var shared = new SharedWork();
        var declared = files
            .SelectMany(file => file.Checks)
            .Select(check => (Check: check, Model: workspace.Declare(check.Model)))
            .ToList();
        var sections = Workers
            .Map(
                [.. declared.Where(section => section.Model is not null)],
                (section, errors) => CheckSection.Bind(section.Check, section.Model!, errors),
                diagnostics
            )
            .OfType<CheckSection>()
            .ToList();

        var items = sections.SelectMany(section => section.Items.Select(item => (Section: section, Item: item))).ToList();
        var outcomes = Workers.Map(items, (job, errors) => Check(job.Section, job.Item, errors, repairsErrata), diagnostics);
        var bySection = items.Zip(outcomes).ToLookup(done => done.First.Section, done => done.Second ?? new ItemOutcome([]));
        return
        [
            .. sections.Select(section => new SectionResult(
                section.Syntax.Model.Location,
                section.Syntax.Model.Name,
                section.Syntax.Description,
                [.. bySection[section].SelectMany(outcome => outcome.Results)],
                [.. bySection[section].SelectMany(outcome => outcome.Unmatched)],
                [.. bySection[section].SelectMany(outcome => outcome.FaultyErrata), .. section.StrayErrata]
            )),
        ];
    }

    /// <summary>The results of one item, or null when it has errors.</summary>
    public static ItemOutcome? Check(CheckSection section, CheckItemSyntax item, DiagnosticBag diagnostics, bool repairsErrata = false) =>
        item switch
        {
            ClaimSyntax claim => new(ClaimCheck.Run(section, claim, diagnostics, repairsErrata)),
            ExampleSyntax example => NumberCheck.Run(section, example, example.Clauses, diagnostics),
            TableSyntax table => NumberCheck.Run(section, table, table.Clauses, diagnostics),
            _ => new([new CheckResult(item.Location, item.Label, CheckKind.Note, ((NoteSyntax)item).Text)]),
        };
}

/// <summary>One item's share of a <see cref="SectionResult"/>.</summary>
internal sealed record ItemOutcome(IReadOnlyList<CheckResult> Results)
{
    public IReadOnlyList<Remark> Unmatched { get; init; } = [];
    public IReadOnlyList<Remark> FaultyErrata { get; init; } = [];
}
