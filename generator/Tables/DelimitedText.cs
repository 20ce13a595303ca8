using System.Text;
using ImperfectEpq.Language;
using nietras.SeparatedValues;

namespace ImperfectEpq.Tables;

/// <summary>Reads CSV and its relatives, through Sep.</summary>
internal static class DelimitedText
{
    // A file of one column fits them all and takes the first, which leaves its commas inside the cells.
    private const string Separators = "\t,;|";
    private const int BufferLength = 1 << 14;

    /// <summary>One reading for each separator that the file may have.</summary>
    public static IEnumerable<RowSource> Readings(Func<Stream> open, byte[] start)
    {
        var unicode = SourceText.WideEncoding(start) ?? (start is [0xEF, 0xBB, 0xBF, ..] || IsUtf8(open) ? Encoding.UTF8 : null);
        var encoding = unicode ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var note = unicode is null ? "The file is not UTF-8, and was read as Windows-1252." : null;
        var declared = DeclaredSeparator(encoding.GetString(start));
        return (declared ?? Separators).Select(separator => new RowSource(
            Rows(open, encoding, separator).Skip(declared is null ? 0 : 1),
            separator,
            note
        ));
    }

    /// <summary>The separator that a first line such as <c>sep=;</c> gives to Excel.</summary>
    private static string? DeclaredSeparator(string start) =>
        start.TrimStart('\uFEFF', '"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, ..] && Separators.Contains(separator)
            ? separator.ToString()
            : null;

    private static bool IsUtf8(Func<Stream> open)
    {
        using var reader = new StreamReader(open(), new UTF8Encoding(false, throwOnInvalidBytes: true), false, BufferLength);
        var buffer = new char[BufferLength];
        try
        {
            while (reader.Read(buffer) > 0)
                continue;
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private static IEnumerable<RawRow> Rows(Func<Stream> open, Encoding encoding, char separator)
    {
        using var text = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: false, BufferLength);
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
