using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A pattern as an ordinary model: its data are the parameters, and its rows the constraints.</summary>
internal sealed record PatternModel(Slot[] Slots, CompiledModel Compiled);

/// <summary>
/// Gathers what the solver needs of a generic model by the indices that it runs over, and differentiates each pattern once.
/// </summary>
internal sealed class Patterns(GenericModel generic, Families families, Listing listing)
{
    private readonly List<Row> _rows = [];
    private readonly HashSet<Listing.Line> _defined = [];

    // Variables that stand for the level of a step, or for a maximum or minimum, which rows keep above or below each of its arms.
    private readonly Dictionary<Symbol, (Listing.Line Line, Slot[] Slots)> _added = [];

    private Model Model => generic.Model!;

    public List<PatternModel> Write()
    {
        Add(families.Objective, [], Model.Objective.Value);
        foreach (var constraint in families.Constraints)
            Add(constraint.Line, constraint.Slots, Choice.Of(constraint.When, constraint.Value, 0));

        // Members that can be solved apart choose among the arms themselves, which is right for concave kinks too.
        if (!AreApart())
        {
            for (int i = 0, count = _rows.Count; i < count; i++)
                _rows[i] = _rows[i] with { Value = WithEnvelopes(_rows[i].Value, _rows[i].Slots) };
        }

        return [.. _rows.GroupBy(row => string.Join(" ", families.Ids(row.Slots))).Select(same => Write([.. same]))];
    }

    private void Add(Listing.Line? target, IEnumerable<Slot> slots, Expr value)
    {
        _rows.Add(new(target, [.. generic.Members.Slots.Intersect(slots)], value));
        foreach (var symbol in Families.SymbolsOf(value).Where(families.Varies))
        {
            if (families.AggregateOf(symbol) is { } aggregate && _defined.Add(families.LineOf(symbol)))
                Add(symbol, aggregate);
            else if (
                families.InstanceOf(symbol)?.Declaration is { } own
                && generic.Members.Recurrences.TryGetValue(own, out var recurrence)
                && _defined.Add(families.LineOf(symbol))
            )
                Add(families.LineOf(symbol), recurrence.Slots, generic[recurrence.Term.Name]);
        }
    }

    private void Add(Symbol symbol, Aggregate aggregate)
    {
        var (term, when, function) = (generic[aggregate.Term], generic[aggregate.Condition], aggregate.Reduction.Function);
        if (function == "prod")
            throw new NoPatternException(aggregate.Name.Location, "it takes a product over a set of what depends on decisions");
        if (function != "sum")
            AddVariable(symbol, aggregate.Name.Location.Text, aggregate.Outer);
        var value = function == "sum" ? Choice.Of(when, term, 0) : Choice.Of(when, function == "max" ? symbol - term : term - symbol, 1);
        Add(function == "sum" ? families.LineOf(symbol) : null, aggregate.Outer.Concat(aggregate.Inner), value);
    }

    private Listing.Line AddVariable(Symbol symbol, string name, Slot[] slots) =>
        (
            _added[symbol] = (
                listing.Add("decision").With("name", name).With("over", families.Ids(slots)).With("varies", true).With("implied", true),
                slots
            )
        ).Line;

    private bool Varies(Expr value) => families.Varies(value) || value.Symbols.Any(_added.ContainsKey);

    private bool AreApart() => _rows.All(row => row.Value.Symbols.Where(families.Varies).All(symbol => IsOwn(row, symbol)));

    private bool IsOwn(Row row, Symbol symbol) =>
        families.SubscriptsOf(symbol) is var subscripts && subscripts.Count == 0
            ? row.Slots.Length == 0 || families.AggregateOf(symbol) is null || _added.ContainsKey(symbol)
            : families.InstanceOf(symbol)?.Declaration.Statement is DecisionSyntax
                && subscripts.Count == row.Slots.Length
                && subscripts.All(own => own is RunningMember { Offset: 0 });

    /// <summary>A value with a free variable for each choice that takes the larger or the smaller of its arms.</summary>
    private Expr WithEnvelopes(Expr value, Slot[] slots) =>
        value.Rewrite(
            (node, inside) =>
            {
                if (node is Loop || !families.Varies(node))
                    return node;
                if (
                    node is not Choice { IsGuard: false, Condition: Comparison { Signs: not (Sign.Zero or Sign.NonZero) } test } choice
                    || !families.Varies(test)
                )
                    return node.Map(inside);
                var ratio = Tidy.Quotient(choice.Then - choice.Else, test.Signs.HasFlag(Sign.Positive) ? test.Value : -test.Value);
                var signs = families.Varies(ratio) ? Sign.Any : new Facts(Model.Known).SignOf(ratio);
                if (!signs.Within(Sign.NonNegative) && !signs.Within(Sign.NonPositive))
                    return node.Map(inside);
                var envelope = Symbol.Of(FormattableString.Invariant($"envelope#{_added.Count}"));
                AddVariable(envelope, "a maximum or minimum", slots);
                var arms = new[] { choice.Then, choice.Else }.Select(inside).ToList();
                _rows.AddRange(arms.Select(arm => new Row(null, slots, signs.Within(Sign.NonNegative) ? envelope - arm : arm - envelope)));
                return envelope;
            }
        );

