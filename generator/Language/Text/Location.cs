namespace ImperfectEpq.Language;

/// <summary>A stretch of a source file.</summary>
internal readonly record struct Location(SourceFile File, int Start, int Length)
{
    public int End => Start + Length;
    public int Line => Written.File.PositionOf(Written.Start).Line;
    public int Column => Written.File.PositionOf(Written.Start).Column;

    /// <summary>The same stretch in the file that the user wrote, which may have LaTeX where this one has its reading.</summary>
    public Location Written => File?.Rewriting?.Written(this) ?? this;

    /// <summary>The text as the user wrote it, but with any LaTeX as it was read.</summary>
    public string Text => File.Text.Substring(Start, Length);

    public bool Contains(Location other) =>
        File == other.File ? Start <= other.Start && other.End <= End : File?.Rewriting is not null && Written.Contains(other);

    public Location To(Location last) => this with { Length = last.End - Start };

    public override string ToString() => FormattableString.Invariant($"{File.Path}({Line},{Column})");
}
