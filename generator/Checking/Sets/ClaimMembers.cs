using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Instantiates a model for the members that a claim speaks of, whichever they are. If it splits, those members are distinct, and each
/// sum is their terms plus a sum over the rest, which may be empty. That is what lets a claim vary one member's decision.
/// </summary>
internal sealed class ClaimMembers(Declarations source, bool splits, DiagnosticBag errors) : GenericMembers(source, errors)
{
    private bool _takesEverySlot;

    /// <summary>The members that the claim speaks of.</summary>
    public List<Slot> Chosen { get; } = [];

    /// <summary>What is known of a maximum or a minimum: that no chosen member passes it.</summary>
    public List<ExpressionSyntax> Extremes { get; } = [];

    public Slot Choose(Declaration set, string index)
    {
        Chosen.Add(FreeSlot(set, index, Chosen));
        return Chosen[^1];
    }

    /// <summary>Whether there may be no member for an index to stand for.</summary>
    public bool IsRest(Slot slot) => splits && !Chosen.Contains(slot) && Chosen.Exists(own => own.Set == slot.Set);

    public override bool MayCoincide(Subscript a, Subscript b) =>
        splits && (a, b) is (RunningMember x, RunningMember y) && (Chosen.Contains(x.Slot) || Chosen.Contains(y.Slot))
            ? x.Slot == y.Slot
            : base.MayCoincide(a, b);

    /// <summary>Whether members are told apart only by indices of their own sets, as splitting needs.</summary>
    public bool HasPlainSubscripts() =>
        Instances
            .Values.Where(own => own.Declaration.Statement is not SetSyntax || own.Subscripts is [NamedMember])
            .SelectMany(own =>
                (own.Declaration.Statement is SetSyntax ? [own.Declaration] : SetsOf(own.Declaration.Statement)).Zip(own.Subscripts)
            )
            .All(own =>
                own.Second is RunningMember { Offset: 0 } running
                    ? running.Slot.Set == own.First
                    : !Chosen.Exists(slot => slot.Set == own.First)
            );

    /// <summary>The model's assumptions, and its constraints but some, at every index so far.</summary>
    public List<ExpressionSyntax> Conditions(IEnumerable<RequireSyntax> constraints)
    {
        _takesEverySlot = true;
        var all = Source.Assumptions.Concat(
            constraints.Select(own => new AssumeSyntax(own.Location, own.Condition, "") { Over = own.Over })
        );
        List<ExpressionSyntax> conditions = [.. all.SelectMany(Assumptions).Select(own => own.Statement.Condition)];
        _takesEverySlot = false;
        return conditions;
    }

    /// <summary>What is known of the indices' numbers: that they lie in their ranges, and which of them differ.</summary>
    public IEnumerable<ExpressionSyntax> IndexFacts()
    {
        var used = Slots.Where(slot => Instances.ContainsKey(Instance.NameOf(slot.Set.Name, [new RunningMember(slot)]))).ToList();
        foreach (var slot in used)
        {
            var (at, number) = (slot.Set.Location, NumberOf(new RunningMember(slot), slot.Set.Location));
            foreach (
                var other in used.Where(own =>
                    own != slot && own.Set == slot.Set && !MayCoincide(new RunningMember(own), new RunningMember(slot))
                )
            )
                yield return new ComparisonSyntax(at, [number, NumberOf(new RunningMember(other), at)], [ComparisonOperator.NotEqual]);
            if (slot.Set.Statement is not SetSyntax { Ends: var (first, last) })
                continue;

            // A last end that is a plain number is only the default size.
            yield return new ComparisonSyntax(at, [number, Expand(first, null)], [ComparisonOperator.GreaterOrEqual]);
            if (Declaration.Mentions(last).Any())
                yield return new ComparisonSyntax(at, [number, Expand(last, null)], [ComparisonOperator.LessOrEqual]);
        }
    }

    protected override IEnumerable<Subscript> MembersOf(Declaration set, string? index, Bindings? bindings)
    {
        var free = FreeSlot(set, index, Instance.SlotsOf(bindings?.All ?? []).Concat(splits ? Chosen : []));
        var slots = _takesEverySlot ? Slots.Where(slot => slot.Set == set) : Chosen.Where(slot => splits && slot.Set == set).Append(free);
        return [.. slots.Select(slot => new RunningMember(slot))];
    }

    protected override ExpressionSyntax Reduce(ReductionSyntax reduction, Bindings? bindings)
    {
        var (at, outer) = (reduction.Location, _takesEverySlot);
        _takesEverySlot = false;
        var parts = Combinations(reduction.Over.Indices, bindings)
            .ToList()
            .ConvertAll(own => Over(reduction, own.Members.Where(IsFree), own.Bindings));
        if (reduction.Function != "sum" && parts.Count != 1)
            throw new NoPatternException(at, "only a sum can be split");
        if (reduction is { Function: "min" or "max", Over: { When: null, Indices: [var index] } })
        {
            var bound = reduction.Function == "max" ? ComparisonOperator.GreaterOrEqual : ComparisonOperator.LessOrEqual;
            foreach (var slot in Chosen.Where(slot => slot.Set.Name == index.Set.Name))
                Extremes.Add(
                    new ComparisonSyntax(
                        at,
                        [parts[0], Expand(reduction.Term, new(index.Name!.Name, new RunningMember(slot), bindings))],
                        [bound]
                    )
                );
        }

        _takesEverySlot = outer;
        return parts is [var only]
            ? only
            : new GroupSyntax(at, new SumSyntax(at, [.. parts.Select(part => new OperandSyntax(null, false, Term(part)))]));

        bool IsFree(Subscript member) => !splits || !Chosen.Contains(((RunningMember)member).Slot);

        ExpressionSyntax Term(ReductionSyntax part) =>
            part.Over.Indices.Count > 0 ? part
            : part.Over.When is { } when ? new IfSyntax(at, when, part.Term, new NumberSyntax(at, 0))
            : new GroupSyntax(at, part.Term);
    }

    protected override StatementSyntax StatementOf(Instance instance, NameSyntax name, Bindings? bindings) =>
        instance.Declaration.Statement is SetSyntax ? Opaque(name) with { IsInteger = true } : base.StatementOf(instance, name, bindings);
}
