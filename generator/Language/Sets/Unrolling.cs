using System.Globalization;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>The members of a model's sets, and its parameters' values for them.</summary>
internal interface IMembers
{
    /// <summary>A set's members in order. Those of a range are its numbers.</summary>
    IReadOnlyList<string> Of(Declaration set);

    Rational ValueOf(Declaration parameter, IReadOnlyList<string> members);
}

/// <summary>Writes an indexed model out member by member. This is what it means, and what a few members can always fall back on.</summary>
internal sealed class Unrolling : Instantiation
{
    private readonly IMembers _members;
    private readonly bool _fixesData;
    private readonly ExactValues _exact;
    private readonly Dictionary<string, ExpressionSyntax> _formulas = [];
    private readonly HashSet<string> _sizes;

    /// <param name="source">The indexed model.</param>
    /// <param name="members">Its members and values.</param>
    /// <param name="fixesData">Whether the parameters keep those values, so that they may decide subscripts and guards.</param>
    /// <param name="errors">Where errors go.</param>
    public Unrolling(Declarations source, IMembers members, bool fixesData, DiagnosticBag errors)
        : base(source, errors)
    {
        (_members, _fixesData) = (members, fixesData);
        _exact = new(name => _formulas.TryGetValue(name, out var formula) ? formula : null);
        var sets = source.All.Where(own => own.Statement is SetSyntax).ToList();
        _sizes = [.. source.All.Select(own => own.Name).Where(name => source.DependentsOf([name]).Overlaps(sets))];
    }

    /// <summary>Makes the statements of the model: its inputs in order, its constraints and outputs, and all that those use.</summary>
    public Unrolling AddModel()
    {
        foreach (var input in Source.All.Where(own => own.Statement is ParameterSyntax or DecisionSyntax))
            UseAll(input, input.Location);
        Statements.AddRange([.. Source.Assumptions.SelectMany(Assumptions).Select(Labelled), .. Objective()]);
        foreach (var constraint in Source.Constraints)
        {
            foreach (var (members, bindings) in Combinations(constraint.Over.Indices, null).Where(own => Applies(constraint, own.Bindings)))
            {
                var name = constraint.Name with { Name = Instance.NameOf(constraint.Name.Name, members) };
                var condition = Expand(Narrowed(constraint.Condition, constraint.Over), bindings);
                Statements.Add(constraint with { Name = name, Condition = condition, Over = IndexingSyntax.None });
            }
        }

        foreach (var output in Source.Outputs.Select(Source.Find).OfType<Declaration>())
            Statements.AddRange(
                UseAll(output, output.Location)
                    .Where(_ => output.Statement is not BaselineSyntax)
                    .Select(own => new OutputSyntax(own.Location, own, null))
                    .ToList()
            );
        return this;

        static AssumeSyntax Labelled((AssumeSyntax Statement, Subscript[] Members) own) =>
            own.Members.Length == 0
                ? own.Statement
                : own.Statement with
                {
                    Text = $"{own.Statement.Text} at {string.Join(",", own.Members.Select(member => member.Text))}",
                };
    }

    /// <summary>The names that a clause means: one member's, or with a bare indexed name every member's.</summary>
    public List<NameSyntax> Every(NameSyntax name, Bindings? bindings = null) =>
        name.Subscripts.Count == 0 && Source.Find(name.Name) is { Statement: not SetSyntax } declaration
            ? UseAll(declaration, name.Location)
            : [ExpandName(name, bindings)];

    /// <summary>The constraints that a clause means, in the same way.</summary>
    public IEnumerable<NameSyntax> ConstraintsNamed(NameSyntax name, Bindings? bindings)
    {
        if (Source.Constraints.FirstOrDefault(own => own.Name.Name == name.Family) is not { Over.Indices.Count: > 0 } constraint)
            return [name];
        var wanted = name.Subscripts.Count == 0 ? null : Instance.NameOf(name.Family, SubscriptsOf(name, constraint, bindings) ?? []);
        var made = Statements.OfType<RequireSyntax>().Where(own => own.Location == constraint.Location).Select(own => own.Name.Name);
        return [.. made.Where(own => wanted is null || own == wanted).Select(own => new NameSyntax(name.Location, own))];
    }

    /// <summary>Those of some conditions that the members leave open; null if the members break one.</summary>
    public List<ExpressionSyntax>? Open(IEnumerable<ExpressionSyntax> conditions, Bindings? bindings)
    {
        var open = new List<ExpressionSyntax>();
        foreach (var condition in conditions.Select(own => Expand(own, bindings)))
        {
            if (_exact.Of(condition) is not { } holds)
                open.Add(condition);
            else if (holds.IsZero)
                return null;
        }

        return open;
    }

    protected override IEnumerable<Subscript> MembersOf(Declaration set, string? index, Bindings? bindings) =>
        _members
            .Of(set)
            .Select((name, place) => new KnownMember(name, set, IsRange(set) ? int.Parse(name, CultureInfo.InvariantCulture) : place));

