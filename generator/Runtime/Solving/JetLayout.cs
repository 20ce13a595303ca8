namespace ImperfectEpq.Runtime;

/// <summary>Places in a row with derivatives: its value, its gradient, then its Hessian's upper triangle row by row.</summary>
internal static class JetLayout
{
    public static int Length(int variables) => (variables + 1) * (variables + 2) / 2;

    /// <summary>The place of the second derivative in variables i and j, counted from zero.</summary>
    public static int Second(int variables, int i, int j) => RowStart(variables, Math.Min(i, j)) + Math.Max(i, j);

    /// <summary>Where row i of the Hessian would start if it were whole.</summary>
    public static int RowStart(int variables, int i) => 1 + variables + (i * variables) - (i * (i + 1) / 2);
}
