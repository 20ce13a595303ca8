using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>An identity, an inequality or any other condition.</summary>
internal sealed class ConditionClaim : Claim
{
    private readonly ConditionAssertion _syntax;
    private readonly Expr _condition;
    private readonly List<(Link Link, ComparisonSyntax Chain, int Index)> _links = [];
    private Goal? _goal;

    public ConditionClaim(ConditionAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location)
    {
        (_syntax, _condition) = (syntax, setting.Condition(syntax.Condition));
        foreach (var chain in Chains(syntax.Condition))
            _links.AddRange(
                setting
                    .Holding(() => setting.Binder.Links(chain, setting.Locals))
                    .Select((own, i) => (new Link(own.Left, own.Signs, own.Right), chain, i))
            );
    }

    protected override IEnumerable<Expr> Values => _links.SelectMany(own => new[] { own.Link.Left, own.Link.Right }).Append(_condition);
    protected override IEnumerable<ExpressionSyntax> Printed => [_syntax.Condition];

    private bool IsConjunction => _links.Count > 0 && _condition == Junction.And(_links.Select(own => own.Link.Condition));

    /// <summary>The comparison that fails, as it was bound and written.</summary>
    private (Link Link, ComparisonSyntax Chain, int Index)? Failed =>
        IsConjunction && Refutation?.Link is { } link ? _links[_goal!.Links.ToList().IndexOf(link)] : null;

    public override string? Difference() =>
        Failed is var (link, chain, i) && link.Signs == Sign.Zero
            ? Differences.Text(
                Setting,
                Refutation!,
                chain.Operands[i + 1],
                () => Setting.Number(chain.Operands[i]) - Setting.Number(chain.Operands[i + 1])
            )
            : null;

    public override Repair? FindRepair(Func<Declarations, AssertionSyntax, bool> isProved)
    {
        if (Failed is not var (link, chain, i) || link.Signs != Sign.Zero)
            return null;
        ExpressionSyntax[] sides = [chain.Operands[i + 1], chain.Operands[i]];
        var repairer = new Repairer(
            Setting,
            Refutation!,
            _syntax.Location,
            sides,
            (_, values) => (values[1] - values[0], Math.Abs(values[0]) + Math.Abs(values[1]))
        );
        return repairer.Find(
            (section, k, edited) => isProved(section, _syntax with { Condition = Replace(_syntax.Condition, sides[k], edited) })
        );
    }

    protected override ClaimResult? Decide(Region region)
    {
        // An identity between continuous sides holds at a rate of zero if it holds all around.
        var isIdentity = IsConjunction && _links.TrueForAll(own => own.Link.Signs == Sign.Zero);
        var needsLimits =
            !isIdentity
            || region.Conditions.SelectMany(MeritFunction.Comparisons).Any(own => own.Signs == Sign.Zero)
            || _condition.Nodes().Any(node => node is Choice);
        Expr Limited(Expr value) => Setting.Within(needsLimits ? Setting.WithLimits(value, region.Facts) : value, region.Facts);

        List<Link> links = [.. _links.Select(own => new Link(Limited(own.Link.Left), own.Link.Signs, Limited(own.Link.Right)))];
        _goal = IsConjunction ? new(region, links) : new(region, Limited(_condition), links);
        var stated = Chains(_syntax.Condition).Select(Setting.State).SelectMany(chain => chain.Form == Form.And ? chain.Operands : [chain]);
        var statement = new Statement(Setting.StatedRegion, Setting.State(_syntax.Condition), [.. stated]);
        _goal = _goal with { Statement = statement };
        if (Optima is { } optima)
            return optima.Candidates is null ? Optima.Unknown : Decide(optima.Goals(_goal), prover => optima.Proves(prover, _goal));
        return _condition is Comparison { Value.IsUndefined: true } ? null : Decide(new(_goal), statement, region);
    }

    private static IEnumerable<ComparisonSyntax> Chains(ExpressionSyntax syntax) =>
        syntax switch
        {
            ComparisonSyntax chain => [chain],
            GroupSyntax or LogicalSyntax or NotSyntax or ImplicationSyntax => syntax.Children.SelectMany(Chains),
            _ => [],
        };

    private static ExpressionSyntax Replace(ExpressionSyntax syntax, ExpressionSyntax side, ExpressionSyntax edited) =>
        syntax switch
        {
            _ when ReferenceEquals(syntax, side) => edited,
            ComparisonSyntax chain => chain with { Operands = [.. chain.Operands.Select(operand => Replace(operand, side, edited))] },
            LogicalSyntax logical => logical with { Operands = [.. logical.Operands.Select(operand => Replace(operand, side, edited))] },
            GroupSyntax group => group with { Inner = Replace(group.Inner, side, edited) },
            _ => syntax,
        };
}
