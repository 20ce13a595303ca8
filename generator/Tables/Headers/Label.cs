namespace ImperfectEpq.Tables;

/// <summary>How surely a header gives a name. Of several headers for one name, the surest has it.</summary>
internal enum Fit
{
    None,

    /// <summary>It has the name in brackets, where a unit could stand, and nothing shows which it is.</summary>
    Doubtful,

    /// <summary>It has a unit or a description beside the name, or letters that only look like the name's.</summary>
    Inexact,
    Exact,

    /// <summary>The user says what it stands for, which may be nothing.</summary>
    Mapped,
}

/// <summary>A header, or the label of a constant, with what it says.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Names">The name that it gives, or all that it could mean.</param>
/// <param name="Fit">How surely it gives that.</param>
/// <param name="Units">Its other parts, which may hold a unit.</param>
internal sealed record Label(string Text, IReadOnlyList<string> Names, Fit Fit, IReadOnlyList<string> Units)
{
    /// <summary>Whether it is a description with the name in brackets.</summary>
    public bool IsDescribed { get; init; }

    /// <summary>Whether its brackets hold a unit whatever the other headers are like, as those of "Lead time (h)" do.</summary>
    public bool IsDuration { get; init; }

    /// <summary>The units that another cell gives it.</summary>
    public IReadOnlyList<string> UnitsBeside { get; init; } = [];

    public bool IsNamed => Fit > Fit.Doubtful && Names.Count > 0;
    public string? Name => IsNamed && Names is [var only] ? only : null;

    /// <summary>Whether it has more than a name in another letter case, as an item called "A" has.</summary>
    public bool IsClear => Fit != Fit.Exact || Name == Language.Names.Plain(Text);

    public static Label Plain(string text) => new(text, [], Fit.None, []);
}
