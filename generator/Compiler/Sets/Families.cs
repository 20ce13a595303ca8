using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A constraint of a generic model with its line in the listing.</summary>
internal sealed record ListedConstraint(Listing.Line Line, Slot[] Slots, Expr When, Expr Value, Sign Signs);

/// <summary>Lists a generic model's sets, parameters, decisions and formulas, each formula with the program of its value.</summary>
internal sealed class Families
{
    // The runtime's DecisionTraits.
    private const int LowerOpen = 1,
        UpperOpen = 2,
        Whole = 4;

    private readonly GenericModel _generic;
    private readonly Model _model;
    private readonly Listing _listing;
    private readonly Dictionary<object, Listing.Line> _lines = [];
    private readonly Dictionary<string, Aggregate> _aggregates;
    private readonly HashSet<Symbol> _varying;

    public Families(GenericModel generic, Listing listing)
    {
        (_generic, _model, _listing) = (generic, generic.Model!, listing);
        _aggregates = generic.Aggregates.All.ToDictionary(own => own.Name.Name);
        _varying = [.. _model.Decisions.Select(own => own.Symbol), .. _model.Baselines.Select(own => (Symbol)own.Value)];
        var inputs = Members.Source.All.Where(own => own.Statement is SetSyntax or ParameterSyntax or DecisionSyntax).ToList();
        foreach (var input in inputs)
            _lines[input] = Begin(
                input.Statement is SetSyntax ? "set"
                    : input.Statement is ParameterSyntax ? "parameter"
                    : "decision",
                input
            );
        foreach (var input in inputs)
            Describe(input, _lines[input]);
        foreach (var assumption in _model.Assumptions)
        {
            var isOwn = Members.Source.Assumptions.Any(own => own.Location == assumption.Location);
            var line = listing
                .Add("assumption")
                .With("name", assumption.Text)
                .With("at", listing.Place(assumption.Location))
                .With("implied", !isOwn);
            Define(line.With("over", Ids(SlotsOf(assumption.Condition))), assumption.Text, assumption.Condition, known: []);
        }
    }

    public Listing.Line Objective { get; private set; } = null!;
    public List<ListedConstraint> Constraints { get; } = [];
    private GenericMembers Members => _generic.Members;

    /// <summary>
    /// Lists the objective, the constraints and the outputs. Without their formulas, someone else has to supply the values.
    /// </summary>
    public void AddResults(bool withFormulas)
    {
        var (source, objective) = (Members.Source, Members.Source.Objective!);
        Objective = _listing.Add("objective").With("name", objective.Name.Name).With("at", _listing.Place(objective.Location));
        Objective.With("about", objective.Description ?? source.Find(objective.Name.Name)?.Description).With("varies", true);
        if (withFormulas)
            Define(Objective, objective.Name.Name, _model.Objective.Value);
        foreach (var constraint in withFormulas ? _model.Constraints : [])
            Add(constraint);
        foreach (var own in withFormulas ? [] : source.Constraints)
            _listing
                .Add("constraint")
                .With("name", own.Name.Name)
                .With("about", own.Description)
                .With("over", Ids(Instance.SlotsOf(Members.Own(own).Members)));

        var outputs = source
            .Outputs.Where(name => name != objective.Name.Name)
            .Select(source.Find)
            .OfType<Declaration>()
            .Where(own => own.Statement is not DecisionSyntax)
            .ToList();
        var lines = outputs.ConvertAll(output => Begin("output", output).With("varies", true));
        foreach (
            var (output, line) in outputs
                .Zip(lines, (output, line) => (output, line))
                .Where(_ => withFormulas)
                .OrderBy(own => own.output.Statement is not BaselineSyntax)
        )
        {
            if (_generic.Held.TryGetValue(output, out var held))
            {
                _lines[output] = line.WithEach("holds", held.Select(own => Reference(Symbol.Of(own.Decision))));
                line.WithEach("value", held.Select(own => Formula("a held value", _generic[own.Value], [], output.Location)));
                continue;
            }

            var value = _generic[Members.UseOwn(output).Name];
            Define(
                line.With("condition", value.IsCondition),
                output.Name,
                value,
                _generic[_generic.Narrowings.TryGetValue(output, out var when) ? when : null]
            );
        }
    }

