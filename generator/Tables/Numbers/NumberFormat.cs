using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

internal enum DecimalMark
{
    Point = '.',
    Comma = ',',
}

/// <summary>
/// A file's decimal mark, learnt from all its numbers before any is read. 0,5 and 1.234,5 show a comma, 0.5 and 1,234,567 show a
/// point, and 1,234 shows nothing.
/// </summary>
/// <param name="stated">The user's choice, which settles it.</param>
/// <param name="pointIsUsual">
/// Whether an unquoted 244.093 is a decimal unless the file shows otherwise, as in a comma-separated file.
/// </param>
internal sealed class NumberFormat(DecimalMark? stated, bool pointIsUsual)
{
    private Evidence _point;
    private Evidence _comma;
    private bool _hasUsualPoint;

    public DecimalMark Mark => stated ?? (_comma.Count > _point.Count ? DecimalMark.Comma : DecimalMark.Point);

    public void Learn(RawRow row, int index)
    {
        var cell = row.Content(index);
        if (!cell.ContainsAny('.', ',') || row.IsStoredNumber(index))
            return;
        var number = NumberText.Scan(cell);
        var (fitsPoint, fitsComma) = (number.Fits(DecimalMark.Point), number.Fits(DecimalMark.Comma));
        if (fitsPoint && fitsComma)
            _hasUsualPoint |= number.HasMark && IsUsualPoint(row, index);
        else if (fitsPoint)
            _point.Add(row, index);
        else if (fitsComma)
            _comma.Add(row, index);
    }

    /// <summary>The mark to read a cell with, or null when it cannot be read safely.</summary>
    public DecimalMark? MarkFor(RawRow row, int index, in NumberText number)
    {
        var mark = row.IsStoredNumber(index) ? DecimalMark.Point : Mark;
        if (!number.Fits(mark))
            return null;
        if (stated is not null || row.IsStoredNumber(index) || IsSettled || !number.HasMark || !number.Fits(Other(mark)))
            return mark;
        return IsUsualPoint(row, index) && _point.Count > _comma.Count ? mark : null;
    }

    /// <summary>
    /// Why <see cref="MarkFor"/> gave nothing: the kind of error, and its arguments after the row, the column and the cell.
    /// </summary>
    public (DiagnosticKind Kind, object[] Details) Explain(RawRow row, int index, in NumberText number)
    {
        if (number.Fits(Mark))
        {
            var cause =
                _comma.Count == 0
                    ? "no other number in the file shows which"
                    : $"the file has both a decimal comma ({_comma.First}) and a decimal point ({_point.First ?? "in unquoted cells"})";
            return (TableErrors.AmbiguousNumber, [row.Content(index).Contains('.') ? "." : ",", cause]);
        }

        if (!number.Fits(Other(Mark)))
            return (row.Content(index) is ['=', ..] ? TableErrors.Formula : TableErrors.NotANumber, []);
        var (name, evidence) = Mark == DecimalMark.Point ? ("point", _point) : ("comma", _comma);
        var reason = stated is null ? $"the file uses elsewhere ({evidence.First})" : "--decimal asks for";
        return (TableErrors.OtherDecimalMark, [name, reason]);
    }

    private bool IsSettled => (_point.Count > 0 || _hasUsualPoint) != (_comma.Count > 0);

    private bool IsUsualPoint(RawRow row, int index) => pointIsUsual && !row.IsQuoted(index) && row.Content(index).Contains('.');

    private static DecimalMark Other(DecimalMark mark) => mark == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;

    /// <summary>The cells that fit one mark only.</summary>
    private struct Evidence
    {
        public long Count { get; private set; }
        public string? First { get; private set; }

        public void Add(RawRow row, int index)
        {
            Count++;
            First ??= $"'{UserText.Excerpt(row.Text(index))}' in row {row.Line}";
        }
    }
}
