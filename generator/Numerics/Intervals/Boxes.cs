namespace ImperfectEpq.Numerics;

/// <summary>What the searches for optima and for signs both do to a box, which has an interval for each variable.</summary>
internal static class Boxes
{
    /// <summary>The two boxes that have the given parts in place of one side.</summary>
    public static Interval[][] Parted(Interval[] box, int side, (Interval Below, Interval Above) parts) =>
        [
            [.. box[..side], parts.Below, .. box[(side + 1)..]],
            [.. box[..side], parts.Above, .. box[(side + 1)..]],
        ];

    /// <summary>The narrowest side that holds a variable's values between two numbers. It is undefined if there is none.</summary>
    public static Interval Side(double lower, double upper, bool isWhole)
    {
        if (isWhole)
            (lower, upper) = (Math.Ceiling(lower), Math.Floor(upper));
        return lower <= upper ? new(lower + 0.0, upper + 0.0) : Interval.Undefined;
    }
}
