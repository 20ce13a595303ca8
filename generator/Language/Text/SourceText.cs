using System.Text;

namespace ImperfectEpq.Language;

/// <summary>Turns a file's bytes into text, whichever way an editor saved them.</summary>
internal static class SourceText
{
    /// <summary>How many bytes from the start of a file <see cref="WideEncoding"/> looks at.</summary>
    public const int SampleLength = 4096;

    // Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9F, and netstandard2.0 has no such code page built in.
    private const string Windows1252From0x80 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.</summary>
    public static string Decode(byte[] bytes)
    {
        var encoding = bytes is [0xEF, 0xBB, 0xBF, ..] ? Encoding.UTF8 : WideEncoding(bytes) ?? StrictUtf8;
        try
        {
            return encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException)
        {
            return new string([.. bytes.Select(b => b is >= 0x80 and < 0xA0 ? Windows1252From0x80[b - 0x80] : (char)b)]);
        }
    }

    /// <summary>The UTF-16 or UTF-32 encoding of a file that starts with these bytes, or null when it has neither.</summary>
    public static Encoding? WideEncoding(byte[] start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => UnmarkedUtf16(start),
        };

    // In UTF-16 every digit, space and Latin letter has a zero byte, always on the same side. Other text has none.
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        var length = Math.Min(start.Length, SampleLength);
        var zeros = new int[2];
        for (var i = 0; i < length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        if (Math.Abs(zeros[0] - zeros[1]) * 16 <= length)
            return null;
        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
