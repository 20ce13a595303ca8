using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>What lets the solver do without some of its search, as programs.</summary>
internal sealed class KnownShapes
{
    private readonly CompiledModel _compiled;

    /// <param name="compiled">The model.</param>
    /// <param name="decisions">Its decisions, with the ranges that are searched.</param>
    /// <param name="finish">The passes over a program.</param>
    public KnownShapes(CompiledModel compiled, IReadOnlyList<Decision> decisions, Func<StraightLineProgram, StraightLineProgram> finish)
    {
        var (model, regimes) = (compiled.Model, compiled.Regimes);
        _compiled = compiled;

        // A model with steps is searched in its stepped form. No valley makes the search exact for a discrete decision or a kink in a sum.
        var isSearched = compiled.Searched == compiled;
        var isExact = isSearched && regimes.Indexed.All.Count == 0 && !decisions.Any(compiled.IsDiscrete);
        Proofs = isExact ? Valleys.Of(model, regimes, decisions) : [.. regimes.All.Select(IReadOnlyList<Valley> (_) => [])];
        OneValleyWhen = [.. Proofs.Select(proofs => Junction.Or(proofs.Select(proof => proof.Condition)))];
        OneValley = Conditions(OneValleyWhen);

        var limits = regimes.Rows.Skip(1).Concat(regimes.Switches).ToList();
        var candidates = decisions
            .Select((decision, index) => (decision, index))
            .Where(own => !limits.Exists(row => row.DependsOn(own.decision.Symbol)) && !compiled.IsDiscrete(own.decision))
            .OrderBy(own => own.decision.IsInteger)
            .Select(own => (own.decision.Symbol, own.index));

        // One decision gains nothing from a reply, and one that takes a loop at each point costs as much as it saves.
        var cost = model.Objective.Maximize ? -regimes.Rows[0] : regimes.Rows[0];
        HashSet<Symbol> varying = [.. decisions.Select(own => own.Symbol)];
        var isWorthwhile = isSearched && decisions.Count > 1 && !cost.Nodes(node => node.DependsOnAny(varying)).OfType<Loop>().Any();
        Replies =
        [
            .. (isWorthwhile ? BestReplies.Of(cost, [.. candidates]) : []).Select(reply =>
                (reply.Decision, finish(Lowering.Plain([.. compiled.Inputs, .. regimes.Sides], [reply.Value], compiled.ParameterCount)))
            ),
        ];
    }

    /// <summary>For each regime, the proofs that it has one valley. Any one whose condition holds is enough.</summary>
    public IReadOnlyList<IReadOnlyList<Valley>> Proofs { get; }

    /// <summary>For each regime, the condition on the parameters under which some proof holds.</summary>
    public IReadOnlyList<Expr> OneValleyWhen { get; }

    /// <summary>The program for those conditions.</summary>
    public StraightLineProgram OneValley { get; }

    /// <summary>The program for each <see cref="BestReply"/>, which takes the same inputs as the solver's rows.</summary>
    public IReadOnlyList<(int Decision, StraightLineProgram Program)> Replies { get; }

    /// <summary>The program for some conditions on the parameters, which are its only inputs.</summary>
    public StraightLineProgram Conditions(IEnumerable<Expr> conditions) =>
        Lowering.Plain([.. _compiled.Inputs.Take(_compiled.ParameterCount)], [.. conditions], _compiled.ParameterCount);
}
