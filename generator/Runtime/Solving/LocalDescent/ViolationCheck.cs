namespace ImperfectEpq.Runtime;

/// <summary>Guards against a real violation that passes for rounding because the frame puts its row at almost no distance.</summary>
internal static class ViolationCheck
{
    /// <summary>A smaller violation is never doubted, since rounding alone gives that in a row with terms in the thousands.</summary>
    private const double Doubtful = 1e-12;

    /// <summary>A relative step that changes a row by far more than rounding: the square root of the precision of a double.</summary>
    private const double Probe = 1e-8;

    /// <summary>
    /// The share of that change which the row may miss by. For a straight row it comes to the distance at which a row is active.
    /// </summary>
    private const double Share = 0.1;

    /// <summary>How much further a row is in own sizes. After a long step to near zero, a decision's unit is still that step.</summary>
    public static double Magnification(in Frame frame, int row, ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int a = 0; a < frame.Size; a++)
        {
            double slope = Slope(frame, row, a, point);
            sum += slope * slope;
        }

        return sum > 0 ? frame.Norm[row] / Math.Sqrt(sum) : 1;
    }

    /// <summary>
    /// A row that is violated by more than its values nearby explain, or 0. Beside a singularity a row is so steep that its tangent
    /// finds any violation a rounding away. The frame must be centred on the point.
    /// </summary>
    public static int Unexplained(in Frame frame, ReadOnlySpan<double> point, Span<double> trial)
    {
        ref readonly var region = ref frame.Region;
        for (int row = 1; row < region.RowCount; row++)
        {
            double slack = region.Orientation[row] * region.Row(row)[0],
                violation = region.IsEquality(row) ? Math.Abs(slack) : -slack;
            if (violation > Doubtful && frame.Norm[row] > 0 && !(violation <= Allowance(frame, row, point, trial)))
            {
                return row;
            }
        }

        return 0;
    }

    // The further the row's change falls short of its tangent's, the less is allowed.
    private static double Allowance(in Frame frame, int row, ReadOnlySpan<double> point, Span<double> trial)
    {
        int steepest = 0;
        for (int a = 1; a < frame.Size; a++)
        {
            steepest = Slope(frame, row, a, point) > Slope(frame, row, steepest, point) ? a : steepest;
        }

        double step = Probe * OwnSize(frame, steepest, point),
            change = Change(frame.Region, row, point, trial, frame.Free[steepest], step);
        change = change > 0 ? change : Change(frame.Region, row, point, trial, frame.Free[steepest], -step);
        return Share * change * Math.Min(1, change / (Probe * Slope(frame, row, steepest, point)));
    }

    private static double Change(in Region region, int row, ReadOnlySpan<double> point, Span<double> trial, int i, double step)
    {
        point.CopyTo(trial);
        trial[i] += step;
        if (region.Box.Clamp(i, trial[i]) != trial[i])
        {
            return double.NaN;
        }

        region.Evaluate(trial);
        return Math.Abs(region.Slack(row) - (region.Orientation[row] * region.Row(row)[0]));
    }

    private static double Slope(in Frame frame, int row, int axis, ReadOnlySpan<double> point) =>
        Math.Abs(frame.Region.Row(row)[1 + frame.Free[axis]]) * OwnSize(frame, axis, point);

    private static double OwnSize(in Frame frame, int axis, ReadOnlySpan<double> point) =>
        Math.Min(frame.Scale[axis], Math.Max(Math.Abs(point[frame.Free[axis]]), 1));
}
