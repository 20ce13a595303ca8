using System.Text;
using nietras.SeparatedValues;

namespace ImperfectEpq.Tables;

/// <summary>Reads CSV and its relatives, through Sep.</summary>
internal static class DelimitedText
{
    // A file of one column fits them all and takes the first, which leaves its commas inside the cells.
    private const string Separators = "\t,;|";

    /// <summary>One reading for each separator that the file may have.</summary>
    public static IEnumerable<RowSource> Readings(TableSource source, byte[] start)
    {
        var (encoding, note) = TextEncodings.Of(source, start);
        var declared = DeclaredSeparator(encoding.GetString(start));
        return (declared ?? Separators).Select(separator => new RowSource(
            Rows(source.Open, encoding, separator).Skip(declared is null ? 0 : 1),
            separator,
            note
        ));
    }

    /// <summary>The separator that a first line such as <c>sep=;</c> gives to Excel.</summary>
    private static string? DeclaredSeparator(string start) =>
        start.TrimStart('\uFEFF', '"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, ..] && Separators.Contains(separator)
            ? separator.ToString()
            : null;

    private static IEnumerable<RawRow> Rows(Func<Stream> open, Encoding encoding, char separator)
    {
        using var text = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: false, TextEncodings.BufferLength);
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        using var reader = options.From(new StrayQuoteMask(text, separator));

        // Lines are counted here because, without a header, Sep numbers the first row wrongly.
        for (var line = 1; reader.MoveNext(); line += 1 + reader.Current.Span.Count('\n'))
            yield return Copy(reader.Current, line);
    }

    private static RawRow Copy(SepReader.Row row, int line)
    {
        var ends = new int[row.ColCount];
        for (int i = 0, end = -1; i < ends.Length; i++)
            ends[i] = end += 1 + row[i].Span.Length;
        return new RawRow(line, row.Span.ToString(), ends);
    }
}
