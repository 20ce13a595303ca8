using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>The parts of a solution as every format shows them.</summary>
internal static class SolutionCells
{
    public static string Sense(bool maximize) => maximize ? "maximize" : "minimize";

    public static string NameOf(SolveStatus status) =>
        status switch
        {
            SolveStatus.Optimal => "optimal",
            SolveStatus.Infeasible => "infeasible",
            SolveStatus.Unbounded => "unbounded",
            SolveStatus.NotAttained => "not-attained",
            SolveStatus.Invalid => "invalid",
            _ => "failed",
        };

    public static Cell StatusOf(SolveStatus status) =>
        (Cell)NameOf(status) with
        {
            Tone = status == SolveStatus.Optimal ? Tone.Plain : Tone.Bad,
        };

    public static Cell CellOf(Decision decision, double value) =>
        decision.IsInteger && double.IsInteger(value) ? Cell.Exact(value) : Cell.Of(value);

    public static Cell CellOf(Output output, double value) =>
        output.Value.IsCondition && !double.IsNaN(value)
            ? Cell.Of(value != 0)
            : Cell.Of(value, output.Held is null ? Digits.Usual : Digits.Objective);

    /// <summary>The constraints that the optimum lies on.</summary>
    public static IEnumerable<string> Active(Model model, Solution solution) =>
        solution.Report.ActiveConstraints(index => model.Constraints[index].Name);
}
