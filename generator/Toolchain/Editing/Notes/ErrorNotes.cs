using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Finds a document's errors, and gives each a place in the document.</summary>
internal sealed class ErrorNotes
{
    // Each suggestion searches all the names, and nobody reads further.
    private const int MostUnknownNames = 200;

    private readonly Sources _sources;
    private readonly NameIndex _names;
    private IReadOnlyList<Fault>? _all;

    public ErrorNotes(Sources sources, NameIndex names)
    {
        (_sources, _names) = (sources, names);
        var unknown = names.All.Where(use => use.IsUnknown && use.Section.IsRooted && IsJudged(use.Section)).Take(MostUnknownNames);
        OfText = [.. sources.Errors.Select(error => new Fault(HalfTypedLines.Explained(error), null)), .. unknown.Select(Unknown)];
    }

    /// <summary>The errors that need no algebra. They cover claims and sets too, where any other error stops the compiler early.</summary>
    public IReadOnlyList<Fault> OfText { get; }

    /// <summary>Those, and the errors of deriving each model.</summary>
    public IReadOnlyList<Fault> OfModels =>
        _all ??= [.. _sources.Sections.Where(section => section.IsRooted && IsJudged(section)).SelectMany(Derive), .. OfText];

    public IReadOnlyList<Annotation> All() => Of(OfModels);

    public IReadOnlyList<Annotation> Of(IEnumerable<Fault> faults) =>
        [.. faults.DistinctBy(fault => fault.Key).Select(Note).OrderBy(note => note.Span.Start)];

    /// <summary>A private model with no objective is only a part, whose variants may declare what it lacks.</summary>
    private static bool IsPart(Section? section) => section is { Check: null, Declarations: { Syntax.IsPrivate: true, Objective: null } };

    private static Fault Unknown(Occurrence use)
    {
        var (resolver, name) = (new Resolver(use.Section.Declarations, new()), new NameSyntax(use.Location, use.Name));
        resolver.Resolve(use.IsCalled ? new CallSyntax(use.Location, name, []) : name);
        return new(resolver.Diagnostics.InOrder()[0], use.Section);
    }

    // A private model that another here builds on shows its errors through that one.
    private bool IsJudged(Section section) =>
        section is not { Check: null, Declarations.Syntax.IsPrivate: true }
        || !_sources.Sections.Any(other => other.Check is null && other.Declarations.Base == section.Declarations);

    private static IEnumerable<Fault> Derive(Section section) =>
        DerivingErrors
            .Of(section.Models.First())
            .Where(error => !IsPart(section) || error.Kind != ModelErrors.NoObjective)
            .Select(error => new Fault(error, section));

    private Annotation Note(Fault fault)
    {
        var (error, span) = (fault.Error, TextSpan.Of(fault.Error.Location));
        var (level, text) = (IsPart(fault.Section) ? AnnotationLevel.Warning : AnnotationLevel.Error, $"{error.Message} {error.Fix}");
        if (span.Path == _sources.Path)
            return new(span, level, error.Kind.Id, text) { Fixes = [.. new Hints(_sources, _names, error).Fixes()] };
        var place = $"{UserText.Escape(Path.GetFileName(span.Path))}({error.Location.Line},{error.Location.Column})";
        return new(Anchor(fault), level, error.Kind.Id, $"{place}: {text}")
        {
            Origin = _sources.Workspace.Files.Any(file => file.Source.Path == span.Path) ? span : null,
        };
    }

    /// <summary>What brings in an error of another file: an item, a section's first line or an import.</summary>
    private TextSpan Anchor(Fault fault)
    {
        var import = _sources.File.Imports.FirstOrDefault(own =>
            _sources.Imported(own) is { } file
            && _sources.Workspace.VisibleFiles(file.Source).Exists(seen => seen.Source.Path == fault.Error.Location.File.Path)
        );
        return (fault.Item?.Location ?? fault.Section?.Header.Location ?? import?.Location) is { } place
            ? TextSpan.Of(place)
            : new(_sources.Path, 0, 0);
    }
}

/// <summary>An error, with the section and the item that were in hand when it was found.</summary>
internal sealed record Fault(Diagnostic Error, Section? Section, CheckItemSyntax? Item = null)
{
    /// <summary>Two ways of finding one error may differ in their advice.</summary>
    public (TextSpan, string) Key => (TextSpan.Of(Error.Location), Error.Message);
}