    public void SetRange(Listing.Line line, Decision decision, Slot[] slots, Location location)
    {
        line.With("lower", Formula("the lower end of " + decision.Name, decision.Range.Lower, slots, location));
        line.With("upper", Formula("the upper end of " + decision.Name, decision.Range.Upper, slots, location));
        line.With(
            "traits",
            (decision.Range.LowerOpen ? LowerOpen : 0) + (decision.Range.UpperOpen ? UpperOpen : 0) + (decision.IsInteger ? Whole : 0)
        );
    }

    public IEnumerable<int> Ids(IEnumerable<Slot> slots) => slots.Select(slot => Members.Slots.IndexOf(slot));

    public bool Varies(Expr value) => value.DependsOnAny(_varying);

    public Aggregate? AggregateOf(Symbol symbol) => _aggregates.TryGetValue(symbol.Name, out var aggregate) ? aggregate : null;

    public Instance? InstanceOf(Symbol symbol) => Members.Instances.TryGetValue(symbol.Name, out var instance) ? instance : null;

    public Listing.Line LineOf(Declaration input) => _lines[input];

    /// <summary>The line of the family that a symbol is a value of. A formula is listed when it is first needed.</summary>
    public Listing.Line LineOf(Symbol symbol)
    {
        var (aggregate, declaration) = (AggregateOf(symbol), InstanceOf(symbol)?.Declaration);
        if (_lines.TryGetValue((object?)aggregate ?? declaration!, out var known))
            return known;
        if (aggregate is null)
        {
            var recurrence = _lines[declaration!] = Begin("formula", declaration!).With("varies", Varies(symbol));
            return Define(recurrence, declaration!.Name, _generic[Members.Recurrences[declaration].Term.Name]);
        }

        var (function, at) = (aggregate.Reduction.Function, aggregate.Reduction.Location);
        var line = _lines[aggregate] = _listing
            .Add(function == "prod" ? "product" : function)
            .With("name", UserText.Excerpt(at.Text))
            .With("at", _listing.Place(at));
        line.With("over", Ids(aggregate.Outer)).With("inner", Ids(aggregate.Inner)).With("varies", Varies(symbol)).With("implied", true);
        return Define(line, "a term of " + UserText.Excerpt(at.Text), _generic[aggregate.Term], _generic[aggregate.Condition]);
    }

    public IReadOnlyList<Subscript> SubscriptsOf(Symbol symbol) =>
        InstanceOf(symbol)?.Subscripts ?? [.. AggregateOf(symbol)!.Outer.Select(slot => new RunningMember(slot))];

    public string Reference(Symbol symbol) =>
        Reference(LineOf(symbol), InstanceOf(symbol)?.Location ?? AggregateOf(symbol)!.Name.Location, SubscriptsOf(symbol));

    public string Reference(Listing.Line family, Location location, IEnumerable<Subscript> subscripts) =>
        string.Join(" ", subscripts.Select(Text).Prepend(FormattableString.Invariant($"{family.Id} {_listing.Place(location)}")));

    public static List<Symbol> SymbolsOf(params IEnumerable<Expr> values) =>
        [.. values.SelectMany(value => value.Symbols).Distinct().OrderBy(symbol => symbol.Name, StringComparer.Ordinal)];

    private string Text(Subscript subscript)
    {
        if (subscript is ComputedMember computed && !_lines.ContainsKey(computed))
            _lines[computed] = Formula("the subscript " + computed.Text, _generic[computed.Definition], computed.Slots, _model.Location);
        return subscript switch
        {
            RunningMember own => FormattableString.Invariant($"slot:{Members.Slots.IndexOf(own.Slot)}:{own.Offset}"),
            NamedMember own => "member:" + Uri.EscapeDataString(own.Name),
            _ => FormattableString.Invariant($"formula:{_lines[subscript].Id}"),
        };
    }

    private Slot[] SlotsOf(params Expr[] values) =>
        [.. Members.Slots.Intersect(Instance.SlotsOf(SymbolsOf(values).SelectMany(SubscriptsOf)))];

    private Listing.Line Begin(string word, Declaration declaration) =>
        _listing
            .Add(word)
            .With("name", declaration.Name)
            .With("about", declaration.Description)
            .With("at", _listing.Place(declaration.Location))
            .With("over", Ids(declaration.Statement is SetSyntax ? [AnySlot(declaration)] : _generic.SlotsOf(declaration)));

