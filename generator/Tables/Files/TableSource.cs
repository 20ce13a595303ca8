using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A table's bytes. Their content decides the format, whatever the file is called.</summary>
/// <param name="Path">For messages.</param>
/// <param name="Open">Gives a new stream at each call.</param>
/// <param name="Options">What the user says of it.</param>
internal sealed record TableSource(string Path, Func<Stream> Open, TableOptions Options)
{
    private static readonly string[] PageStarts =
    [
        "<!doctype",
        "<html",
        "<head",
        "<meta",
        "<body",
        "<style",
        "<table",
        "<div",
        "<?xml",
        "<!--",
        "mime-version:",
    ];

    public Location Start => new(new SourceFile(Path, ""), 0, 0);

    /// <summary>Opens a file again and again. A pipe can be read only once, so it is kept in memory.</summary>
    public static Func<Stream> Reopener(string path)
    {
        byte[]? piped = null;
        return () =>
        {
            if (piped is null)
            {
                var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                if (file.CanSeek)
                    return file;
                using var copy = new MemoryStream();
                using (file)
                    file.CopyTo(copy);
                piped = copy.ToArray();
            }

            return new MemoryStream(piped, writable: false);
        };
    }

    /// <summary>Whether to blame the file. The readers document no exception types, and a damaged workbook raises a dozen.</summary>
    public static bool IsOfTheFile(Exception error) =>
        error is not (OutOfMemoryException or OperationCanceledException or Algebra.AlgebraLimitException);

    /// <summary>Each way to read it as rows.</summary>
    public IEnumerable<RowSource> Readings()
    {
        var start = new byte[SourceText.SampleLength];
        using (var stream = Open())
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Workbook.Readings(this, isZipped: start[0] == 'P');

        var text = (SourceText.WideEncoding(start) ?? Encoding.UTF8).GetString(start).TrimStart('\uFEFF').TrimStart();
        if (PageStarts.Any(tag => text.StartsWith(tag, StringComparison.OrdinalIgnoreCase)))
            throw new InvalidDataException("it is a web page (HTML) or an XML document, and not a workbook");
        return Options.Sheet is { } sheet
            ? throw new DiagnosticException(
                TableErrors.NoSuchSheet.At(Start, UserText.Excerpt(sheet), "It is a text file, which has no sheets.")
            )
            : DelimitedText.Readings(this, start);
    }

    /// <summary>What is read from the file, with any failure turned into a <see cref="DiagnosticException"/>.</summary>
    public IEnumerable<T> Guarded<T>(IEnumerable<T> items)
    {
        using var each = items.GetEnumerator();
        while (MoveNext())
            yield return each.Current;

        bool MoveNext()
        {
            try
            {
                return each.MoveNext();
            }
            catch (Exception error) when (IsOfTheFile(error))
            {
                throw new DiagnosticException(Explain(error));
            }
        }
    }

    public Diagnostic Explain(Exception error) =>
        (error as DiagnosticException)?.Diagnostic
        ?? TableErrors.Unreadable.At(
            Start,
            error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException when Directory.Exists(Path) => "it is a folder",
                ExcelDataReader.Exceptions.InvalidPasswordException => "it has a password",
                _ => UserText.Escape(error.Message.TrimEnd('.')),
            }
        );
}
