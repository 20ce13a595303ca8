namespace ImperfectEpq.Numerics;

/// <summary>What an interval cannot promise about the function whose values it encloses.</summary>
[Flags]
internal enum Doubts
{
    None = 0,

    /// <summary>Some points of the box may have no value.</summary>
    MayBeUndefined = 1,

    /// <summary>
    /// A condition may change inside the box, so the function need not be continuous, nor its derivative tell its change.
    /// </summary>
    MayJump = 2,
}
