using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Turns each floor and ceiling of a decision into a whole decision of its own, for the solver. So ceil(Q/size) becomes n, with the
/// constraints n - 1 &lt; Q/size &lt;= n. Every row is then smooth, a step's edge is a constraint on which the optimum can lie, and
/// the continuous relaxation bounds all the steps at once.
/// </summary>
internal sealed class SteppedModel
{
    private const long NameBudget = 2000;

    // The share by which the runtime's steps forgive rounding. The open edge keeps that far from the next step.
    private static readonly Rational Rounding = Rational.Parse("2e-14");

    private readonly Model _model;
    private readonly HashSet<Symbol> _decisions;
    private readonly HashSet<Symbol> _continuous;
    private readonly Facts _facts;
    private readonly Relevance _relevance = new();
    private readonly List<Decision> _levels = [];
    private readonly List<Constraint> _edges = [];
    private readonly Func<Expr, Expr> _replace;

    private SteppedModel(Model model)
    {
        (_model, _facts) = (model, new(model.Known));
        _decisions = [.. model.Decisions.Select(decision => decision.Symbol)];
        _continuous = [.. model.Decisions.Where(decision => !decision.IsInteger).Select(decision => decision.Symbol)];
        _replace = Rewriter.Memoize<Expr>((node, _) => Replace(node));
    }

    /// <summary>The model with the new decisions and constraints after its own, or null if no step depends on a decision.</summary>
    public static Model? Of(Model model) => new SteppedModel(model).Build();

    private Model? Build()
    {
        List<Expr> rows = [_model.Objective.Value, .. _model.Constraints.Select(constraint => constraint.Value)];
        if (!rows.Exists(row => row.Nodes(Varies).Any(node => node is Call { IsStep: true })))
            return null;
        rows.ForEach(row => _relevance.Add(row));
        rows = rows.ConvertAll(row => _replace(row));
        return _levels.Count == 0
            ? null
            : _model with
            {
                Objective = _model.Objective with { Value = rows[0] },
                Decisions = [.. _model.Decisions, .. _levels],
                Constraints = [.. _model.Constraints.Select((own, i) => own with { Value = rows[i + 1] }), .. _edges],
                Known = [.. _model.Known, .. _levels.Select(level => level.Range.Contains(level.Symbol))],
            };
    }

    private bool Varies(Expr value) => value.DependsOnAny(_decisions);

    private Expr Replace(Expr node)
    {
        if (!Varies(node) || node is not Call { IsStep: true } step)
            return Varies(node) ? node.Map(_replace) : node;
        if (step.Symbols.All(symbol => symbol.Level == 0))
            return Level(step);

        // Whole decisions are then tried value by value.
        return _replace(step.Argument) is var argument && !argument.DependsOnAny(_continuous)
            ? step.At(argument)
            : throw new DiagnosticException(StepErrors.StepInLoop.At(_model.Location, step.Rules.Name!));
    }

    private Symbol Level(Call step)
    {
        var (x, range) = (_replace(step.Argument), RangeOf(step));
        var text = Work.Try<string?>(NameBudget, step.ToString, null) ?? FormattableString.Invariant($"step {_levels.Count + 1}");
        var n = Symbol.Of(text);

        // In a branch that is not taken the argument may have no value, and there the level rests at zero.
        if (!IsTotal(step.Argument) && _relevance.Of(step) is var needed && needed != Truth.True)
        {
            x = Choice.Of(Outside(needed, step), x, 0);
            range = WithSigns(_facts.SignOf(step) | Sign.Zero);
        }

        var direction = step.Function == Function.Floor ? 1 : -1;
        var next = n + direction;
        var size = _facts.SignOf(step.Argument).Within(Sign.NonNegative) ? next : (1 + next.Pow(2)).Sqrt();
        _levels.Add(new(n, IsInteger: true, range, null));
        _edges.Add(new($"the step {text}", direction * (x - n), Sign.NonNegative, null, IsImplied: true));
        _edges.Add(new($"the step {text}", direction * (next - x) - Rounding * size, Sign.Positive, null, IsImplied: true));
        return n;
    }

    // A condition that holds the step is tested only where the step is needed already.
    private Expr Outside(Expr needed, Call step) =>
        needed is Junction ? needed.Map(part => Outside(part, step))
        : needed.Nodes().Contains(step) ? Truth.False
        : _replace(needed);

    private bool IsTotal(Expr value) =>
        new Domain(_facts).Of(value) == Truth.True && value.Symbols.All(symbol => Domain.HasNoPole(value, symbol, _facts));

    /// <summary>The levels at the ends of a decision's range, if the argument moves one way with it. Otherwise its sign tells.</summary>
    private Bounds RangeOf(Call step)
    {
        var bySign = WithSigns(_facts.SignOf(step));
        if (
            _model.Decisions.Where(decision => step.DependsOn(decision.Symbol)).ToList() is not [var only]
            || step.Argument is { HasBranches: true } or { LoopDepth: > 0 }
            || !IsTotal(step.Argument)
            || Domain.Steps(step.Argument, only.Symbol).Any()
            || _facts.SignOf(step.Argument.Derivative(only.Symbol)) is not ((Sign.Positive or Sign.Negative) and var slope)
        )
        {
            return bySign;
        }

        var (low, high) = slope == Sign.Positive ? (only.Range.Lower, only.Range.Upper) : (only.Range.Upper, only.Range.Lower);
        var (lower, upper) = (AtEnd(low, bySign.Lower, Choice.Max), AtEnd(high, bySign.Upper, Choice.Min));
        return new(lower, lower.IsInfinite, upper, upper.IsInfinite);

        // An open end may be a pole for some values of the parameters.
        Expr AtEnd(Expr end, Expr known, Func<Expr, Expr, Expr> tighter) =>
            end.IsInfinite || step.Substitute(only.Symbol, end) is var level && (level.IsUndefined || !IsTotal(level)) ? known
            : known.IsInfinite ? step.Substitute(only.Symbol, end)
            : Branches.Settle(tighter(step.Substitute(only.Symbol, end), known), _facts);
    }

    private static Bounds WithSigns(Sign signs)
    {
        var least = signs.HasFlag(Sign.Zero) ? 0 : 1;
        var (falls, rises) = (signs.HasFlag(Sign.Negative), signs.HasFlag(Sign.Positive));
        return new(falls ? Constant.NegativeInfinity : least, falls, rises ? Constant.Infinity : -least, rises);
    }
}
