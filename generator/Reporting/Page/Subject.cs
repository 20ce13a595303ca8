using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>What a report is about: a model, what was asked of it, and what came of that.</summary>
internal sealed record Subject(ModelSolver Solver, Restrictions Restrictions, Solution Solution)
{
    public Declarations Declarations => Model.Declarations;

    /// <summary>The constraints of <c>--when</c>.</summary>
    public IReadOnlyList<RequireSyntax> Added { get; init; } = [];

    public Model Model => Solver.Compiled.Model;

    /// <summary>" at m = 2" as HTML, for the decisions that a chart does not vary; empty when there are none.</summary>
    public string Holding(double[] point, params int[] varied) =>
        Model.Decisions.Index().Where(decision => !varied.Contains(decision.Index)).ToList() is [_, ..] held
            ? " at " + string.Join(", ", held.Select(d => $"{Html.Name(d.Item.Name)} = {Chart.Tick(Digits.Rounded(point[d.Index], 4))}"))
            : "";
}
