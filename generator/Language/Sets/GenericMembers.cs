namespace ImperfectEpq.Language;

/// <summary>
/// Instantiates a model once, for indices that stand for any member. Sums stay as they are written, over those indices, and a
/// definition that uses its own other members stays a name.
/// </summary>
internal class GenericMembers(Declarations source, DiagnosticBag errors) : Instantiation(source, errors)
{
    /// <summary>How often a declaration may be inside its own instantiation before that is taken to have no end.</summary>
    private const int MostReturns = 3;

    private readonly Dictionary<Declaration, bool> _isRecurrence = [];
    private readonly Dictionary<string, ComputedMember> _computed = [];

    /// <summary>The indices made so far. Statements over the same sets get the same ones, so that they can share a pattern.</summary>
    public List<Slot> Slots { get; } = [];

    /// <summary>For each recurrence, the definition of its value at its own indices.</summary>
    public Dictionary<Declaration, (NameSyntax Term, Slot[] Slots)> Recurrences { get; } = [];

    /// <summary>A definition that the model does not name.</summary>
    public NameSyntax Add(string role, ExpressionSyntax value)
    {
        var name = new NameSyntax(value.Location, FormattableString.Invariant($"{role}#{Statements.Count}"));
        Statements.Add(Define(name, value));
        return name;
    }

    /// <summary>A statement's own indices.</summary>
    public (Subscript[] Members, Bindings? Bindings) Own(StatementSyntax statement) =>
        Combinations(statement.Over.Indices, null).FirstOrDefault();

    public NameSyntax UseOwn(Declaration declaration) => Use(declaration, Own(declaration.Statement).Members, declaration.Location);

    /// <summary>The indices that an instantiated formula depends on, in the order that they were made.</summary>
    public Slot[] FreeSlots(ExpressionSyntax syntax) => [.. Slots.Intersect(Free(syntax))];

    public IEnumerable<Slot> InnerSlots(ReductionSyntax reduction) =>
        reduction.Over.Indices.Select(index => Slots.Find(slot => slot.Name == index.Name!.Name));

    /// <summary>Whether two uses of one family may be of the same member.</summary>
    public virtual bool MayCoincide(Subscript a, Subscript b) =>
        (a, b) switch
        {
            (RunningMember x, RunningMember y) when x.Slot == y.Slot => x.Offset == y.Offset,
            (NamedMember x, NamedMember y) => x.Name == y.Name,
            _ => true,
        };

    public static ParameterSyntax Opaque(NameSyntax name) => new(name.Location, name, new ListSyntax(name.Location, []));

    /// <summary>Makes the statements of the assumptions and the objective.</summary>
    public void AddAssumptionsAndObjective() =>
        Statements.AddRange([.. Source.Assumptions.SelectMany(Assumptions).Select(own => own.Statement), .. Objective()]);

    protected override IEnumerable<Subscript> MembersOf(Declaration set, string? index, Bindings? bindings) =>
        [new RunningMember(FreeSlot(set, index, Instance.SlotsOf(bindings?.All ?? [])))];

    protected Slot FreeSlot(Declaration set, string? index, IEnumerable<Slot> taken)
    {
        if (Slots.Except(taken).FirstOrDefault(slot => slot.Set == set) is { } free)
            return free;
        var written = Source
            .Lineage.SelectMany(model => model.Syntax.Statements)
            .SelectMany(own => own.Over.Indices)
            .Where(own => own.Set.Name == set.Name);
        var names = written
            .Select(own => own.Name?.Name)
            .Prepend(index)
            .OfType<string>()
            .Where(name => name[0] != '$')
            .Concat(IsRange(set) ? ["t", "s"] : ["i", "j", "k"]);
        Slots.Add(
            new(
                names.FirstOrDefault(name => Slots.TrueForAll(slot => slot.Name != name))
                    ?? FormattableString.Invariant($"i{Slots.Count}'"),
                set
            )
        );
        return Slots[^1];
    }

    protected override Subscript? Named(Declaration set, string name, Location location) => new NamedMember(name, set);

    protected override Subscript? Numbered(Declaration set, ExpressionSyntax number, Bindings? bindings)
    {
        if (Shifted(number, bindings) is { } running)
            return running;
        var value = Expand(number, bindings);
        var text = new ExactValues(_ => null).Of(value)?.ToString() ?? SyntaxText.Of(value);
        return _computed.TryGetValue(text, out var known)
            ? known
            : _computed[text] = new(text, Add("subscript", value).Name, FreeSlots(value));
    }

    protected override ExpressionSyntax NumberOf(Subscript? member, Location location) =>
        member switch
        {
            RunningMember { Offset: not 0 } own => new GroupSyntax(
                location,
                new SumSyntax(
                    location,
                    [
                        new(null, false, NumberOf(own with { Offset = 0, Text = own.Slot.Name }, location)),
                        new(null, false, Literal(location, own.Offset)),
                    ]
                )
            ),
            RunningMember own => Use(own.Slot.Set, [own], location),
            NamedMember own => Use(own.Set, [own], location),
            ComputedMember own => new NameSyntax(location, own.Definition),
            _ => Undefined(location),
        };

