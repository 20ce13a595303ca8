using System.Globalization;
using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncodings
{
    public const int BufferLength = 1 << 14;

    // ExcelDataReader asks the process for old code pages, so they are registered, and not only looked up.
    static TextEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>The encoding, and what the user should know of it. A byte-order mark is surer than what the user says.</summary>
    public static (Encoding Encoding, string? Note) Of(TableSource source, byte[] start)
    {
        var stated = Stated(source);
        var unicode = start is [0xEF, 0xBB, 0xBF, ..] ? Encoding.UTF8 : SourceText.WideEncoding(start);
        if (unicode is not null)
        {
            var differs = stated is not null && stated.CodePage != unicode.CodePage;
            return (unicode, differs ? $"The file shows that it is {unicode.WebName}, and was read so." : null);
        }

        if (Decodes(source, stated ?? Encoding.UTF8))
            return (stated ?? Encoding.UTF8, null);
        return stated is null
            ? (Western, "The file is not UTF-8, and was read as Windows-1252.")
            : throw new DiagnosticException(
                TableErrors.WrongEncoding.At(source.Start, $"The file has bytes that are not {stated.WebName}")
            );
    }

    /// <summary>The encoding that the user names, as the web does or by its Windows code page: shift_jis, cp932 or 932.</summary>
    public static Encoding? Stated(TableSource source)
    {
        if (source.Options.Encoding?.Trim().ToLowerInvariant() is not { } name)
            return null;
        try
        {
            return int.TryParse(name.AsSpan().TrimStart("cp"), CultureInfo.InvariantCulture, out var page) && page > 0
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.StartsWith("utf", StringComparison.Ordinal) ? "utf-" + name[3..].TrimStart('-', '_') : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new DiagnosticException(TableErrors.WrongEncoding.At(source.Start, $"There is no encoding '{UserText.Excerpt(name)}'"));
        }
    }

    private static bool Decodes(TableSource source, Encoding encoding)
    {
        var strict = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        using var reader = new StreamReader(source.Open(), strict, false, BufferLength);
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
}
