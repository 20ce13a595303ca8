using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// Rewrites an indexed model's formulas so that each name at some members, such as T[i] or Q[bolt], is a single name with a statement
/// of its own. What comes out is an ordinary model, for everything else to work on. Subclasses say what a member is.
/// </summary>
internal abstract partial class Instantiation(Declarations source, DiagnosticBag errors)
{
    public Declarations Source => source;
    public DiagnosticBag Errors => errors;

    /// <summary>The statements made so far. A name's statement is made when it is first used.</summary>
    public List<StatementSyntax> Statements { get; } = [];

    /// <summary>What each name that has been made stands for.</summary>
    public Dictionary<string, Instance> Instances { get; } = [];

    public static bool IsRange(Declaration set) => set.Statement is SetSyntax { Ends: not null };

    public static NameSyntax Undefined(Location location) => new(location, "undefined");

    public static ExpressionSyntax Literal(Location location, Rational value) =>
        value.Sign < 0 ? new NegationSyntax(location, new NumberSyntax(location, -value)) : new NumberSyntax(location, value);

    public IReadOnlyList<Declaration> SetsOf(StatementSyntax statement) =>
        [.. statement.Over.Indices.Select(own => source.Find(own.Set.Name)!)];

    public ExpressionSyntax Expand(ExpressionSyntax syntax, Bindings? bindings)
    {
        Work.Spend();
        return syntax switch
        {
            NameSyntax name => OfName(name, bindings),
            CallSyntax call => OfCall(call, bindings),
            ReductionSyntax reduction => Reduce(reduction, bindings),
            ComparisonSyntax chain
                when chain.Operands.Select(own => NamedSetOf(own, bindings)).FirstOrDefault(set => set is not null) is { } set => chain with
                {
                    Operands = [.. chain.Operands.Select(own => NumberOf(SubscriptOf(own, set, bindings), own.Location))],
                },
            ExpectationSyntax mean when IsIndexed("E") => OfName(
                new NameSyntax(mean.Location, "E").At([mean.Operand], mean.Location),
                bindings
            ),
            StatisticSyntax { Given: null } own when IsIndexed(own.Name.Name) => OfName(own.Name.At([own.Operand], own.Location), bindings),
            IfSyntax or LogicalSyntax => OfGuarded(syntax, bindings),
            _ => syntax.Map(part => Expand(part, bindings)),
        };
    }

    /// <summary>A name that a formula varies or a clause sets.</summary>
    public NameSyntax ExpandName(NameSyntax name, Bindings? bindings) =>
        name.Subscripts.Count == 0 && !IsIndexed(name.Name) && source.Find(name.Name) is null
            ? name
            : OfName(name, bindings, isGuarded: false) as NameSyntax
                ?? Error(SetErrors.Subscripts.At(name.Location, $"'{name.Name}' cannot vary.", "Name a value."));

    /// <summary>Each way to give members to some indices, with the names that then stand for them.</summary>
    public IEnumerable<(Subscript[] Members, Bindings? Bindings)> Combinations(IReadOnlyList<IndexSyntax> indices, Bindings? bindings)
    {
        IEnumerable<(Subscript[] Members, Bindings? Bindings)> combinations = [([], bindings)];
        foreach (var index in indices)
        {
            if (source.Find(index.Set.Name) is not { Statement: SetSyntax } set)
            {
                Error(Resolver.NotASet(index.Set));
                return [];
            }

            combinations = combinations.SelectMany(
                outer => MembersOf(set, index.Name?.Name, outer.Bindings),
                (outer, member) => ((Subscript[])[.. outer.Members, member], (Bindings?)new(index.Name?.Name ?? "", member, outer.Bindings))
            );
        }

        return combinations;
    }

    /// <summary>The members that an index runs over: each in turn, or one that stands for any.</summary>
    protected abstract IEnumerable<Subscript> MembersOf(Declaration set, string? index, Bindings? bindings);

    /// <summary>The member of a set that has a name.</summary>
    protected abstract Subscript? Named(Declaration set, string name, Location location);

