using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Tries to prove a claim about an indexed model for sets of any size, with any values.</summary>
/// <param name="section">The model, with the section's definitions and the claim's replacements.</param>
/// <param name="assertion">The claim.</param>
/// <param name="clauses">Its clauses.</param>
internal sealed class AnySizeProof(Declarations section, AssertionSyntax assertion, ClausesSyntax clauses)
{
    private const long Budget = 8_000_000;

    /// <summary>The ways in which this many indices can be equal or differ number 15.</summary>
    private const int MostIndices = 4;

    private readonly List<VariableSyntax> _indices = [.. clauses.For.Where(own => own.Set is not null)];

    /// <summary>How it was proved, or null.</summary>
    public string? Find() =>
        !IsOfOneMemberAtATime()
            ? null
            : Attempt(() => ForMembers(splits: false, [.. Enumerable.Range(0, _indices.Count)]))
                ?? Attempt(_indices.Count is > 0 and <= MostIndices ? InEveryCase : () => null)
                ?? Attempt(_indices.Count == 0 ? TermByTerm : () => null)
                ?? WithoutConstraints();

    private static string? Attempt(Func<string?> prove)
    {
        try
        {
            return Work.Try(Budget, prove, null);
        }
        catch (Exception refusal) when (refusal is NoPatternException or CalculusException)
        {
            return null;
        }
    }

    // A constraint on x[t - 1] or x[bolt] keeps a sum from being split, but what holds without the constraints holds within them.
    private string? WithoutConstraints() =>
        assertion is ConditionAssertion or StationaryAssertion
        && _indices.Count > 0
        && section.Constraints.Any(own => clauses.Relax.All(name => name.Family != own.Name.Name))
            ? new AnySizeProof(section, assertion, clauses with { Relax = [.. section.Constraints.Select(own => own.Name)] }).Find()
            : null;

    // An optimum found member by member is the optimum of all only where nothing ties the members, and no point uses another's value.
    private bool IsOfOneMemberAtATime()
    {
        var point = (assertion as OptimumAssertion)?.Point ?? (assertion as StationaryAssertion)?.Point ?? [];
        var listed = point.Select(own => own.Name.Family).ToList();
        var used = Declaration.Mentions([.. point.Select(own => own.Value), .. assertion is OptimumAssertion ? clauses.When : []]).ToList();
        var dependents = section
            .DependentsOf(listed.Where(name => section.Find(name)?.Statement.Over.Indices.Count > 0))
            .Select(own => own.Name);
        var decisions = section.All.Select(own => own.Statement).OfType<DecisionSyntax>();
        var isBoxed =
            section.Constraints.All(own => clauses.Relax.Any(name => name.Name == own.Name.Name))
            && !section
                .Assumptions.Select(own => own.Condition)
                .Concat(decisions.SelectMany(own => own.Range is { } range ? [range.Lower, range.Upper] : (ExpressionSyntax[])[]))
                .Any(DependsOnDecisions);
        return assertion is not UniqueOptimumAssertion
            && !section
                .All.SelectMany(own => Declaration.MentionsOf(own.Statement))
                .Concat(Declaration.Mentions([.. assertion.Formulas(), .. clauses.When]))
                .Contains("optimal")
            && !used.Intersect(dependents).Any()
            && !point
                .SelectMany(own => own.Value.Descendants().OfType<ReductionSyntax>())
                .Any(own => Declaration.Mentions(own).Intersect(listed).Any())
            && (assertion is not OptimumAssertion || isBoxed);

        bool DependsOnDecisions(ExpressionSyntax syntax) =>
            Declaration
                .Mentions(syntax)
                .Any(name =>
                    section.Find(name) is { } own
                    && (own.Statement is DecisionSyntax || section.DependentsOf(decisions.Select(d => d.Name.Name)).Contains(own))
                );
    }

