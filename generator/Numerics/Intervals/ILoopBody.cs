namespace ImperfectEpq.Numerics;

/// <summary>The body of an integral or a root over a box of its captured values, in each form that an enclosure reads.</summary>
internal interface ILoopBody
{
    Interval At(Interval cell);

    Jet At(Jet variable);

    Asymptote At(Asymptote variable);

    /// <summary>For the body of a root.</summary>
    (Interval Value, Interval Slope) WithSlopeAt(Interval cell);

    /// <summary>Intervals that together hold every value on a cell, with one for each side of a jump or a pole.</summary>
    IEnumerable<Interval> CasesAt(Interval cell);
}
