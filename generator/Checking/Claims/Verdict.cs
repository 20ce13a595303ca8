namespace ImperfectEpq.Checking;

internal enum Verdict
{
    /// <summary>Shown by exact algebra, or by interval arithmetic with outward rounding.</summary>
    Proved,

    /// <summary>No proof, but no difference at many high-precision points. Also a printed number that matches.</summary>
    Agrees,

    Refuted,
    Undecided,
}