    private string? InEveryCase()
    {
        // Each index is a new member, or the same as an earlier index of its set.
        IEnumerable<int[]> cases =
        [
            [],
        ];
        foreach (var (k, index) in _indices.Index())
            cases = cases.SelectMany(
                known => Enumerable.Range(0, k + 1).Where(i => i == k || (known[i] == i && _indices[i].Set!.Name == index.Set!.Name)),
                (known, i) => (int[])[.. known, i]
            );
        var reasons = cases.Select(same => ForMembers(splits: true, same)).TakeWhile(reason => reason is not null).ToList();
        return reasons.Count == cases.Count() ? reasons.FindLast(reason => reason!.Length > 0) : null;
    }

    /// <summary>The reason, which is empty if the case does not arise; or null.</summary>
    private string? ForMembers(bool splits, int[] same)
    {
        var (members, bindings, slots) = (new ClaimMembers(section, splits, new()), Hidden(), new List<Slot>());
        foreach (var (k, index) in _indices.Index())
        {
            slots.Add(same[k] == k ? members.Choose(section.Find(index.Set!.Name)!, index.Name.Name) : slots[same[k]]);
            bindings = new(index.Name.Name, new RunningMember(slots[k]), bindings);
        }

        var reason = assertion is ShapeAssertion { Variables.Count: 0 }
            ? null
            : Prove(members, assertion.Map(own => members.Expand(own, bindings), name => members.ExpandName(name, bindings)), bindings);
        return splits ? (members.HasPlainSubscripts() ? reason : null)
            : reason is "" ? null
            : reason;
    }

    private Bindings? Hidden() =>
        clauses
            .For.Where(own => own.Set is null && section.Find(own.Name.Name) is null)
            .Aggregate((Bindings?)null, (outer, own) => new(own.Name.Name, null, outer));

    private string? Prove(ClaimMembers members, AssertionSyntax claim, Bindings? bindings)
    {
        var (model, varied) = (new AnySizeModel(members), new List<string>());
        var free = clauses
            .For.Where(own => own.Set is null)
            .Select(own => new VariableSyntax(members.ExpandName(own.Name, bindings), own.Range?.Map(Lifted)))
            .ToList();
        var given = new ClausesSyntax { For = free, When = [.. clauses.When.Select(Lifted)] };
        var lifted = claim.Map(model.Aggregates.Lift, Varied);
        var objective = claim is StationaryAssertion or OptimumAssertion
            ? section.Objective! with
            {
                Name = members.ExpandName(section.Objective.Name, null),
                Value = null,
            }
            : null;
        List<ExpressionSyntax> formulas =
        [
            .. lifted.Formulas(),
            .. given.When,
            .. free.SelectMany(own => new[] { own.Range!.Lower, own.Range.Upper, own.Name }),
            .. varied.Select(name => new NameSyntax(claim.Location, name)),
        ];
        var constraints = section.Constraints.Where(own => clauses.Relax.All(name => name.Family != own.Name.Name));
        if (
            model.Build(formulas, varied.Concat(free.Select(own => own.Name.Name)), constraints, objective) is not { } declarations
            || members.Errors.HasErrors
        )
            return null;
        var errors = new DiagnosticBag();
        var result = new ClaimChecker(declarations.With([], errors)).Check(lifted, given, errors);
        return result.Verdict == Verdict.Proved && !errors.HasErrors ? result.Reason
            : errors.InOrder() is [var only] && only.Kind == ClaimErrors.EmptyRegion ? ""
            : null;

        ExpressionSyntax Lifted(ExpressionSyntax syntax) => model.Aggregates.Lift(members.Expand(syntax, bindings));

        NameSyntax Varied(NameSyntax name)
        {
            varied.Add(name.Name);
            return name;
        }
    }

