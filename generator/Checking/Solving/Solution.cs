using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>A solved model. Numbers are in the model's order, and NaN where they do not exist. A condition is 1 or 0.</summary>
internal sealed record Solution(double[] Parameters, SolveReport Report, double[] Outputs)
{
    public SolveStatus Status => Report.Status;
    public bool IsOptimal => Status == SolveStatus.Optimal;
    public double Objective => Report.Objective;
    public double[] Decisions => Report.Point;

    /// <summary>Why the status is not optimal, as a clause with no full stop.</summary>
    public string? Reason => Report.Reason;
}
