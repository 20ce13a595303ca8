using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>That a row, a constraint or a switch, has one of some signs.</summary>
internal readonly record struct Limit(int Row, Sign Signs)
{
    public bool MayHold(Interval value) => (SignsOf(value) & Signs) != Sign.None;

    public bool Holds(Interval value) => !value.MayBeUndefined && SignsOf(value).Within(Signs);

    /// <summary>The nearest weight with which the row adds nothing positive to the cost wherever the limit holds.</summary>
    public double Clip(double weight) => (Signs & Sign.NonZero) switch
    {
        Sign.Positive => Math.Min(weight, 0),
        Sign.Negative => Math.Max(weight, 0),
        _ => weight,
    };

    /// <summary>Whether the limit goes on holding when its row changes by some amount in an interval.</summary>
    public bool Survives(Interval change) => !change.IsUndefined && SignsOf(change).Within(Signs | Sign.Zero);

    private static Sign SignsOf(Interval value) =>
        (value.Lower < 0 ? Sign.Negative : 0) | (value.Contains(0) ? Sign.Zero : 0) | (value.Upper > 0 ? Sign.Positive : 0);
}