    /// <summary>A sum of terms that are each convex, or each of one sign, is so too.</summary>
    private string? TermByTerm()
    {
        var (at, zero) = (assertion.Location, new NumberSyntax(assertion.Location, 0));
        var comparison = (assertion as ConditionAssertion)?.Condition as ComparisonSyntax;
        var function =
            comparison is { Operators: [not ComparisonOperator.NotEqual], Operands: [var left, var right] }
                ? new SumSyntax(at, [new(null, false, left), new(null, true, right)])
            : (assertion as CurvatureAssertion) is { IsStrict: false } curvature ? curvature.Function
            : null;
        if (function is null || Pieces(function).Groups is not { Count: > 1 } groups)
            return null;
        var strict = comparison?.Operators[0];
        var weak =
            strict is ComparisonOperator.Less ? ComparisonOperator.LessOrEqual
            : strict is ComparisonOperator.Greater ? ComparisonOperator.GreaterOrEqual
            : strict;
        return groups.All(group => Holds(group, weak)) && (weak == strict || groups.Any(group => Holds(group, strict)))
            ? "term by term"
            : null;

        bool Holds(string group, ComparisonOperator? order)
        {
            var (members, whole, _) = Pieces(function);
            var piece = Piece(whole!, group, "");
            if (order is not null)
                return Prove(members, new ConditionAssertion(at, new ComparisonSyntax(at, [piece, zero], [order.Value])), Hidden())
                    is { Length: > 0 };
            var (shape, uses) = ((CurvatureAssertion)assertion, new Uses(members).Of(piece));
            List<NameSyntax> variables =
            [
                .. uses
                    .Names.Where(name => members.Instances.TryGetValue(name, out var own) && IsListed(own.Declaration))
                    .Order()
                    .Select(name => new NameSyntax(at, name)),
            ];
            return shape.Variables.All(own =>
                    own.Subscripts.Count == 0
                    && section.Find(own.Name)
                        is { IsInput: true, Statement: not (DecisionSyntax { IsInteger: true } or ParameterSyntax { IsInteger: true }) }
                )
                && (
                    variables.Count == 0
                    || Prove(members, shape with { Function = piece, Variables = variables }, Hidden()) is { Length: > 0 }
                );

            bool IsListed(Declaration own) =>
                shape.Variables.Count == 0
                    ? own.Statement is DecisionSyntax { IsInteger: false }
                    : shape.Variables.Any(name => name.Name == own.Name);
        }

        ExpressionSyntax Piece(ExpressionSyntax syntax, string group, string here) =>
            syntax switch
            {
                SumSyntax => syntax.Map(own => Piece(own, group, here)),
                ReductionSyntax { Over.When: { } when } own => new IfSyntax(at, when, Piece(own.Term, group, GroupOf(own)), zero),
                ReductionSyntax own => Piece(own.Term, group, GroupOf(own)),
                _ => here == group ? syntax : zero,
            };
    }

    private static string GroupOf(ReductionSyntax sum) => string.Join(",", sum.Over.Indices.Select(index => index.Name!.Name).Order());

    /// <summary>
    /// A formula as a sum of sums over sets and of other terms, each in brackets, and the lists of indices that they run over.
    /// </summary>
    private (ClaimMembers Members, ExpressionSyntax? Whole, List<string>? Groups) Pieces(ExpressionSyntax function)
    {
        var members = new ClaimMembers(section, splits: false, new());
        var aggregates = new Aggregates(members);
        var whole = aggregates.Pushed(
            own => new GroupSyntax(own.Location, own),
            members.Expand(function, Hidden()),
            own => aggregates.Uses.Of(own).Reductions.Count > 0,
            new HashSet<string>()
        );
        return (members, whole, whole is null ? null : [.. Outermost(whole).Select(GroupOf).Prepend("").Distinct()]);

        static IEnumerable<ReductionSyntax> Outermost(ExpressionSyntax syntax) =>
            syntax is ReductionSyntax sum ? [sum]
            : syntax is SumSyntax ? syntax.Children.SelectMany(Outermost)
            : [];
    }
}
