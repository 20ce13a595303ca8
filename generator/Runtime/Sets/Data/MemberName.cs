namespace ImperfectEpq.Runtime;

/// <summary>A name as options and results spell it: Q, Q[bolt] or x[bolt,2].</summary>
internal sealed record MemberName(string Family, string? Subscripts)
{
    public static MemberName Parse(string text) =>
        text.IndexOf('[', StringComparison.Ordinal) is > 0 and var open && text.TrimEnd().EndsWith(']')
            ? new(text[..open].Trim(), text.TrimEnd()[(open + 1)..^1])
            : new(text.Trim(), null);

    /// <summary>The members named, for a family with so many indices. A lone member may have a comma in its name.</summary>
    public string[] Members(int indices) =>
        Subscripts is null ? [] : Array.ConvertAll(Subscripts.Split(',', Math.Max(indices, 1)), member => member.Trim().Trim('"'));

    public Given Of(Family family, params double[] values) => new(family, Members(family.Slots.Length), values);
}
