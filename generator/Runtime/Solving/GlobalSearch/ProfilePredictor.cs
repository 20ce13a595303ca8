namespace ImperfectEpq.Runtime;

/// <summary>Predicts the next point of a profile from its last two, since lot sizes and the like mostly follow powers of a count.</summary>
internal readonly ref struct ProfilePredictor(Span<double> behind)
{
    /// <summary>How many times its last step a profile is extrapolated. A power fitted to two points holds only nearby.</summary>
    private const double Longest = 6;

    private readonly Span<double> behind = behind;

    public void StartAt(scoped ReadOnlySpan<double> point) => point.CopyTo(behind);

    /// <summary>Moves the other decisions to where they should be once decision i has the given value.</summary>
    public void Extend(in Box box, scoped Span<double> point, int i, double value)
    {
        double power = Math.Log(value / point[i]) / Math.Log(point[i] / behind[i]);
        for (int j = 0; j < point.Length; j++)
        {
            double ratio = point[j] / behind[j];
            behind[j] = point[j];
            if (j != i && power is > 0 and < Longest && ratio is > 0 and < double.PositiveInfinity and not 1)
            {
                point[j] = box.Step(j, point[j], point[j] * Math.Pow(ratio, power));
            }
        }
    }
}
