using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>A solved model. Numbers are in the model's order, and NaN where they do not exist. A condition is 1 or 0.</summary>
internal sealed record Solution(double[] Parameters, SolveReport Report, double[] Outputs)
{
    public SolveStatus Status => Report.Status;
    public bool IsOptimal => Status == SolveStatus.Optimal;
    public double Objective => Report.Objective;
    public double[] Decisions => Report.Point;

    /// <summary>How the solve of each baseline ended. Empty when there is no optimum.</summary>
    public SolveStatus[] BaselineStatuses { get; init; } = [];

    /// <summary>Why the status is not optimal, as a clause with no full stop.</summary>
    public string? Reason => Report.Reason;

    /// <summary>What stands for parameters that are refused.</summary>
    public static Solution Invalid(Model model, double[] parameters, string reason) =>
        new(
            parameters,
            new(SolveStatus.Invalid, Missing(model.Decisions.Count), double.NaN) { Reason = reason },
            Missing(model.Outputs.Count)
        );

    public static double[] Missing(int count) => [.. Enumerable.Repeat(double.NaN, count)];
}