    protected override Subscript? Named(Declaration set, string name, Location location)
    {
        var members = _members.Of(set);
        if (MembersOf(set, null, null).FirstOrDefault(member => member.Text == name) is { } found)
            return found;
        var cause = IsRange(set)
            ? $"{name} is outside {set.Name}, which is {members[0]}..{members[^1]}."
            : $"'{name}' is not a member of {set.Name}.";
        Error(SetErrors.Subscripts.At(location, cause, "Guard it with 'if' or 'when'."));
        return null;
    }

    protected override Subscript? Numbered(Declaration set, ExpressionSyntax number, Bindings? bindings) =>
        _exact.Of(Expand(number, bindings)) is { } value ? Named(set, value.ToString(), number.Location)
        : Errors.HasErrors ? null
        : throw new NoPatternException(number.Location, $"the subscript {UserText.Excerpt(number.Location.Text)} is not a fixed number");

    protected override ExpressionSyntax NumberOf(Subscript? member, Location location) =>
        member is KnownMember known ? Literal(location, known.Number) : Undefined(location);

    protected override ExpressionSyntax Reduce(ReductionSyntax reduction, Bindings? bindings)
    {
        var (at, isSum) = (reduction.Location, reduction.Function == "sum");
        var terms = new List<(ExpressionSyntax? Test, ExpressionSyntax Value)>();
        foreach (var (_, inner) in Combinations(reduction.Over.Indices, bindings))
        {
            var test = reduction.Over.When is { } when ? Expand(when, inner) : null;
            if ((test is null ? 1 : _exact.Of(test)) is var holds && holds is not { IsZero: true })
                terms.Add((holds is null ? test : null, Expand(reduction.Term, inner)));
        }

        if (reduction.Function is "min" or "max")
        {
            return terms.Exists(term => term.Test is not null)
                    ? throw new NoPatternException(at, "the members of a minimum or a maximum depend on values that may vary")
                : terms.Count < 2 ? terms.Select(term => term.Value).DefaultIfEmpty(Undefined(at)).Single()
                : new CallSyntax(at, new(at, reduction.Function), terms.ConvertAll(term => term.Value));
        }

        var neutral = new NumberSyntax(at, isSum ? 0 : 1);
        List<OperandSyntax> operands =
        [
            .. terms
                .Select(term => term.Test is null ? term.Value : new IfSyntax(at, term.Test, term.Value, neutral))
                .DefaultIfEmpty(neutral)
                .Select(value => new OperandSyntax(null, false, value)),
        ];
        return new GroupSyntax(at, isSum ? new SumSyntax(at, operands) : new ProductSyntax(at, operands));
    }

    protected override ExpressionSyntax OfGuarded(ExpressionSyntax syntax, Bindings? bindings)
    {
        if (syntax is IfSyntax choice)
        {
            var test = Expand(choice.Condition, bindings);
            return _exact.Of(test) is { } holds
                ? new GroupSyntax(syntax.Location, Expand(holds.IsZero ? choice.Else : choice.Then, bindings))
                : choice with
                {
                    Condition = test,
                    Then = Expand(choice.Then, bindings),
                    Else = Expand(choice.Else, bindings),
                };
        }

        var (junction, open) = ((LogicalSyntax)syntax, new List<ExpressionSyntax>());
        foreach (var operand in junction.Operands.Select(own => Expand(own, bindings)))
        {
            if (_exact.Of(operand) is not { } holds)
                open.Add(operand);
            else if (holds.IsZero == junction.IsAnd || (open.Count == 0 && operand.Location == junction.Operands[^1].Location))
                return operand;
        }

        return open.Count == 1 ? open[0] : junction with { Operands = open };
    }

    protected override StatementSyntax StatementOf(Instance instance, NameSyntax name, Bindings? bindings)
    {
        var statement = base.StatementOf(instance, name, bindings);
        if (statement is DefinitionSyntax { Parameters.Count: 0 } definition)
            _formulas[name.Name] = definition.Value;
        return statement;
    }

    // A parameter that sizes a set cannot vary once the members are written out.
    protected override StatementSyntax ParameterOf(Instance instance, NameSyntax name, ParameterSyntax parameter)
    {
        var value = Literal(
            parameter.Default.Location,
            _members.ValueOf(instance.Declaration, [.. instance.Subscripts.Select(own => own.Text)])
        );
        if (_fixesData)
            _formulas[name.Name] = value;
        return _sizes.Contains(instance.Declaration.Name) ? Define(name, value) : parameter with { Name = name, Default = value };
    }

    protected override IReadOnlyList<AssignmentSyntax> Held(BaselineSyntax baseline) =>
        [.. baseline.Held.SelectMany(own => Every(own.Name).Select(name => new AssignmentSyntax(name, Expand(own.Value, null))))];

    private bool Applies(StatementSyntax statement, Bindings? bindings) =>
        statement.Over.When is not { } when || _exact.Of(Expand(when, bindings)) is not { IsZero: true };

    private List<NameSyntax> UseAll(Declaration declaration, Location location) =>
        [
            .. Combinations(declaration.Statement.Over.Indices, null)
                .Where(own => Applies(declaration.Statement, own.Bindings))
                .Select(own => Use(declaration, own.Members, location)),
        ];
}
