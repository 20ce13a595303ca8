namespace ImperfectEpq.Language;

// The statement of each kind of declaration at some members.
internal abstract partial class Instantiation
{
    private readonly HashSet<string> _inlined = [];

    /// <summary>The declarations being instantiated, outermost first.</summary>
    protected List<Declaration> Path { get; } = [];

    /// <summary>The single name of a declaration at some members. Its statement is made if this is its first use.</summary>
    public NameSyntax Use(Declaration declaration, IReadOnlyList<Subscript> members, Location location, string? model = null)
    {
        var use = new NameSyntax(location, Instance.NameOf(model is null ? declaration.Name : $"{model}.{declaration.Name}", members));
        if (Instances.ContainsKey(use.Name))
            return use;
        if (Path.Count > Limits.DefinitionDepth)
            throw new Algebra.AlgebraLimitException($"it ends a chain of more than {Limits.DefinitionDepth} definitions");
        Instances[use.Name] = new(declaration, members, location);
        Path.Add(declaration);
        var statement = StatementOf(
            Instances[use.Name],
            use with
            {
                Location = declaration.Location,
            },
            Bind(declaration.Statement, members)
        );
        Path.RemoveAt(Path.Count - 1);
        Statements.Add(
            (model is not null && statement is ParameterSyntax own ? Define(own.Name, own.Default) : statement) with
            {
                Over = IndexingSyntax.None,
            }
        );
        return use;
    }

    /// <summary>The statements made so far as a model.</summary>
    public Declarations ToModel(IEnumerable<StatementSyntax>? statements = null) =>
        Declarations.Of(source.Syntax with { Base = null, Statements = [.. statements ?? Statements] }, null, errors);

    public static DefinitionSyntax Define(NameSyntax name, ExpressionSyntax value) => new(name.Location, name, [], value);

    /// <summary>An assumption for each combination of members. A bare indexed name in it runs over its own sets.</summary>
    protected IEnumerable<(AssumeSyntax Statement, Subscript[] Members)> Assumptions(AssumeSyntax assumption)
    {
        var bare = (
            from name in assumption.Condition.Descendants().OfType<NameSyntax>()
            where name.Subscripts.Count == 0 && IsIndexed(name.Name) && assumption.Over.Indices.All(own => own.Name!.Name != name.Name)
            let sets = source.Find(name.Name)!.Statement.Over.Indices.Select(own => own.Set).ToList()
            from place in Enumerable.Range(0, sets.Count)
            select (
                Key: BareIndex(name.Name, place),
                Set: sets[place],
                Index: $"${sets[place].Name}{sets.Take(place).Count(own => own.Name == sets[place].Name)}"
            )
        ).ToList();
        var added = bare.GroupBy(own => own.Index, (index, same) => new IndexSyntax(new(assumption.Location, index), same.First().Set));
        foreach (var (members, outer) in Combinations([.. assumption.Over.Indices, .. added], null))
        {
            var bindings = bare.Aggregate(outer, (rest, own) => new(own.Key, outer!.Find(own.Index)!.Value, rest));
            yield return (
                assumption with
                {
                    Condition = Expand(Narrowed(assumption.Condition, assumption.Over), bindings),
                    Over = IndexingSyntax.None,
                },
                members
            );
        }
    }

    /// <summary>A condition that holds of itself where a statement's <c>when</c> fails.</summary>
    protected static ExpressionSyntax Narrowed(ExpressionSyntax condition, IndexingSyntax over) =>
        over.When is { } when
            ? new LogicalSyntax(condition.Location, IsAnd: false, [new NotSyntax(when.Location, when), condition])
            : condition;

    protected static Bindings? Bind(StatementSyntax statement, IReadOnlyList<Subscript> members) =>
        statement
            .Over.Indices.Zip(members, (index, member) => (index, member))
            .Aggregate((Bindings?)null, (outer, own) => new(own.index.Name?.Name ?? "", own.member, outer));

    /// <summary>Makes the statements of the objective, and gives the one that names it.</summary>
    protected IEnumerable<StatementSyntax> Objective() =>
        source.Objective is { } objective ? [objective with { Name = ExpandName(objective.Name, null), Value = null }] : [];

