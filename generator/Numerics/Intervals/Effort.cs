namespace ImperfectEpq.Numerics;

/// <summary>How hard the enclosure of an integral or a root is tried. It is sound with any effort.</summary>
/// <param name="Cells">The most cells of an integral.</param>
/// <param name="RootCells">The most cells that one search for a root may look at.</param>
/// <param name="Accuracy">The share of the integral of |body| that is not worth more cells.</param>
internal sealed record Effort(int Cells, int RootCells, double Accuracy)
{
    /// <summary>For a body that may be unbounded, where only one side of an integral is wanted, and no digits.</summary>
    public static Effort Crude { get; } = new(32, 300, Accuracy: 1);

    /// <summary>For loops inside loops, whose costs multiply, when more is too much work.</summary>
    public static Effort Rough { get; } = new(32, 300, 1e-6);

    /// <summary>For a box among thousands, which can be halved if its bounds are too wide.</summary>
    public static Effort Brief { get; } = new(128, 300, 1e-12);

    /// <summary>For a point on which a verdict rests. A singular end or a jump takes up to a hundred cells for all the digits.</summary>
    public static Effort Thorough { get; } = new(600, 3000, 1e-14);

    /// <summary>For a rule that is summed in balls. A smooth body on an infinite range takes a few hundred cells.</summary>
    public static Effort Precise { get; } = new(1000, 3000, 1e-23);

    /// <summary>Whether cells are halved for the sake of a remainder that the rounding of doubles would hide.</summary>
    public bool IsBeyondDoubles => Accuracy < 1e-16;
}
