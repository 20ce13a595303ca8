namespace ImperfectEpq.Reporting;

/// <summary>The stretch of a variable that a chart shows.</summary>
internal sealed record Window(double From, double To, bool IsLogarithmic = false)
{
    // How far below and above the optimum a chart reaches, as a factor.
    private const double Below = 4,
        Above = 2.5;

    // An optimum this far down a bounded range is lost on a linear axis.
    private const double Tiny = 1.0 / 6,
        WidestLogarithmic = 1e3;

    // With no optimum to go by, an open range is shown over this factor each way from 1.
    private const double Unknown = 1e3;

    /// <summary>Around a value in a range, or over the range when the value is NaN.</summary>
    public static Window Around(double centre, double lower, double upper, bool lowerOpen)
    {
        if (double.IsNaN(centre))
        {
            return lower == 0 && double.IsInfinity(upper)
                ? new(1 / Unknown, Unknown, IsLogarithmic: true)
                : Within(
                    lower,
                    upper,
                    Math.Clamp(0, lower, Math.Max(lower, upper)),
                    double.IsFinite(upper - lower) ? upper - lower : Unknown
                );
        }

        if (lower == 0 && lowerOpen && centre < Tiny * upper && upper < WidestLogarithmic * centre)
            return new(centre / Below, upper, IsLogarithmic: true);
        if (lower >= 0 && centre > 0)
            return Within(lowerOpen ? Math.Max(lower, centre / Below) : lower, upper, centre, (Above - 1) * centre);
        return Within(
            lower,
            upper,
            centre,
            centre != 0 ? Math.Abs(centre)
                : double.IsFinite(upper - lower) ? upper - lower
                : 1
        );
    }

    /// <summary>The value a share of the way across. Shares outside [0, 1] reach beyond the window.</summary>
    public double At(double share) => IsLogarithmic ? From * Math.Pow(To / From, share) : From + share * (To - From);

    public double ShareOf(double value) => IsLogarithmic ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From);

    public Window Part(double from, double to) => this with { From = At(from), To = At(to) };

    private static Window Within(double lower, double upper, double centre, double reach) =>
        upper > lower ? new(Math.Max(lower, centre - reach), Math.Min(upper, centre + reach)) : new(centre - 1, centre + 1);
}