    /// <summary>The member of a range that a formula gives the number of.</summary>
    protected abstract Subscript? Numbered(Declaration set, ExpressionSyntax number, Bindings? bindings);

    /// <summary>A member's number.</summary>
    protected abstract ExpressionSyntax NumberOf(Subscript? member, Location location);

    protected abstract ExpressionSyntax Reduce(ReductionSyntax reduction, Bindings? bindings);

    /// <summary>A choice or a junction, in which one part may keep another from leaving a set.</summary>
    protected virtual ExpressionSyntax OfGuarded(ExpressionSyntax syntax, Bindings? bindings) => syntax.Map(part => Expand(part, bindings));

    /// <summary>A use of a formula that has a value only if its members exist.</summary>
    protected virtual ExpressionSyntax Guarded(NameSyntax use, Instance instance) => use;

    protected NameSyntax Error(Diagnostic diagnostic)
    {
        errors.Add(diagnostic);
        return Undefined(diagnostic.Location);
    }

    private bool IsIndexed(string name) => source.Find(name)?.Statement.Over.Indices.Count > 0;

    private static Declaration? NamedSetOf(ExpressionSyntax syntax, Bindings? bindings) =>
        syntax is NameSyntax name && SetOf(bindings?.Find(name.Name)?.Value) is { } set && !IsRange(set) ? set : null;

    private static Declaration? SetOf(Subscript? member) =>
        (member as KnownMember)?.Set ?? (member as RunningMember)?.Slot.Set ?? (member as NamedMember)?.Set;

    private ExpressionSyntax OfName(NameSyntax name, Bindings? bindings, bool isGuarded = true)
    {
        if (name is { Model: null, Subscripts.Count: 0 } && bindings?.Find(name.Name) is { } local)
        {
            return local.Value is null ? name
                : NamedSetOf(name, bindings) is { } named
                    ? Error(
                        SetErrors.Subscripts.At(
                            name.Location,
                            $"'{name.Name}' is a member of {named.Name}, and not a number.",
                            "Use it as a subscript, or compare it with another member."
                        )
                    )
                : NumberOf(local.Value, name.Location);
        }

        if (Find(name) is not { } declaration)
            return name.Model is null && source.Constraints.FirstOrDefault(own => own.Name.Name == name.Family) is { } row
                ? OfConstraint(row, name, bindings)
                : name;
        if (declaration.Statement is SetSyntax)
            return Error(
                SetErrors.Subscripts.At(
                    name.Location,
                    $"'{name.Family}' is a set, and not a number.",
                    $"For its size, write count({name.Family})."
                )
            );
        if (SubscriptsOf(name, declaration.Statement, bindings) is not { } members)
            return Undefined(name.Location);
        var use = Use(declaration, members, name.Location, source.Find(declaration.Name) == declaration ? null : name.Model);
        return isGuarded ? Guarded(use, Instances[use.Name] with { Location = name.Location }) : use;
    }

    private ExpressionSyntax OfCall(CallSyntax call, Bindings? bindings)
    {
        if (call is { Function.Name: "count", Arguments: [NameSyntax set] } && Find(call.Function) is not { Variables.Count: > 0 })
            return Reduce(new(call.Location, "sum", new NumberSyntax(call.Location, 1), new([new(null, set)], null)), bindings);

        // A running variable hides an index, a set or a family of its name, but a single name of the model is varied itself.
        var varied = Calls.Varied(call, source);
        var inner = varied
            .Where(name =>
                name.Subscripts.Count == 0 && (bindings?.Find(name.Name) is not null || source.Find(name.Name) is null || IsHidden(name))
            )
            .Aggregate(bindings, (outer, name) => new(name.Name, null, outer));
        var isModels = call.Function.Subscripts.Count > 0 || Find(call.Function) is { Variables.Count: > 0 };
        return call with
        {
            Function = isModels && OfName(call.Function, bindings, isGuarded: false) is NameSyntax function ? function : call.Function,
            Arguments = [.. call.Arguments.Select((argument, i) => Argument(argument, i == 0))],
        };

        bool IsHidden(NameSyntax name) =>
            call.Function.Name is not ("diff" or "subs" or "limit" or "series")
            && (IsIndexed(name.Name) || source.Find(name.Name)!.Statement is SetSyntax);

        ExpressionSyntax Argument(ExpressionSyntax argument, bool isFirst) =>
            isFirst ? Expand(argument, inner)
            : argument is NameSyntax name && varied.Contains(name) ? Variable(name)
            : argument is ComparisonSyntax { Operands: [NameSyntax left, var right] } pair && varied.Contains(left)
                ? pair with
                {
                    Operands = [Variable(left), Expand(right, bindings)],
                }
            : Expand(argument, bindings);

        NameSyntax Variable(NameSyntax name) => inner?.Find(name.Name) is { Value: null } ? name : ExpandName(name, inner);
    }