    protected abstract StatementSyntax ParameterOf(Instance instance, NameSyntax name, ParameterSyntax parameter);

    protected abstract IReadOnlyList<AssignmentSyntax> Held(BaselineSyntax baseline);

    protected virtual StatementSyntax StatementOf(Instance instance, NameSyntax name, Bindings? bindings)
    {
        var (declaration, statement) = (instance.Declaration, instance.Declaration.Statement);
        if (statement.Over.When is { } narrowing && statement is not (DefinitionSyntax or OutputSyntax))
            Error(
                SetErrors.Subscripts.At(
                    narrowing.Location,
                    $"'{declaration.Name}' has to be declared for every member.",
                    "Use 'when' in the formulas and constraints that use it."
                )
            );
        var inner = declaration.Variables.Aggregate(bindings, (outer, variable) => new(variable.Name, null, outer));
        return statement switch
        {
            ParameterSyntax own => ParameterOf(instance, name, own),
            DecisionSyntax own => own with { Name = name, Range = own.Range?.Map(Here) },
            RandomSyntax own => own with { Name = name, Distribution = (CallSyntax)Here(own.Distribution) },
            OdeSyntax own => own with
            {
                Name = name,
                Slope = Expand(own.Slope, WithBare(inner, [own.Name])),
                At = Here(own.At),
                Value = Here(own.Value),
            },
            SolveSyntax own => Solved(own, instance, WithBare(bindings, own.Unknowns.Select(unknown => unknown.Name))),
            BaselineSyntax own => own with { Held = Held(own) },
            DefinitionSyntax own => own with { Name = name, Value = Expand(Limited(own.Value), inner) },
            BrokenSyntax own => own with { Names = [name] },
            _ => Define(name, Here(Limited(declaration.Formula!))) with { Description = declaration.Description },
        };

        ExpressionSyntax Here(ExpressionSyntax syntax) => Expand(syntax, bindings);

        ExpressionSyntax Limited(ExpressionSyntax value) =>
            statement.Over.When is { } when && value is not (ComparisonSyntax or LogicalSyntax or NotSyntax)
                ? new IfSyntax(value.Location, when, value, Undefined(value.Location))
                : value;

        Bindings? WithBare(Bindings? outer, IEnumerable<NameSyntax> names) =>
            names
                .SelectMany(own => instance.Subscripts.Select((member, i) => (Key: BareIndex(own.Name, i), member)))
                .Aggregate(outer, (rest, own) => new(own.Key, own.member, rest));
    }

    private SolveSyntax Solved(SolveSyntax solve, Instance instance, Bindings? bindings)
    {
        // One statement declares all its unknowns. One that a variant has replaced keeps a name of its own.
        var names = solve.Unknowns.Select(own => own.Name with { Name = Instance.NameOf(own.Name.Name, instance.Subscripts) }).ToList();
        foreach (var (unknown, name) in solve.Unknowns.Zip(names, (unknown, name) => (unknown, name)))
        {
            Instances[name.Name] = ReferenceEquals(source.Find(unknown.Name.Name)?.Statement, solve)
                ? instance with
                {
                    Declaration = source.Find(unknown.Name.Name)!,
                }
                : throw new NoPatternException(solve.Location, "a variant replaces only some of the unknowns of a 'solve'");
        }

        return solve with
        {
            Unknowns =
            [
                .. solve.Unknowns.Zip(names, (own, name) => new VariableSyntax(name, own.Range?.Map(end => Expand(end, bindings)))),
            ],
            Equations = [.. solve.Equations.Select(equation => (ComparisonSyntax)equation.Map(side => Expand(side, bindings)))],
        };
    }

    private ExpressionSyntax OfConstraint(RequireSyntax constraint, NameSyntax use, Bindings? bindings)
    {
        if (SubscriptsOf(use, constraint, bindings) is not { } members)
            return Undefined(use.Location);
        if (!_inlined.Add(use.Family))
            return Error(ModelErrors.Cycle.At(use.Location, $"{use.Family} -> {use.Family}", "Break the cycle."));
        var condition = Expand(Narrowed(constraint.Condition, constraint.Over), Bind(constraint, members));
        _inlined.Remove(use.Family);
        return new GroupSyntax(use.Location, condition);
    }
}
