using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>A stretch of a file's text, counted from zero in UTF-16 code units, as .NET and JavaScript index a string.</summary>
/// <param name="Path">The file, with forward slashes. A shipped file's path starts with "(shipped)/".</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="Length">How many characters it has.</param>
public readonly record struct TextSpan(string Path, int Start, int Length)
{
    /// <summary>The offset after its last character.</summary>
    public int End => Start + Length;

    internal static TextSpan Of(Location location) => new(location.File.Path, location.Written.Start, location.Written.Length);

    /// <summary>A caret just after a word is still at that word.</summary>
    internal bool Touches(int offset) => Start <= offset && offset <= End;

    internal bool Contains(TextSpan other) => Path == other.Path && Start <= other.Start && other.End <= End;
}