    // As the resolver does, a variant made by a check reads its model's name as the model that it was made from.
    private Declaration? Find(NameSyntax name) =>
        name.Model is null
            ? source.Find(name.Family)
            : (
                source.Lineage.FirstOrDefault(model => model.Syntax.Statements.Any(own => own.Location.Contains(name.Location)))?.Base
                ?? source
            )
                .Lineage.Concat(source.Lineage)
                .FirstOrDefault(model => model.Name == name.Model)
                ?.Find(name.Family);

    /// <summary>The members at which a name is used; null after an error.</summary>
    protected List<Subscript>? SubscriptsOf(NameSyntax name, StatementSyntax statement, Bindings? bindings)
    {
        var sets = SetsOf(statement);
        List<Subscript?> members =
            name.Subscripts.Count == sets.Count ? [.. sets.Zip(name.Subscripts, (set, own) => SubscriptOf(own, set, bindings))]
            : name.Subscripts.Count == 0 ? [.. sets.Select((_, i) => bindings?.Find(BareIndex(name.Family, i))?.Value)]
            : [null];
        if (!members.Contains(null))
            return members!;
        if (sets.Count == 0)
            Error(SetErrors.NotIndexed.At(name.Location, name.Family));
        else if (name.Subscripts.Count != sets.Count)
            Error(
                SetErrors.Subscripts.At(
                    name.Location,
                    $"'{name.Family}' takes a subscript for each of its sets: {string.Join(", ", sets.Select(set => set.Name))}.",
                    $"Write it as in 'sum({name.Family}[{string.Join(", ", sets.Select((_, i) => (char)('i' + i)))}] for "
                        + $"{string.Join(", ", sets.Select((set, i) => $"{(char)('i' + i)} in {set.Name}"))})'."
                )
            );
        return null;
    }

    /// <summary>What a family's subscript is bound as where the name may stand bare.</summary>
    private static string BareIndex(string family, int place) => FormattableString.Invariant($"${family}.{place}");

    private Subscript? SubscriptOf(ExpressionSyntax syntax, Declaration set, Bindings? bindings)
    {
        if (IsRange(set))
            return Numbered(set, syntax, bindings);
        var bound =
            syntax is NameSyntax index && !syntax.Location.Text.StartsWith("\"", StringComparison.Ordinal)
                ? bindings?.Find(index.Name)
                : null;
        if (bound is null && syntax is NameSyntax { Subscripts.Count: 0, Model: null } or NumberSyntax)
            return Named(set, (syntax as NameSyntax)?.Name ?? syntax.Location.Text, syntax.Location);
        if (SetOf(bound?.Value)?.Name == set.Name)
            return bound!.Value;
        var text = UserText.Excerpt(syntax.Location.Text);
        Error(
            SetErrors.Subscripts.At(
                syntax.Location,
                $"'{text}' is not a member of {set.Name}, or an index that runs over it.",
                "Only a set of whole numbers, such as 1..12, has arithmetic."
            )
        );
        return null;
    }
}