    private Slot AnySlot(Declaration set) =>
        Instance.SlotsOf(Members.Combinations([new(null, new(set.Location, set.Name))], null).First().Members).First();

    private void Describe(Declaration input, Listing.Line line)
    {
        if (input.Statement is SetSyntax set)
            line.WithEach("member", set.Members.Select(member => member.Name));
        if (_generic.Ends.TryGetValue(input, out var ends))
            line.With("lower", Formula("the first of " + input.Name, _generic[ends.First], [], input.Location, []))
                .With("upper", Formula("the last of " + input.Name, _generic[ends.Last], [], input.Location, []));
        if (_generic.Defaults.TryGetValue(input, out var value))
            line.With("default", Formula("the default of " + input.Name, _generic[value], _generic.SlotsOf(input), input.Location, []));
        if (_generic.Lists.TryGetValue(input, out var list))
            line.With("lengths", list.Lengths)
                .With("kernel", _listing.Kernel("the defaults of " + input.Name, Lowering.Careful([], list.Values, 0, new())));
        if (input.Statement is ParameterSyntax { IsInteger: true })
            line.With("traits", Whole);
        if (input.Statement is not DecisionSyntax)
            return;
        line.With("varies", true);
        var name = Instance.NameOf(input.Name, Members.Own(input.Statement).Members);
        if (_model.Decisions.FirstOrDefault(own => own.Name == name) is { } decision)
            SetRange(line, decision, _generic.SlotsOf(input), input.Location);
    }

    private void Add(Constraint constraint)
    {
        var isOwn = !constraint.IsImplied;
        var (syntax, slots, when) = isOwn ? _generic.Constraints[constraint.Name] : (null!, SlotsOf(constraint.Value), null);
        foreach (var (applies, row) in Cases(_generic[when], constraint))
        {
            var name = isOwn ? syntax.Name.Name : constraint.Name;
            var line = _listing
                .Add("constraint")
                .With("name", name)
                .With("about", row.Description)
                .With("over", Ids(slots))
                .With("signs", (int)row.Signs);
            line.With("at", _listing.Place(isOwn ? syntax.Location : _model.Location)).With("implied", !isOwn).With("varies", true);
            Constraints.Add(new(Define(line, name, row.Value, applies), slots, applies, row.Value, row.Signs));
        }
    }

    // A condition such as "t = 1 or x[t] <= x[t - 1]" is a smooth constraint once the data has chosen its case.
    private IEnumerable<(Expr When, Constraint Row)> Cases(Expr when, Constraint row) =>
        row.Value is Choice { Then: Number, Else: Number, Condition: var condition }
        && Tests(condition).FirstOrDefault(own => !Varies(own)) is { } test
        && Varies(condition)
            ? new[] { test.Signs, Sign.Any & ~test.Signs }.SelectMany(signs =>
                Constraint
                    .From(row.Name, condition.Given(test.Value, signs), row.Description)
                    .SelectMany(part => Cases(Junction.And(when, Comparison.Of(test.Value, signs)), part))
            )
            : [(when, row)];

    private static IEnumerable<Comparison> Tests(Expr condition) =>
        condition is Comparison test ? [test] : condition.Operands.SelectMany(Tests);

    private Listing.Line Formula(string name, Expr value, IEnumerable<Slot> slots, Location location, IReadOnlyList<Expr>? known = null) =>
        Define(
            _listing.Add("formula").With("name", name).With("at", _listing.Place(location)).With("over", Ids(slots)),
            name,
            value,
            known: known
        );

    private Listing.Line Define(Listing.Line line, string name, Expr value, Expr? when = null, IReadOnlyList<Expr>? known = null)
    {
        when ??= Truth.True;
        var inputs = SymbolsOf(value, when);
        var used = inputs.Select(input => Junction.Or(Usage.Of(when, input, Varies), Junction.And(when, Usage.Of(value, input, Varies))));
        var compiled = new CompiledModel(
            _model with
            {
                Parameters = [.. inputs.Select(input => new Parameter(input, 0, null))],
                Decisions = [],
                Known = known ?? _model.Known,
            }
        );
        return line.WithEach("input", inputs.Select(Reference))
            .With("kernel", _listing.Kernel(name, compiled.Program([when, value, .. used])));
    }
}
