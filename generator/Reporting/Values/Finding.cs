using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Reporting;

/// <summary>In the order in which a reader wants them.</summary>
internal enum Standing
{
    Fails,
    Unmatched,
    Erratum,
    Note,
    Holds,
}

/// <summary>What a person is told of one claim, example, table, note or remark.</summary>
/// <param name="Label">The item's label.</param>
/// <param name="Standing">How much it matters.</param>
/// <param name="Outcome">A word or two.</param>
/// <param name="Gist">One line.</param>
/// <param name="Facts">All of it.</param>
internal sealed record Finding(
    string Label,
    Standing Standing,
    string Outcome,
    string Gist,
    IReadOnlyList<(string Label, string Text)> Facts
)
{
    private const int MostNumbersInBrief = 8;
    private const int ErrorDigits = 3;

    public Cell OutcomeCell =>
        (Cell)Outcome with
        {
            Tone = Standing switch
            {
                Standing.Fails => Tone.Bad,
                Standing.Holds => Tone.Good,
                _ => Tone.Warning,
            },
        };

    /// <summary>The findings of a section, in the file's order but for its remarks.</summary>
    public static IEnumerable<Finding> Of(SectionResult section, bool inFull) =>
        [
            .. section
                .Results.GroupBy(result => result.Number is null ? (object)result.Location : result.Label)
                .Select(item => OfItem([.. item], inFull)),
            .. section.FaultyErrata.Select(remark => OfRemark(remark, Standing.Fails, "faulty erratum")),
            .. section.Unmatched.Select(remark => OfRemark(remark, Standing.Unmatched, "not compared")),
        ];

    private static Finding OfItem(List<CheckResult> results, bool inFull) =>
        results[0] switch
        {
            { Claim: not null } claim => OfClaim(claim),
            { Number: not null } => OfNumbers(results, inFull ? int.MaxValue : MostNumbersInBrief),
            var note => OfRemark(new(note.Location, note.Label, note.Text), Standing.Note, "unchecked"),
        };

    private static Standing StandingOf(CheckResult result) =>
        !result.Passed ? Standing.Fails
        : result.Known ? Standing.Erratum
        : Standing.Holds;

    private static Finding OfRemark(Remark remark, Standing standing, string outcome) =>
        new(remark.Label, standing, outcome, remark.Text, [("note", remark.Text), ("place", $"{remark.Location}")]);

    private static Finding OfClaim(CheckResult result)
    {
        var (claim, erratum) = (result.Claim!, result.Erratum);
        List<(string, string?)> facts =
        [
            ("claim", result.Text),
            ("reads", result.Reading),
            .. Evidence(claim),
            ("erratum", erratum?.Reason),
            ("correction", erratum?.Correction),
            ("reads", erratum?.Reading),
        ];
        if (erratum?.Claim is { } corrected)
            facts.AddRange([("which is", erratum.Verdict.Name()), .. corrected.Verdict.Holds() ? [] : Evidence(corrected)]);
        facts.AddRange([("fails", erratum is null ? null : result.Failure), ("place", $"{result.Location}")]);
        var gist = erratum is not null ? result.Failure ?? erratum.Reason : claim.Repair?.Edit ?? Error(claim) ?? claim.Reason;
        return new(
            result.Label,
            StandingOf(result),
            result.Passed && result.Known ? "erratum" : result.Verdict.Name(),
            gist,
            Stated(facts)
        );
    }

    private static IEnumerable<(string, string?)> Evidence(ClaimResult claim) =>
        [
            ("reason", claim.Reason),
            .. claim.Steps.Select((step, i) => ($"step {i + 1}", (string?)step)),
            ("at", Counterexample(claim.Counterexample)),
            ("left", claim.Left),
            ("right", claim.Right),
            ("difference", claim.Difference),
            ("error", Error(claim)),
            ("repair", claim.Repair?.Edit),
            ("repaired", claim.Repair?.Repaired),
        ];

    public static string Counterexample(IReadOnlyList<Coordinate> point)
    {
        var own = string.Join(", ", point.Where(value => !value.IsDefault).Select(value => $"{value.Name} = {value.Text}"));
        return !point.Any(value => value.IsDefault) ? own
            : own.Length == 0 ? "the defaults"
            : $"{own}, and otherwise the defaults";
    }

    public static string? Error(ClaimResult claim) =>
        new[]
        {
            claim.ErrorOrder is { } order ? $"of order {order}" : null,
            claim.ErrorAtOptimum is { } size ? $"{Digits.Significant(size, ErrorDigits)} at the optimum" : null,
        }
            .OfType<string>()
            .ToList()
            is [_, ..] parts
            ? $"the relative error is {string.Join(", and ", parts)}"
            : null;

    private static Finding OfNumbers(List<CheckResult> cells, int most)
    {
        var standing = cells.Min(StandingOf);
        var (wrong, padded) = (cells.Count(cell => cell.Verdict != Verdict.Agrees), cells.Count(cell => cell.Number!.IsPadded));
        var tally =
            (
                cells.Count > 1 ? $"{cells.Count - wrong} of {cells.Count} numbers agree"
                : wrong == 0 ? "the number agrees"
                : "the number does not agree"
            ) + (padded > 0 ? $", {padded} with trailing zeros read as padding" : "");
        var notable = cells.Where(cell => StandingOf(cell) != Standing.Holds || cell.Number!.IsPadded).OrderBy(StandingOf).ToList();
        var reasons = cells.Select(cell => cell.Erratum?.Reason).OfType<string>().Distinct().ToList();
        List<(string, string?)> facts =
        [
            ("numbers", tally),
            .. notable.Take(most).Select(cell => (cell.Number!.Column, Describe(cell))),
            ("and", notable.Count > most ? $"{notable.Count - most} more, which --details shows" : null),
            .. reasons.Select(reason => ("erratum", reason)),
            ("place", $"{(notable.FirstOrDefault() ?? cells[0]).Location}"),
        ];
        var outcome = standing == Standing.Erratum ? "erratum" : (cells.Find(cell => !cell.Passed) ?? cells[0]).Verdict.Name();
        return new(cells[0].Label, standing, outcome, standing == Standing.Erratum ? string.Join("; ", reasons) : tally, Stated(facts));
    }

    private static string Describe(CheckResult cell)
    {
        var number = cell.Number!;
        var values = $"printed {number.Printed}, computed {number.ComputedText}{(number.Row is null ? "" : $" at {number.Row}")}";
        var known = cell.Erratum is null
            ? null
            : cell.Failure ?? (cell.Erratum.Number is { } again ? $"its erratum gives {again.ComputedText}" : "known");
        return string.Join("; ", new[] { values, number.Reason, known }.OfType<string>());
    }

    private static List<(string, string)> Stated(List<(string Label, string? Text)> facts) =>
        [.. facts.Where(fact => !string.IsNullOrEmpty(fact.Text)).Select(fact => (fact.Label, fact.Text!))];
}