    protected override ExpressionSyntax Reduce(ReductionSyntax reduction, Bindings? bindings) =>
        Combinations(reduction.Over.Indices, bindings).Select(own => Over(reduction, own.Members, own.Bindings)).FirstOrDefault()
        ?? (ExpressionSyntax)Undefined(reduction.Location);

    protected ReductionSyntax Over(ReductionSyntax reduction, IEnumerable<Subscript> members, Bindings? bindings) =>
        reduction with
        {
            Term = Expand(reduction.Term, bindings),
            Over = new(
                [
                    .. Instance
                        .SlotsOf(members)
                        .Select(slot => new IndexSyntax(new(reduction.Location, slot.Name), new(reduction.Location, slot.Set.Name))),
                ],
                reduction.Over.When is { } when ? Expand(when, bindings) : null
            ),
        };

    // Data is looked up, which shows a missing member. A formula is written in, so it needs a test of its own.
    protected override ExpressionSyntax Guarded(NameSyntax use, Instance instance)
    {
        var (at, formula) = (instance.Location, instance.Declaration.Formula);
        if (formula is null or ComparisonSyntax or LogicalSyntax or NotSyntax || Recurrences.ContainsKey(instance.Declaration))
            return use;
        var doubtful = SetsOf(instance.Declaration.Statement)
            .Zip(instance.Subscripts, (set, member) => (set, member))
            .Where(own => own.member is not RunningMember { Offset: 0 } running || running.Slot.Set != own.set);
        return doubtful.Aggregate(
            (ExpressionSyntax)use,
            (value, own) =>
                new IfSyntax(
                    at,
                    new ComparisonSyntax(at, [Use(own.set, [own.member], at), Literal(at, int.MinValue + 1)], [ComparisonOperator.Greater]),
                    value,
                    Undefined(at)
                )
        );
    }

    protected override StatementSyntax StatementOf(Instance instance, NameSyntax name, Bindings? bindings)
    {
        var declaration = instance.Declaration;
        if (declaration.Statement is SetSyntax)
            return Opaque(name);
        if (IsRecurrence(declaration))
        {
            if (!Recurrences.ContainsKey(declaration))
            {
                var (members, own) = Own(declaration.Statement);
                var term = new NameSyntax(name.Location, declaration.Name + "#term");
                Recurrences[declaration] = (term, [.. Instance.SlotsOf(members)]);
                Statements.Add(base.StatementOf(instance with { Subscripts = members }, term, own) with { Over = IndexingSyntax.None });
            }

            return Opaque(name);
        }

        return Path.Count(other => other == declaration) > MostReturns
            ? throw new NoPatternException(
                declaration.Location,
                $"'{declaration.Name}' uses its own other members, and is not a plain formula"
            )
            : base.StatementOf(instance, name, bindings);
    }

    protected override StatementSyntax ParameterOf(Instance instance, NameSyntax name, ParameterSyntax parameter) =>
        instance.Subscripts.Count == 0
            ? parameter with
            {
                Name = name,
            }
            : Opaque(name) with
            {
                IsInteger = parameter.IsInteger,
                Description = parameter.Description,
            };

    protected override IReadOnlyList<AssignmentSyntax> Held(BaselineSyntax baseline) => [];

    private IEnumerable<Slot> Free(ExpressionSyntax syntax) =>
        syntax switch
        {
            NameSyntax name when Instances.TryGetValue(name.Name, out var instance) => instance.Slots,
            NameSyntax name => _computed.Values.Where(own => own.Definition == name.Name).SelectMany(own => own.Slots),
            ReductionSyntax reduction => reduction.Children.SelectMany(Free).Except(InnerSlots(reduction)),
            _ => syntax.Children.SelectMany(Free),
        };

    /// <summary>An index plus or minus whole numbers, or null for any other formula.</summary>
    private static RunningMember? Shifted(ExpressionSyntax syntax, Bindings? bindings) =>
        syntax switch
        {
            GroupSyntax group => Shifted(group.Inner, bindings),
            NameSyntax name => bindings?.Find(name.Name)?.Value is RunningMember own && IsRange(own.Slot.Set) ? own : null,
            SumSyntax sum
                when Shifted(sum.Terms[0].Value, bindings) is { } first
                    && new ExactValues(_ => null).Of(sum with { Terms = [.. sum.Terms.Skip(1)] })?.AsInt
                        is > -1_000_000
                            and < 1_000_000
                            and var offset => new(first.Slot, first.Offset + offset),
            _ => null,
        };

    private bool IsRecurrence(Declaration declaration)
    {
        if (_isRecurrence.TryGetValue(declaration, out var known))
            return known;
        var (seen, pending) = (
            new HashSet<Declaration>(),
            new Stack<Declaration>(declaration.Statement.Over.Indices.Count > 0 ? [declaration] : [])
        );
        while (pending.Count > 0)
        {
            // A variant's "T[i in Item] = Base.T[i] + 1" does not use itself.
            var used = pending.Pop() is { Formula: { } formula }
                ? formula.Descendants().OfType<NameSyntax>().Where(name => name.Model is null)
                : [];
            foreach (var next in used.Select(name => Source.Find(name.Family)).OfType<Declaration>().Where(seen.Add))
                pending.Push(next);
        }

        return _isRecurrence[declaration] = seen.Contains(declaration);
    }
}