    private PatternModel Write(List<Row> rows)
    {
        var symbols = Families.SymbolsOf(rows.Select(row => row.Value));
        var (data, variables) = (symbols.FindAll(own => !Varies(own)), symbols.FindAll(Varies));
        var smooth = Model with
        {
            Objective = Model.Objective with { Value = 0 },
            Parameters = [.. data.Select(symbol => new Parameter(symbol, 0, null))],
            Decisions =
            [
                .. variables.Select(symbol =>
                    Model.Decisions.FirstOrDefault(own => own.Symbol == symbol) ?? new(symbol, false, Bounds.All, null)
                ),
            ],
            Constraints = [.. rows.Select(row => new Constraint("", row.Value, Sign.NonNegative, null))],
        };

        // Each floor and ceiling becomes a whole decision of every member, between the edges of its step.
        var compiled = new CompiledModel(SteppedModel.Of(smooth) ?? smooth);
        foreach (var level in compiled.Model.Decisions.Skip(variables.Count).ToList())
        {
            variables.Add(level.Symbol);
            families.SetRange(AddVariable(level.Symbol, level.Name, rows[0].Slots), level, rows[0].Slots, Model.Location);
        }

        var regimes = compiled.Regimes;
        if (regimes.Indexed.All.Count > 0)
            throw new NoPatternException(Model.Location, "a member has a condition on its decisions inside a sum over whole numbers");
        var discrete = Enumerable.Range(0, variables.Count).Where(k => compiled.IsDiscrete(compiled.Model.Decisions[k]));
        var (dataFields, variableFields) = (data.ConvertAll(Reference), variables.ConvertAll(Reference));
        var line = listing
            .Add("pattern")
            .With("over", families.Ids(rows[0].Slots))
            .WithEach("data", dataFields)
            .WithEach("variable", variableFields)
            .With("discrete", discrete);
        line.WithEach("regime", regimes.All.Select(regime => string.Concat(regime.Select(signs => (int)signs))));

        var (jets, outputs) = (compiled.RowDerivatives, new List<int>());
        var length = (variables.Count + 1) * (variables.Count + 2) / 2;
        var pairs = Enumerable
            .Range(0, variables.Count)
            .SelectMany(i => Enumerable.Range(i, variables.Count - i), (i, j) => new[] { i, j })
            .ToList();
        foreach (var (value, k) in regimes.Rows.Concat(regimes.Switches).Select((value, k) => (value, k)).Skip(1))
        {
            var jet = jets.Outputs.Skip(k * length).Take(length).ToList();
            var gradient = Enumerable.Range(0, variables.Count).Where(i => value.DependsOn(variables[i])).ToList();
            var hessian = Enumerable
                .Range(0, pairs.Count)
                .Where(p => jets.Instructions[jet[1 + variables.Count + p]] is not { Operation: Operation.Constant, Number.IsZero: true })
                .ToList();
            outputs.AddRange([jet[0], .. gradient.Select(i => jet[1 + i]), .. hessian.Select(p => jet[1 + variables.Count + p])]);
            listing
                .Add("row")
                .With("target", rows.ElementAtOrDefault(k - 1)?.Target)
                .With("signs", (int?)compiled.Model.Constraints.ElementAtOrDefault(k - 1)?.Signs)
                .With("gradient", gradient)
                .With("hessian", hessian.SelectMany(p => pairs[p]));
        }

        var name =
            rows[0].Slots.Length == 0
                ? "the shared rows"
                : "the rows over " + string.Join(" and ", rows[0].Slots.Select(slot => slot.Set.Name));
        line.With("values", listing.Kernel(name, DeadCode.Remove(compiled.Rows with { Outputs = [.. compiled.Rows.Outputs.Skip(1)] })));
        line.With("jets", listing.Kernel(name + ", with their derivatives", DeadCode.Remove(jets with { Outputs = outputs })));
        return new(rows[0].Slots, compiled);
    }

    private string Reference(Symbol symbol) =>
        _added.TryGetValue(symbol, out var own)
            ? families.Reference(own.Line, Model.Location, own.Slots.Select(slot => new RunningMember(slot)))
            : families.Reference(symbol);

    /// <summary>
    /// A term of the objective, a constraint, a sum or a recurrence; or with no target, a value that must not be negative.
    /// </summary>
    private sealed record Row(Listing.Line? Target, Slot[] Slots, Expr Value);
}
