using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Editing;

/// <summary>Checks a document's items one after another on this thread, which leaves the other cores to the editor.</summary>
internal sealed class VerdictNotes(Sources sources, NameIndex names, ErrorNotes errors, Action<Annotation> report)
{
    private readonly HashSet<(TextSpan, string)> _reported = [.. errors.OfModels.Select(fault => fault.Key)];

    public void Run()
    {
        var items =
            from section in sources.Sections
            where section is { Check: not null, IsRooted: true }
            let bound = Bind(section)
            from item in bound?.Items ?? []
            select (section, bound, item);
        foreach (var (section, bound, item) in items.ToList().OrderBy(own => own.item is ExampleSyntax or TableSyntax))
        {
            if (Reporting(section, item, found => Audit.Check(bound, item, found)) is { } outcome)
                Report(section, item, outcome);
        }
    }

    /// <summary>The section without the statements that have errors, and without all that depends on them.</summary>
    private CheckSection? Bind(Section section)
    {
        var (model, check) = (section.Models.First(), section.Check!);
        var places = errors.OfModels.Select(fault => TextSpan.Of(fault.Error.Location)).ToList();
        var faulty = check.Declarations.Where(own => own is BrokenSyntax || HasError(own.Location)).ToList();
        List<string> lost = [.. faulty.SelectMany(Declaration.NamesOf).Select(name => name.Name)];
        lost.AddRange([.. section.Declarations.DependentsOf(lost).Select(own => own.Name)]);

        // Every claim may depend on a name of the model without saying so.
        if (model.HasErrors || lost.Exists(name => model.Find(name) is not null))
            return null;
        var uses = names
            .All.Where(use => use.Section == section && use.Target is { Statement: not null } && lost.Contains(use.Name))
            .ToList();
        var skipped = check.Items.Where(item => HasError(item.Location) || uses.Exists(use => item.Location.Contains(use.Location)));
        var labels = skipped.Select(item => item.Label).ToHashSet();
        var sound = check with
        {
            Declarations =
            [
                .. check.Declarations.Except(faulty).Where(own => !Declaration.NamesOf(own).Any(name => lost.Contains(name.Name))),
            ],
            Items = [.. check.Items.Where(item => !labels.Contains(item.Label))],
        };
        var bound = Reporting(section, null, found => CheckSection.Bind(sound, model, found));
        foreach (var stray in bound?.StrayErrata ?? [])
            report(new(TextSpan.Of(stray.Location), AnnotationLevel.Warning, "faulty erratum", stray.Text) { Label = stray.Label });
        return bound;

        bool HasError(Location statement) => places.Exists(TextSpan.Of(statement).Contains);
    }

    private T? Reporting<T>(Section section, CheckItemSyntax? item, Func<DiagnosticBag, T?> run)
        where T : class
    {
        var (found, result) = (new DiagnosticBag(), (T?)null);
        try
        {
            result = run(found);
        }
        catch (DiagnosticException refusal)
        {
            found.Add(refusal.Diagnostic);
        }

        var faults = found.InOrder().Select(error => new Fault(error, section, item)).Where(fault => _reported.Add(fault.Key));
        foreach (var note in errors.Of(faults))
            report(note);
        return item is null || found.InOrder().All(error => error.Kind.IsAboutValue) ? result : null;
    }

    private void Report(Section section, CheckItemSyntax item, ItemOutcome outcome)
    {
        var result = new SectionResult(
            section.Header.Location,
            section.Header.Name,
            null,
            outcome.Results,
            outcome.Unmatched,
            outcome.FaultyErrata
        );
        var findings = Finding.Of(result, inFull: false).ToList();
        var main = findings.Find(finding => finding.Standing == Standing.Fails) ?? findings[0];
        var repair = outcome.Results is [{ Known: false, Claim.Repair: { } found }] ? found : null;
        var level = main.Standing == Standing.Fails ? AnnotationLevel.Warning : AnnotationLevel.Information;
        report(
            new(TextSpan.Of(item.Location), level, main.Outcome, main.Gist)
            {
                Label = item.Label,
                Evidence = [.. findings.SelectMany(finding => finding.Facts).Where(fact => fact.Label != "place")],
                Fixes = repair is null ? [] : [.. Repairs.AsFix(repair, sources.Path)],
            }
        );
    }
}
