using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>A part of a region, and what becomes of a value there.</summary>
internal sealed record Case(Region Region, Func<Expr, Expr> Resolve);

/// <summary>Ways to cover a region by simpler ones. Each gives null where it does not apply, and misses no point where it does.</summary>
internal static class Cases
{
    /// <summary>The branches of a choice that the value always needs, so that its condition has a value wherever that matters.</summary>
    public static IReadOnlyList<Case>? OfChoice(Region region, Expr value, Func<Expr, bool>? isLeftAlone = null)
    {
        var choice = Definedness.AlwaysNeeded(value).OfType<Choice>().FirstOrDefault(own => isLeftAlone?.Invoke(own.Condition) != true);
        if (choice is null)
            return null;
        var otherwise = Junction.Not(choice.Condition);
        (Expr Condition, Expr Arm)[] arms =
        [
            (choice.Condition, choice.Then),
            (otherwise is Comparison ? otherwise : Loosened(otherwise, region), choice.Else),
        ];
        return
        [
            .. from arm in arms
            where !arm.Arm.IsUndefined && region.Facts.Decide(arm.Condition) != Truth.False
            let resolve = Resolver(choice, arm.Condition, arm.Arm)
            select new Case(region.Map(resolve).With(arm.Condition), resolve),
        ];
    }

    /// <summary>The options of an "or", or the branches of a choice, among the region's own conditions.</summary>
    public static IReadOnlyList<Case>? OfConditions(Region region, Func<Expr, bool>? isLeftAlone = null) =>
        region.Conditions.OfType<Junction>().FirstOrDefault(own => isLeftAlone?.Invoke(own) != true) is { } either
            ? [.. either.Operands.Select(option => Plain(region.Without(either).With(option)))]
            : OfChoice(region, Junction.And(region.Conditions), isLeftAlone);

    /// <summary>
    /// A wider region, whose equations no longer ask that a slope exists at each tie. Those guards have many cases and seldom matter.
    /// </summary>
    public static Region? WithoutTieGuards(Region region)
    {
        var guarded = region.Equations.Where(own => own.Value.HasBranches && Opened(own) != own).ToList<Expr>();
        return guarded.Count == 0 ? null : region.Map(own => guarded.Contains(own) ? Opened(own) : own);

        static Expr Opened(Expr equation) =>
            equation.Rewrite(
                (node, open) =>
                    node switch
                    {
                        Choice { IsGuard: true } guard when Junction.Conjuncts(guard.Condition).Any(own => own is Junction) => open(
                            guard.Then
                        ),
                        Choice or Loop => node,
                        _ => node.Map(open),
                    }
            );
    }

    /// <summary>An equation as one of its factors being zero, or solved for a variable in which it is linear.</summary>
    public static IReadOnlyList<Case>? OfEquation(Region region, SignProver prover, Symbol? except = null) =>
        region
            .Equations.OrderBy(equation => Tidy.Size(equation.Value))
            .Select(equation => Solved(region, equation, prover, except))
            .FirstOrDefault(cases => cases is not null);

    /// <summary>Where a value that is defined throughout has some signs, and where it has the others.</summary>
    public static IReadOnlyList<Case> BySign(Region region, Expr value, Sign signs) =>
        [Plain(region.With(Comparison.Of(value, signs))), Plain(region.With(Comparison.Of(value, Sign.Any & ~signs)))];

    private static Case Plain(Region region) => new(region, region.Apply);

    private static Func<Expr, Expr> Resolver(Choice choice, Expr condition, Expr arm) =>
        choice.Condition is Comparison && condition is Comparison known
            ? value => value.Given(known.Value, known.Signs)
            : value =>
                value.Rewrite(
                    (node, resolve) =>
                        node == choice ? arm
                        : node.Depth <= choice.Depth ? node
                        : node.Map(resolve)
                );

    // "a and b" also fails where a has no value, and there "not a" does not hold either.
    private static Expr Loosened(Expr condition, Region region) =>
        condition switch
        {
            Junction => condition.Map(part => Loosened(part, region)),
            _ => Definedness.Suffice(condition)?.All(need => region.Facts.Decide(need) == Truth.True) == true ? condition : Truth.True,
        };

    private static IReadOnlyList<Case>? Solved(Region region, Comparison equation, SignProver prover, Symbol? except)
    {
        var rest = region.Without(equation);
        if (prover.Factor(equation.Value) is not { } factored)
            return null;
        if (factored.Number.IsZero)
            return [Plain(rest)];

        // A divisor of the normal form may be zero, where the value itself has no pole.
        var zeros = factored.Factors.Where(part => !prover.IsNonZero(part.Factor)).ToList();
        if (zeros.Exists(part => part.Power < 0))
        {
            var holes = zeros.Where(part => part.Power < 0).Select(part => part.Factor.ToExpr());
            return holes.FirstOrDefault(hole => hole is Symbol && region.Facts.SignOf(hole) != Sign.Zero) is { } rate
                ? BySign(region, rate, Sign.Zero)
                : null;
        }

        if (zeros is not [var (factor, _)])
            return [.. zeros.Select(part => Plain(rest.With(Comparison.Of(part.Factor.ToExpr(), Sign.Zero))))];
        if (
            factor.Count == 1
            && factor.Atoms() is [var atom]
            && (atom is Call { Function: Function.Ln } log ? log.Argument - 1 : atom) is var inner
            && inner != factor.ToExpr()
        )
            return [Plain(rest.With(Comparison.Of(inner, Sign.Zero)))];

        var atoms = factor.Atoms();
        var pivots =
            from variable in region.Free.Reverse()
            where variable.Symbol != except && atoms.Count(own => own.DependsOn(variable.Symbol)) == 1
            let powers = factor.By(variable.Symbol)
            where powers is [{ Power.IsOne: true }] or [{ Power.IsZero: true }, { Power.IsOne: true }]
            orderby variable.IsInteger, powers[^1].Coefficient.Count
            where prover.IsNonZero(powers[^1].Coefficient)
            select Plain(
                rest.Solve(variable.Symbol, powers.Count == 1 ? 0 : -powers[0].Coefficient.ToExpr() / powers[1].Coefficient.ToExpr())
            );
        return pivots.FirstOrDefault() is { } solved ? [solved] : null;
    }
}
