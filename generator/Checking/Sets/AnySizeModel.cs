using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// An ordinary model that stands for an indexed one with sets of any size. Each sum over members becomes multiples of new parameters,
/// of which nothing is known but their signs, so what is proved of this model holds whatever the members are. A counterexample to it
/// shows nothing.
/// </summary>
internal sealed class AnySizeModel(ClaimMembers members)
{
    private readonly List<(Expr Basis, Slot[] Inner, NameSyntax Name)> _totals = [];
    private readonly Dictionary<string, (Slot[] Slots, HashSet<string> Hidden)> _unknowns = [];
    private readonly Dictionary<string, StatementSyntax> _replaced = [];
    private readonly List<ExpressionSyntax> _signs = [];
    private readonly List<Expr> _known = [];
    private readonly Dictionary<string, Expr> _values = [];

    public Aggregates Aggregates { get; } = new(members) { Varied = [] };

    /// <summary>The model, or null when what the claim varies is hidden inside a sum.</summary>
    /// <param name="formulas">The claim's formulas, with their reductions named.</param>
    /// <param name="varied">The names that the claim itself varies.</param>
    /// <param name="constraints">The constraints that may be relied on.</param>
    /// <param name="objective">The objective, if the claim is about it.</param>
    public Declarations? Build(
        IReadOnlyList<ExpressionSyntax> formulas,
        IEnumerable<string> varied,
        IEnumerable<RequireSyntax> constraints,
        ObjectiveSyntax? objective
    )
    {
        var assumed = members
            .Conditions([])
            .Concat(members.IndexFacts())
            .Concat(members.Extremes.ToList())
            .Select(Aggregates.Lift)
            .ToList();
        var required = members
            .Conditions(constraints)
            .Select(Aggregates.Lift)
            .ExceptBy(assumed.Select(SyntaxText.Of), SyntaxText.Of)
            .ToList();
        var statements = Aggregates.Statements().Select(WithDefault).ToList();
        var generic = members.ToModel([.. statements, .. assumed.Select(Assume)]);
        var setting = new Setting(generic, new ConditionAssertion(formulas[0].Location, formulas[0]), ClausesSyntax.None, members.Errors);
        foreach (var name in members.Instances.Where(own => members.Recurrences.ContainsKey(own.Value.Declaration)).Select(own => own.Key))
            _unknowns[name] = ([.. members.Instances[name].Slots], Aggregates.Uses.Of(new NameSyntax(default, name)).Names);
        foreach (var aggregate in Aggregates.All)
            Replace(aggregate, setting);

        var byName = statements
            .SelectMany(Declaration.NamesOf, (statement, name) => (name.Name, statement))
            .ToDictionary(own => own.Name, own => _replaced.GetValueOrDefault(own.Name, own.statement));
        _totals.ForEach(total => byName[total.Name.Name] = WithDefault(GenericMembers.Opaque(total.Name)));
        HashSet<string> moving = [.. varied, .. Aggregates.Varied!];
        if (
            members.Errors.HasErrors
            || !IsClear(Needs([.. formulas, .. objective is null ? [] : new[] { objective.Name }], byName), moving, byName)
        )
            return null;

        // A condition that cannot be stated is left out, which only widens the region.
        var (kept, rows) = (assumed.Concat(_signs).Where(CanState).ToList(), required.FindAll(CanState));
        var needed = Needs([.. formulas, .. kept, .. rows, .. objective is null ? [] : new[] { objective.Name }], byName);
        return members.ToModel([
            .. byName
                .Where(own => needed.Contains(own.Key))
                .Select(own => own.Value)
                .Distinct<StatementSyntax>(ReferenceEqualityComparer.Instance),
            .. kept.Select(Assume),
            .. rows.Select((row, i) => new RequireSyntax(row.Location, new(row.Location, $"row#{i}"), row)),
            .. objective is null ? [] : new[] { objective },
        ]);

        bool CanState(ExpressionSyntax condition) =>
            Needs([condition], byName) is var names && !names.SelectMany(SlotsOf).Any(members.IsRest) && IsClear(names, moving, byName);
    }

