namespace ImperfectEpq.Runtime;

/// <summary>One term of an indexed switch, with the switch's value at some point.</summary>
internal readonly record struct Term(double Index, double Value)
{
    public static Term None(double value) => new(IPiecewiseProblem.NoTerm, value);

    public bool Exists => Index != IPiecewiseProblem.NoTerm;
}

/// <summary>
/// The points between the kinks of two terms, whose switch is positive in <paramref name="Above"/> and negative in
/// <paramref name="Below"/>. If the two are one term, it is the kink itself.
/// </summary>
internal readonly record struct Piece(Term Above, Term Below)
{
    /// <summary>No restriction at all.</summary>
    public static Piece Any => new(Term.None(double.PositiveInfinity), Term.None(double.NegativeInfinity));

    public bool IsKink => Above.Exists && Above == Below;
}
