using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A header with an item in each row below it, and perhaps titles, constants, headings, totals and notes.</summary>
internal sealed class RowLayout : ILayout
{
    // Sums can show that there are totals, and those where the items end. Most tables need one reading.
    private const int MostSurveys = 5;

    private readonly TableHeader _header;
    private readonly HeaderReader _reader;
    private readonly Survey _survey;
    private readonly List<RowNote> _aboveItems = [];

    public RowLayout(HeaderCandidate found, HeaderReader reader)
    {
        (_header, _reader) = (new(found, reader), reader);
        var constants = new Constants(_header, reader);
        var above = ReadAbove(constants);
        _survey = new(_header, reader, default, above);
        for (var count = 1; count < MostSurveys && _survey.IsOutdated; count++)
            _survey = new(_header, reader, _survey.Learnt, above);

        var unnamed = _survey.UnnamedColumns.Select(i => new TableColumn(
            i,
            $"column {i + 1}",
            null,
            false,
            _header.Row.Locate(reader.Source.Path, i)
        ));
        List<TableColumn> own = [.. _header.Columns.Where(column => column.Header != "").Concat(unnamed).OrderBy(column => column.Index)];
        Columns = constants.AddTo(own, _survey.Constants);
        reader.Notes.AddRange(
            from column in own
            where column.Scale.OfColumn > 0 && _header.Reading.Sample.Any(row => row.IsShownScaled(column.Index))
            select $"Cells of {Prose.Quote(column.Header)} that only their format scales are taken as stored, and not multiplied again."
        );
        var labels = _header.Reading.Sample.Take(_header.Last + 1).SelectMany(row => row.FilledPlaces().Select(row.Label));
        reader.RequireMapped(
            _header.Labels.Select(label => label.Text),
            labels.Concat(_survey.Constants.Select(constant => constant.Label.Text))
        );
    }

    public IReadOnlyList<TableColumn> Columns { get; }
    public int RowCount => _survey.ItemCount;

    public IEnumerable<TableRow> Items =>
        from each in Sorted
        where each.Kind <= RowKind.ItemLikeTotal
        select new TableRow(_reader.Source.Path, each.Row, _survey.Format, _header.Fits(each.Row) ? null : _header.Misfit(each.Row));

    // Where too many rows deserve a note to keep them all, the file is read again.
    public IEnumerable<string> Notes =>
        _reader.Notes.Concat(
            RowNote.Tell(
                _aboveItems.Concat(
                    _survey.RowNotes ?? Sorted.Where(each => Survey.IsNoted(each.Kind)).Select(each => RowNote.Of(each.Row, each.Kind))
                )
            )
        );

    private IEnumerable<(RawRow Row, RowKind Kind)> Sorted => new RowSorter(_header, _reader, _survey.Assumed).Sort();

    private List<Constant> ReadAbove(Constants constants)
    {
        var (sample, path) = (_header.Reading.Sample, _reader.Source.Path);
        List<Constant> found = [];
        foreach (var (position, row) in sample.Take(_header.First).Index())
        {
            var own = constants.Above(row);
            found.AddRange(own);
            if (own.Count > 0)
                continue;
            var hasScale = row.FilledPlaces().Exists(i => Units.ScaleIn(row.Label(i)) is not null);
            _aboveItems.Add(RowNote.Of(row, hasScale ? RowKind.TitleWithScale : RowKind.Title));
            if (position + 1 < _header.First && IsHeader(row, sample[position + 1]))
                throw new DiagnosticException(TableErrors.SecondTable.At(_header.Row.Locate(path, 0), _header.Row.Line, row.Line));
        }

        // Beside the table, a constant would pass for a column whose cells are all empty.
        foreach (
            var beside in constants.Above(_header.Row).Where(constant => NumberText.IsNumber(constant.Row.Content(constant.ValueIndex)))
        )
        {
            if (
                sample.Count > _header.Last + 1
                && sample.Skip(_header.Last + 1).All(row => !NumberText.IsValue(row.Content(beside.LabelIndex)))
            )
                _reader.Errors.Add(
                    TableErrors.UnclearConstant.At(
                        beside.Row.Locate(path, beside.LabelIndex),
                        beside.Row.Line,
                        UserText.Excerpt(beside.Label.Text),
                        "stands beside the table"
                    )
                );
        }

        _aboveItems.AddRange(_header.Rows.Where(row => row != _header.Row).Select(row => RowNote.Of(row, RowKind.PartOfHeader)));
        return found;
    }

    private bool IsHeader(RawRow row, RawRow below) =>
        row.NumberPlaces().Count == 0
        && _reader
            .Read(row)
            .Where((label, i) => label.IsNamed && label.Names.Any(_reader.Names.IsWanted) && NumberText.IsNumber(below.Content(i)))
            .Any();
}
