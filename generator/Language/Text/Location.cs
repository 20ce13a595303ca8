namespace ImperfectEpq.Language;

/// <summary>A stretch of a source file.</summary>
internal readonly record struct Location(SourceFile File, int Start, int Length)
{
    public int End => Start + Length;
    public int Line => File.PositionOf(Start).Line;
    public int Column => File.PositionOf(Start).Column;

    /// <summary>The text as the user wrote it.</summary>
    public string Text => File.Text.Substring(Start, Length);

    public bool Contains(Location other) => File == other.File && Start <= other.Start && other.End <= End;

    public Location To(Location last) => this with { Length = last.End - Start };

    public override string ToString() => FormattableString.Invariant($"{File.Path}({Line},{Column})");
}