    private static AssumeSyntax Assume(ExpressionSyntax condition) => new(condition.Location, condition, "");

    private static StatementSyntax WithDefault(StatementSyntax statement) =>
        statement is ParameterSyntax { Default: ListSyntax } own ? own with { Default = new NumberSyntax(own.Location, 1) } : statement;

    private static HashSet<string> Needs(IEnumerable<ExpressionSyntax> formulas, Dictionary<string, StatementSyntax> statements)
    {
        var (names, pending) = (new HashSet<string>(), new Stack<string>(Declaration.Mentions(formulas)));
        while (pending.TryPop(out var name))
        {
            if (!statements.TryGetValue(name, out var statement) || !names.Add(name))
                continue;
            var ends = statement is DecisionSyntax { Range: { } range } ? Declaration.Mentions(range.Lower, range.Upper) : [];
            foreach (var used in Declaration.MentionsOf(statement).Concat(ends))
                pending.Push(used);
        }

        return names;
    }

    /// <summary>Whether the names can stand as they are while some of them move.</summary>
    private bool IsClear(HashSet<string> names, HashSet<string> moving, Dictionary<string, StatementSyntax> statements)
    {
        var hidden = names.SelectMany(name => _unknowns.TryGetValue(name, out var own) ? own.Hidden : []).ToHashSet();
        var isInlined = Aggregates.All.Any(own =>
            names.Contains(own.Name.Name)
            && own.Uses.Any(name => moving.Contains(name) && statements.GetValueOrDefault(name) is not (ParameterSyntax or DecisionSyntax))
        );

        // The range or the law of a member that may not exist must not rule out any index.
        var narrows = names.Any(name =>
            statements[name] is DecisionSyntax or RandomSyntax
            && members.Instances.GetValueOrDefault(name)?.Subscripts.Any(own => own is not (RunningMember { Offset: 0 } or NamedMember))
                == true
            && Needs([new NameSyntax(default, name)], statements)
                .Any(used => members.Instances.GetValueOrDefault(used)?.Declaration.Statement is SetSyntax)
        );
        return !isInlined
            && !narrows
            && !moving.Any(name => hidden.Contains(name) || hidden.Concat(names).Any(other => Aggregates.MayBeOne(name, other)));
    }

    private IEnumerable<Slot> SlotsOf(string name) =>
        _unknowns.TryGetValue(name, out var own) ? own.Slots : members.Instances.GetValueOrDefault(name)?.Slots ?? [];

    private Expr Replace(Aggregate aggregate, Setting setting) =>
        _values.TryGetValue(aggregate.Name.Name, out var known) ? known : _values[aggregate.Name.Name] = Derive(aggregate, setting);

