namespace ImperfectEpq.Checking;

/// <summary>What an edit leaves open, to be filled from the numbers.</summary>
internal enum Gap
{
    None,
    Name,
    Number,
    Factor,
    Term,
}

/// <summary>A formula's text after one edit.</summary>
/// <param name="Text">The text, with <see cref="Hole"/> where something is left open.</param>
/// <param name="Description">What was done, with the same hole.</param>
/// <param name="Gap">What the hole stands for.</param>
internal sealed record Edit(string Text, string Description, Gap Gap = Gap.None)
{
    public const string Hole = "unknownSlip";

    /// <summary>For a number, the value that was printed.</summary>
    public double Printed { get; init; }

    /// <summary>For a factor, where its parts belong.</summary>
    public FactorPlaces? Places { get; init; }

    /// <summary>The edit with its hole filled. A factor or term brings its own operator.</summary>
    public Edit Filled(string filling)
    {
        var hole = Gap switch
        {
            Gap.Factor => "*" + Hole,
            Gap.Term => "+ " + Hole,
            _ => Hole,
        };
        var described = Gap switch
        {
            Gap.Factor => filling[0] == '*' ? filling[1..] : "1" + filling,
            Gap.Term => filling[0] == '+' ? filling[2..] : "-" + filling[2..],
            _ => filling,
        };
        return new(Places?.Insert(Text.Replace(hole, ""), filling) ?? Text.Replace(hole, filling), Description.Replace(Hole, described));
    }
}
