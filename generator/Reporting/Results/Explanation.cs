using System.Text.Json;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Why a solution is the best: what it was compared with, what holds it, and how the objective curves there.</summary>
internal sealed class Explanation : IAppendix
{
    private const int MostShown = 40,
        MostInJson = 1000;

    // The text of a shared graph can be exponentially long.
    private const int PrintingWork = 2000;

    private readonly CompiledModel _compiled;
    private readonly Model _model;
    private readonly SolveReport _report;
    private readonly CandidateLog _candidates;
    private readonly Candidate? _chosen;
    private readonly string? _whyGlobal;

    public Explanation(CompiledModel compiled, Solution solution, CandidateLog candidates)
    {
        (_compiled, _model, _report, _candidates) = (
            compiled.Searched,
            compiled.Searched.Model,
            solution.Report.Stepped ?? solution.Report,
            candidates
        );
        if (solution.IsOptimal)
            candidates.Choose(_chosen = new(_report.Regime, _report.Status, _report.Point, _report.Objective));
        _whyGlobal = solution.IsOptimal && _report.IsGlobal ? GlobalReason.Of(_compiled, solution.Parameters) : null;
    }

    private bool HasRegimes => _compiled.Regimes.All.Count > 1;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("candidatesCompared", _candidates.Count);
        json.WriteObjects(
            "candidates",
            _candidates.Best(MostInJson, _chosen),
            candidate =>
            {
                json.WriteString("regime", HasRegimes ? Regime(candidate.Regime) : null);
                json.WriteString("status", SolutionCells.NameOf(candidate.Status));
                json.Write("decisions", _model.Decisions.Select(decision => decision.Name).Zip(Point(candidate)));
                json.Write("objective", candidate.Objective);
                json.WriteBoolean("best", ReferenceEquals(candidate, _chosen));
            }
        );
        json.WriteObjects(
            "limits",
            _report.Active.Select(Describe),
            limit =>
            {
                json.WriteString("name", limit.Name);
                json.WriteString("kind", limit.Kind);
                json.Write("shadowPrice", limit.Price);
            }
        );
        json.WriteObject(
            "secondOrder",
            _report.SecondOrder,
            test =>
            {
                json.WriteBoolean("strict", test.IsStrict);
                json.Write("eigenvalues", test.Eigenvalues);
            }
        );
        json.WriteBoolean("global", _whyGlobal is not null);
        json.WriteString("globalBecause", _whyGlobal);
    }

    public void Render(Renderer page)
    {
        if (_candidates.Count > 0)
        {
            page.Paragraph(
                _candidates.Count > MostShown
                    ? $"The best {MostShown} of the {_candidates.Count} candidates compared:"
                    : "Candidates compared:"
            );
            Cell[] headers =
            [
                "regime",
                .. _model.Decisions.Select(decision => Cell.Name(decision.Name)),
                Cell.Name(_model.Objective.Name),
                "outcome",
            ];
            var shown = HasRegimes ? 0.. : 1..;
            page.Table(headers[shown], _candidates.Best(MostShown, _chosen).Select(candidate => Row(candidate)[shown]));
        }

        if (_chosen is null)
            return;
        var limits = _report.Active.Select(Describe).ToList();
        page.Paragraph(
            limits.Count == 0
                ? "No constraint or bound is active."
                : $"Change in {_model.Objective.Name} for each unit that a limit is loosened, or an equation's right side raised:"
        );
        if (limits.Count > 0)
            page.Table(["active", "kind", "shadow price"], limits.Select(Cell[] (limit) => [limit.Name, limit.Kind, Cell.Of(limit.Price)]));
        RenderSecondOrder(page);
        if (_whyGlobal is not null)
            page.Paragraph($"The optimum is global, because {_whyGlobal}.");
    }

    private void RenderSecondOrder(Renderer page)
    {
        var optimum = _model.Objective.Maximize ? "maximum" : "minimum";
        page.Paragraph(
            "Second-order test: "
                + _report.SecondOrder switch
                {
                    null => "it does not apply, because there are no derivatives here.",
                    { Eigenvalues: [] } => "no direction is left free, so the first-order conditions settle it.",
                    { IsStrict: true } => $"a strict local {optimum}.",
                    _ => $"the objective is level in some direction, so this {optimum} may not be the only one.",
                }
        );
        if (_report.SecondOrder?.Eigenvalues is [_, ..] eigenvalues)
        {
            var values = string.Join(", ", eigenvalues.Select(value => Digits.Significant(value, Digits.Usual)));
            page.Paragraph($"Eigenvalues of the Hessian along the free directions, with each decision in units of its own size: {values}");
        }
    }

    private IEnumerable<Cell> Point(Candidate candidate) => _model.Decisions.Zip(candidate.Point, SolutionCells.CellOf);

    private Cell[] Row(Candidate candidate) =>
        [
            Regime(candidate.Regime),
            .. Point(candidate),
            Cell.Of(candidate.Objective, Digits.Objective),
            ReferenceEquals(candidate, _chosen) ? (Cell)"best" with { Tone = Tone.Good }
            : candidate.Status == SolveStatus.Optimal ? ""
            : SolutionCells.NameOf(candidate.Status),
        ];

    private string Regime(int regime) =>
        string.Join(
            " and ",
            _compiled
                .Regimes.All[regime]
                .Select((signs, i) => signs == Sign.Any ? null : Condition(i, _compiled.Regimes.WrittenSwitches[i], signs))
                .OfType<string>()
        );

    /// <summary>A switch's side, by the model's name for it where it has one.</summary>
    private string Condition(int index, Expr tested, Sign signs)
    {
        var condition = Comparison.Of(tested, signs);
        var names = _model.Definitions.Where(item => item.Variables.Count == 0);
        return NameOf(condition)
            ?? (
                NameOf(Junction.Not(condition)) is { } opposite
                    ? $"not {opposite}"
                    : Work.Try(PrintingWork, () => new TextPrinter(NameOf).Text(condition), $"condition {index + 1} is {signs}")
            );

        string? NameOf(Expr value) => value.Operands.Count == 0 ? null : names.FirstOrDefault(item => item.Value == value)?.Name;
    }

    // A multiplier prices raising a limit, which loosens an upper one and tightens a lower one.
    private (string Name, string Kind, double Price) Describe(ActiveLimit limit)
    {
        var (name, kind, signs) = limit.Kind switch
        {
            LimitKind.Constraint => (_model.Constraints[limit.Index].Name, "constraint", _model.Constraints[limit.Index].Signs),
            LimitKind.LowerBound => (_model.Decisions[limit.Index].Name, "lower bound", Sign.NonNegative),
            LimitKind.UpperBound => (_model.Decisions[limit.Index].Name, "upper bound", Sign.NonPositive),
            _ => Edge(_compiled.Regimes.Edge(limit.Index, _report.Regime, _report.Sides)),
        };
        return (name, kind, signs.HasFlag(Sign.Positive) ? -limit.Multiplier : limit.Multiplier);

        (string, string, Sign) Edge((Expr Tested, Sign Signs) edge) =>
            (Condition(limit.Index, edge.Tested, edge.Signs), "regime edge", edge.Signs);
    }
}