    private Expr Derive(Aggregate aggregate, Setting setting)
    {
        var (at, isSum) = (aggregate.Name.Location, aggregate.Reduction.Function == "sum");
        var when = aggregate.Reduction.Over.When is { } test ? setting.Condition(test) : Truth.True;
        var term = Compiler.Branches.Settle(
            Setting.Within(Choice.Of(when, setting.Number(aggregate.Reduction.Term), 0), setting.Binder.Facts),
            setting.Binder.Facts
        );
        var inner = Aggregates
            .All.Where(own => term.DependsOn(Symbol.Of(own.Name.Name)))
            .ToDictionary(own => Symbol.Of(own.Name.Name), own => Replace(own, setting));
        term = term.Substitute(inner);
        var facts = setting.Binder.Facts.With(_known);
        if (!isSum || aggregate.Uses.Any(name => Aggregates.Uses.StatementOf(name) is RandomSyntax))
        {
            _unknowns[aggregate.Name.Name] = (aggregate.Outer, aggregate.Uses);
            _replaced[aggregate.Name.Name] = isSum
                ? throw new NoPatternException(at, "a sum is random")
                : WithDefault(GenericMembers.Opaque(aggregate.Name));
            if (when == Truth.True && facts.SignOf(term) is var signs && signs.Within(Sign.NonNegative))
                Know(aggregate.Name, Symbol.Of(aggregate.Name.Name), signs);
            return Symbol.Of(aggregate.Name.Name);
        }

        var mayBeEmpty = aggregate.Inner.Any(members.IsRest) ? Sign.Zero : Sign.None;
        var parts = new Separation(OfMember, facts).Of(term).Select(own => own.Multiple * Total(own.Basis));
        var value = Sum.Of([.. parts]);
        _replaced[aggregate.Name.Name] = Instantiation.Define(aggregate.Name, SyntaxOf(value, at));
        Know(aggregate.Name, value, facts.SignOf(term) | mayBeEmpty);
        return value;

        bool OfMember(Expr part) => part.Symbols.Any(symbol => SlotsOf(symbol.Name).Intersect(aggregate.Inner).Any());

        Expr Total(Expr basis)
        {
            foreach (var (other, _, known) in _totals.Where(own => own.Inner.SequenceEqual(aggregate.Inner)))
            {
                if (
                    (
                        basis == other ? 1
                        : basis.Symbols.ToHashSet().SetEquals(other.Symbols) ? Tidy.Quotient(basis, other)
                        : null
                    )
                    is Number ratio
                )
                    return ratio * Symbol.Of(known.Name);
            }

            var name = new NameSyntax(at, $"total#{_totals.Count}");
            _totals.Add((basis, aggregate.Inner, name));
            var hidden = basis.Symbols.SelectMany(symbol =>
                (_unknowns.TryGetValue(symbol.Name, out var own) ? own.Hidden : []).Append(symbol.Name)
            );
            _unknowns[name.Name] = ([.. basis.Symbols.SelectMany(symbol => SlotsOf(symbol.Name)).Except(aggregate.Inner)], [.. hidden]);
            Know(name, Symbol.Of(name.Name), facts.SignOf(basis) | mayBeEmpty);
            if (basis == Expr.One && mayBeEmpty == Sign.None)
                _signs.Add(new ComparisonSyntax(at, [name, new NumberSyntax(at, 1)], [ComparisonOperator.GreaterOrEqual]));
            return Symbol.Of(name.Name);
        }
    }

    // Terms that never differ in sign have a sum of that sign.
    private void Know(NameSyntax name, Expr value, Sign signs)
    {
        ComparisonOperator? comparison = signs switch
        {
            Sign.Positive => ComparisonOperator.Greater,
            Sign.NonNegative => ComparisonOperator.GreaterOrEqual,
            Sign.Negative => ComparisonOperator.Less,
            Sign.NonPositive => ComparisonOperator.LessOrEqual,
            _ => null,
        };
        if (comparison is null)
            return;
        _known.Add(Comparison.Of(value, signs));
        _signs.Add(new ComparisonSyntax(name.Location, [name, new NumberSyntax(name.Location, 0)], [comparison.Value]));
    }

    // The multiples are put back as syntax, so that a claim can vary the names in them as it varies any others.
    private static ExpressionSyntax SyntaxOf(Expr value, Location at)
    {
        var operands = value.Operands.Select(own => SyntaxOf(own, at));
        return value switch
        {
            Number number => Instantiation.Literal(at, number.Value),
            Symbol symbol => new NameSyntax(at, symbol.Name),
            Constant { Name: "pi" } => new NameSyntax(at, "pi"),
            Sum => new SumSyntax(at, [.. operands.Select(own => new OperandSyntax(null, false, own))]),
            Product => new ProductSyntax(at, [.. operands.Select(own => new OperandSyntax(null, false, own))]),
            Power => new PowerSyntax(at, operands.First(), operands.Last()),
            Call { Function: var function } when function == Function.Exp || function == Function.Ln => new CallSyntax(
                at,
                new(at, function == Function.Exp ? "exp" : "ln"),
                [.. operands]
            ),
            _ => throw new NoPatternException(at, "a sum has a factor that cannot be taken out of it"),
        };
    }
}
