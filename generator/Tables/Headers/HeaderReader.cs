using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>Turns the labels of one file into columns, and keeps what there is to say about them.</summary>
internal sealed class HeaderReader(TableSource source, TableNames names)
{
    private readonly LabelParser _parser = new(names);

    public TableSource Source => source;
    public TableNames Names => names;
    public List<Diagnostic> Errors { get; } = [];
    public List<string> Notes { get; } = [];

    public static bool AreAlike(string one, string other) => Fold(one).Equals(Fold(other), StringComparison.OrdinalIgnoreCase);

    public Label Read(RawRow row, int index) =>
        NumberText.IsNumber(row.Content(index)) ? Mapped(row.Label(index)) ?? Label.Plain(row.Label(index)) : Read(row.Label(index));

    public Label Read(string text) => Mapped(text) ?? _parser.Parse(text);

    /// <summary>The labels of a row, which vouch for each other.</summary>
    public List<Label> Read(RawRow row) => Together([.. Enumerable.Range(0, row.Count).Select(index => Read(row, index))]);

    /// <summary>Takes a doubtful bracket for a name where most of the other labels that have names are written in the same way.</summary>
    public static List<Label> Together(List<Label> labels)
    {
        var described = labels
            .Where(label => label is { IsDescribed: true, IsDuration: false })
            .Select(label => label.Names[0])
            .Distinct()
            .Count();
        var others = labels.Count(label => label is { IsNamed: true, IsDescribed: false, Fit: not Fit.Mapped });
        return labels.ConvertAll(label =>
            label is { Fit: Fit.Doubtful, IsDuration: false } && described - 1 > others ? label with { Fit = Fit.Inexact } : label
        );
    }

    /// <summary>A column for each label. Of several for one wanted name the surest has it, and a tie is an error.</summary>
    /// <param name="labels">The labels, each with its place.</param>
    /// <param name="noun">"Column" or "Row": what each is the label of.</param>
    public List<TableColumn> Columns(IReadOnlyList<(Label Label, Location Location, int Number)> labels, string noun)
    {
        List<TableColumn> columns = [];
        foreach (var (label, location, number) in labels)
        {
            var (shown, isWanted) = (Prose.Quote(label.Text), label.IsNamed && label.Names.Any(names.IsWanted));
            var passing = new TableColumn(columns.Count, label.Text, isWanted ? null : label.Name, false, location);
            var surest = isWanted ? labels.Where(other => other.Label.Name == label.Name).MaxBy(other => other.Label.Fit) : default;
            columns.Add(isWanted && label.Name is not null && surest.Number == number ? Wanted(passing, label) : passing);

            if (isWanted && label.Name is null)
                Errors.Add(
                    TableErrors.AmbiguousHeader.At(
                        location,
                        UserText.Excerpt(label.Text),
                        string.Join(" or ", label.Names.Select(Prose.Quote))
                    )
                );
            else if (isWanted && surest.Label.Fit > label.Fit)
                Notes.Add($"{shown} does not set {label.Name}, because {Prose.Quote(surest.Label.Text)} does.");
            else if (isWanted && surest.Number != number)
                Errors.Add(
                    TableErrors.DuplicateColumn.At(
                        location,
                        surest.Number,
                        UserText.Excerpt(surest.Label.Text),
                        number,
                        UserText.Excerpt(label.Text),
                        label.Name!,
                        noun
                    )
                );
            else if (
                label is { Fit: Fit.Doubtful, Names: [var name] }
                && names.IsWanted(name)
                && labels.All(other => other.Label.Name != name)
            )
                Notes.Add($"{shown} does not set {name}, because its brackets may hold a unit. If it should, call it '{name}'.");
        }

        return columns;
    }

    /// <summary>The scale of a named label; null if it has a unit that may scale its numbers, but does not say by how much.</summary>
    public Scale? ScaleOf(Label label) =>
        Units.Exponent([.. label.Units, .. label.UnitsBeside]) switch
        {
            null => null,
            0 => default(Scale),
            var exponent => new Scale(exponent.Value, Units.ExponentOfDescription(names.Describe(label.Names[0]))),
        };

    /// <summary>Reports each header that the user maps but the file does not have.</summary>
    public void RequireMapped(IEnumerable<string> headers, IEnumerable<string> otherLabels)
    {
        foreach (
            var (header, _) in source.Options.Map.Where(entry => !headers.Concat(otherLabels).Any(text => AreAlike(text, entry.Header)))
        )
        {
            var known = headers.Where(text => text != "").Distinct().ToList();
            var hint = Spelling.Nearest(header, known) is { } near
                ? $"Did you mean {Prose.Quote(near)}?"
                : $"It has {Prose.List(known.Select(Prose.Quote))}.";
            Errors.Add(TableErrors.NoSuchColumn.At(source.Start, UserText.Excerpt(header), hint));
        }
    }

    private static string Fold(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    // Letter case counts only where it tells two of the user's headers apart, or the header is a name as it stands.
    private Label? Mapped(string text)
    {
        var alike = source
            .Options.Map.Where(entry => AreAlike(entry.Header, text))
            .OrderBy(entry => Fold(entry.Header) != Fold(text))
            .ToList();
        if (alike.Count == 0 || (Fold(alike[0].Header) != Fold(text) && names.Match(text).Contains(text)))
            return null;
        var own = _parser.Parse(text);
        var units = own.Fit == Fit.None ? [.. Phrase.Of(RawRow.Narrow(text).ToString()).Parts] : own.Units;
        return new(text, alike[0].Name is { } name ? [name] : [], Fit.Mapped, units);
    }

    private TableColumn Wanted(TableColumn column, Label label)
    {
        var (scale, shown) = (ScaleOf(label), Prose.Quote(string.Join(' ', label.UnitsBeside.Prepend(label.Text)).Trim()));
        if (scale is null && label.Fit != Fit.Mapped)
            Errors.Add(TableErrors.UnclearScale.At(column.Location, shown, UserText.Excerpt(label.Text), label.Name!));
        else if (scale is null)
            Notes.Add($"The numbers of {shown} are taken as they stand.");
        else if (scale.Value.Exponent != 0)
            Notes.Add($"The numbers of {shown} are {scale.Value}.");
        return column with
        {
            Name = label.Name,
            IsWanted = true,
            Scale = scale ?? default,
            HeaderExponent = ScaleOf(label with { UnitsBeside = [] })?.Exponent ?? 0,
        };
    }
}
