using ImperfectEpq;
using static System.FormattableString;

// Checks the model files that one file lists, a path to a line, and writes each failure in the form that MSBuild reads as an error.
// Those fail the build by themselves, so the exit code says only whether the check ran.
Console.OutputEncoding = new System.Text.UTF8Encoding();
List<string> errors = [.. File.ReadLines(args[0]).SelectMany(Check).Distinct()];
errors.ForEach(Console.WriteLine);

static IEnumerable<string> Check(string path)
{
    var report = ModelFile.Load(path).Check();
    List<string> faults =
    [
        .. report.Diagnostics.Select(error =>
            Error(Invariant($"{error.Path}({error.Line},{error.Column})"), error.Id, $"{error.Message} {error.Fix}")
        ),
        .. report
            .Items.Where(item => !item.Passed)
            .Select(item => Error(Invariant($"{item.Path}({item.Line})"), "EPQ9003", Describe(item))),
    ];
    return report.Passed || faults.Count > 0 ? faults : [Error(path, "EPQ9003", string.Join(" ", report.Remarks))];
}

static string Describe(CheckItem item)
{
    var outcome = item switch
    {
        { Erratum: not null } => "does not bear out its erratum",
        { Verdict: CheckVerdict.Undecided } => "could not be decided",
        _ => "is refuted",
    };
    string?[] parts =
    [
        $"{item.Label} of {item.Model} {outcome}: {item.Text}",
        item.Computed is { } computed ? Invariant($"The model gives {computed:G10}") : null,
        item.Counterexample.Count > 0
            ? "It fails at " + string.Join(", ", item.Counterexample.Select(at => Invariant($"{at.Key} = {at.Value}")))
            : null,
        item.Verdict == CheckVerdict.Undecided ? $"The reason: {item.Reason}" : null,
        item.Repair is { } repair ? $"It holds with {repair}" : null,
    ];
    return string.Join(". ", parts.OfType<string>()) + ".";
}

// Users' text may hold line breaks, and MSBuild reads one line as one error.
static string Error(string place, string code, string message) =>
    $"{place}: error {code}: {string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c))}";
