namespace ImperfectEpq.Runtime;

/// <summary>
/// Derivatives by Richardson's extrapolation of difference quotients, keeping the estimate with the least error as Ridders does. Each
/// side is taken alone, so that a kink shows as a disagreement, and one nearby spoils only the steps that cross it.
/// </summary>
internal static class Slopes
{
    // The first step is about a sixteenth of the variable or of one, and the last 1e-12 of that, near the spacing of doubles.
    private const double FirstStep = 0.0608100626252180;
    private const int Shrinkings = 40;

    // This is exp(0.7). With a round ratio, every step could span whole periods of a wave or a staircase, which then looks straight.
    private const double Ratio = 2.0137527074704766;

    // Each order multiplies the noise, so more than these gain nothing in doubles.
    private const int Orders = 6;

    // What extrapolation makes of a few units of rounding in each value.
    private const double Noise = 2e-15;

    // A slope counts if its error is below this share of it, or if that error moves the result by less than the floor's share.
    private const double Tolerance = 1e-6;
    private const double Floor = 1e-8;

    // A side that is refused at this share of the variable is closed.
    private const double Nearby = 1e-7;

    /// <param name="function">The results at another value, or null if that value is refused.</param>
    /// <param name="x">The value.</param>
    /// <param name="centre">The results there.</param>
    public static double[] Of(Func<double, double[]?> function, double x, double[] centre)
    {
        var size = Math.Max(Math.Abs(x), 1);
        var floors = Array.ConvertAll(centre, result => Floor * Math.Abs(result) / size);
        Estimate[][] sides = [.. ((double[])[-size, size]).Where(reach => function(x + (Nearby * reach)) is not null).Select(Side)];
        return [.. floors.Select((floor, k) => Agreed([.. sides.Select(side => side[k])], floor))];

        // A result is left once its estimate is good and stops improving, before tiny steps can round to a false agreement.
        Estimate[] Side(double reach)
        {
            var best = Array.ConvertAll(centre, _ => new Estimate(double.NaN, double.PositiveInfinity));
            var rows = Enumerable
                .Range(0, centre.Length)
                .Where(k => double.IsFinite(centre[k]))
                .ToDictionary(k => k, _ => Array.Empty<double>());
            for (var count = 0; count <= Shrinkings && rows.Count > 0; count++)
            {
                var other = x + (FirstStep * reach / Math.Pow(Ratio, count));
                var results = function(other);
                foreach (var k in rows.Keys.ToList())
                {
                    var (before, quotient) = (best[k], ((results?[k] ?? double.NaN) - centre[k]) / (other - x));
                    var noise = Noise * (Math.Abs(centre[k]) + Math.Abs(quotient * x)) / Math.Abs(other - x);
                    rows[k] = Extend(rows[k], quotient, noise, ref best[k]);
                    if (best[k] == before && before.Error <= before.Allowed(floors[k]))
                        rows.Remove(k);
                }
            }

            return best;
        }
    }

    private static double Agreed(Estimate[] sides, double floor)
    {
        if (sides.Length == 0)
            return double.NaN;
        var best = sides.MinBy(side => side.Error);
        return !sides.All(side => Math.Max(side.Error, Math.Abs(side.Slope - best.Slope)) <= best.Allowed(floor)) ? double.NaN
            : Math.Abs(best.Slope) <= best.Error ? 0
            : best.Slope;
    }

    /// <summary>The next row of Neville's table. An entry's error is how far it is from the two that it was made from.</summary>
    private static double[] Extend(double[] previous, double quotient, double noise, ref Estimate best)
    {
        var row = new double[Math.Min(previous.Length, Orders) + 1];
        row[0] = quotient;
        for (var j = 1; j < row.Length; j++)
        {
            row[j] = row[j - 1] + ((row[j - 1] - previous[j - 1]) / (Math.Pow(Ratio, j) - 1));

            // Two quotients can agree by chance, so the first order is not trusted.
            var error = Math.Max(Math.Abs(row[j] - row[j - 1]), Math.Abs(row[j] - previous[j - 1])) + noise;
            if (j > 1 && error < best.Error)
                best = new(row[j], error);
        }

        return row;
    }

    private readonly record struct Estimate(double Slope, double Error)
    {
        public double Allowed(double floor) => (Tolerance * Math.Abs(Slope)) + floor;
    }
}
