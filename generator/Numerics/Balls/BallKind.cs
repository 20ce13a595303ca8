namespace ImperfectEpq.Numerics;

internal enum BallKind : byte
{
    Finite,

    /// <summary>Plus or minus infinity, for the end of a range.</summary>
    Infinite,

    /// <summary>There is no value.</summary>
    Undefined,

    /// <summary>There may be any value or none, as after division by a ball around zero. More precision may tell.</summary>
    Unknown,
}
