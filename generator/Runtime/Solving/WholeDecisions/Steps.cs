namespace ImperfectEpq.Runtime;

/// <summary>Goes between a problem and its <see cref="IProblem.Stepped"/> form, which has more decisions and constraints.</summary>
internal static class Steps
{
    /// <summary>The options for the stepped form, in which the levels are free. Names that the options have for them are kept.</summary>
    public static SolveOptions Widen(SolveOptions options, ProblemShape stepped) =>
        options with
        {
            Held = Padded(options.Held, stepped.Decisions.Length, double.NaN),
            Start = Padded(options.Start, stepped.Decisions.Length, 0),
            DecisionNames = Padded(options.DecisionNames, stepped.Decisions.Length, "the level of a step"),
            ConstraintNames = Padded(options.ConstraintNames, stepped.Constraints.Length, "a step"),
        };

    /// <summary>A report on the stepped form, as one on the problem itself.</summary>
    public static SolveReport Narrow(SolveReport report, ProblemShape shape) =>
        report.Point.Length == shape.Decisions.Length
            ? report
            : report with
            {
                Point = report.Point[..shape.Decisions.Length],
                LastPoint = report.LastPoint?[..shape.Decisions.Length],
                Active = [.. report.Active.Where(limit => limit.Kind != LimitKind.Constraint || limit.Index < shape.Constraints.Length)],
                Stepped = report,
            };

    private static T[]? Padded<T>(IReadOnlyList<T>? values, int count, T filler) =>
        values is null ? null : [.. values, .. Enumerable.Repeat(filler, count - values.Count)];
}
