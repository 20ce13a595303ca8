using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A model as something to minimise, with the proofs that a point is best and that some point is.</summary>
/// <param name="Region">The feasible points, for every value of the parameters.</param>
/// <param name="Cost">The objective, or its negative if it is maximised.</param>
/// <param name="Decisions">The variables that may move.</param>
internal sealed record Problem(Region Region, Expr Cost, IReadOnlyList<Symbol> Decisions)
{
    private const long ConfirmingBudget = 1_200_000;
    private const int MostWitnesses = 6;

    private readonly HashSet<Symbol> _moving = [.. Decisions];

    /// <summary>What holds whatever the decisions are.</summary>
    public Region Given => Region.Where(condition => !Moves(condition));

    public IEnumerable<Expr> Constraints => Region.Conditions.Where(Moves);

    public static IReadOnlyList<Symbol> DecisionsOf(Setting setting) =>
        [.. setting.Declarations.All.Where(own => own.Statement is DecisionSyntax).Select(own => Symbol.Of(own.Name))];

    /// <summary>The objective as it is stated, after an error if there is none.</summary>
    public static Stated ObjectiveOf(Setting setting, Location place) =>
        setting.Declarations.Objective is { } own
            ? setting.State(own.Name)
            : setting.Binder.Resolver.Error(ModelErrors.NoObjective.At(place, setting.Declarations.Name));

    public static Problem Of(Setting setting, Region region, Expr objective, IReadOnlyList<Symbol> decisions)
    {
        var plain = Setting.Within(Setting.WithLimits(objective, region.Facts), region.Facts);
        return new(region, setting.Declarations.Objective?.Maximize == true ? -plain : plain, decisions);
    }

    /// <summary>The name of a decision's value at an optimum, which no file can declare.</summary>
    public static Symbol Best(Symbol decision) => Symbol.Of($"optimal({decision.Name})");

    public bool Moves(Expr value) => value.DependsOnAny(_moving);

    /// <summary>Whether no point of a part of the region is better than a given one, which is feasible and has a value.</summary>
    public bool IsBest(Prover prover, Region part, IReadOnlyDictionary<Symbol, Expr> point)
    {
        if (part.IsPlainlyEmpty || point.Values.Any(value => value.IsUndefined))
            return true;
        foreach (var value in point.Values)
        {
            if (Cases.OfChoice(part, value) is { } cases)
                return cases.All(own => IsBest(prover, own.Region, point.ToDictionary(at => at.Key, at => own.Resolve(at.Value))));
        }

        part = part.With(point.Values.SelectMany(Definedness.Needs));
        var (least, hints) = (Cost.Substitute(point), prover.Hints);
        try
        {
            prover.Hints = point;
            return !least.IsUndefined
                && HasValueAt(prover, part, point)
                && (
                    prover.Tries(() => ByConvexity(prover, part, point))
                    || prover.Tries(() => ByMultiplier(prover, part, point, least))
                    || prover.Tries(() => ByComparison(prover, part, point, least))
                );
        }
        finally
        {
            prover.Hints = hints;
        }
    }

    /// <summary>Whether a feasible point is best for one value of the parameters, given the exact value of everything.</summary>
    public bool IsBestAt(Func<Expr, Expr> exact, Func<Symbol, Symbol> nameOf) =>
        Work.Try(
            ConfirmingBudget,
            () =>
                Pinned(exact) is var pinned
                && pinned.IsBest(Prover.WithCalculus(), pinned.Region, Decisions.ToDictionary(x => x, x => exact(nameOf(x)))),
            false
        );

    /// <summary>The problem for one value of the parameters.</summary>
    public Problem Pinned(Func<Expr, Expr> exact)
    {
        var values = Constraints.Append(Cost).SelectMany(own => own.Symbols).Except(Decisions).ToDictionary(own => own, own => exact(own));
        return new(
            new([.. Decisions.Select(Region.VariableOf)], Constraints.Select(own => own.Substitute(values))),
            Cost.Substitute(values),
            Decisions
        );
    }

    /// <summary>Whether, at one of some points, a search finds nothing clearly better than what the point has for the optimum.</summary>
    public bool HasOptimumAtAny(IEnumerable<IReadOnlyDictionary<Symbol, double>> points) =>
        points
            .Where(point => point.Values.All(double.IsFinite))
            .Take(MostWitnesses)
            .Any(point =>
            {
                var pinned = Pinned(symbol => Decimals.Exact(point[(Symbol)symbol]));
                var least = Evaluator.At(pinned.Cost, Decisions.ToDictionary(x => x, x => point[Best(x)]));
                if (!double.IsFinite(least))
                    return false;
                var walks = Slices
                    .Of(pinned.Region)
                    .Select(slice => new Walk(
                        new Goal(slice, [new(pinned.Cost, Sign.NonNegative, Decimals.Exact(least - 1e-6 * Math.Abs(least) - 1e-12))]).On(
                            slice
                        )
                    ));
                return !walks.Any(walk => walk.Home is { } home && walk.Hunt(home, 4).SeemsToFail);
            });

    /// <summary>Whether the constraints and the cost have values at a point, which substituting it in them would not show.</summary>
    public bool HasValueAt(Prover prover, Region part, IReadOnlyDictionary<Symbol, Expr> point)
    {
        var feasible = part.Where(condition => !Moves(condition)).With(Constraints);
        return Constraints.All(own => Exists(Definedness.PartsOf(own)))
            && (prover.HasValue(feasible, Cost) || (Exists(Cost) && Exists(Definedness.PartsOf(Cost))));

        bool Exists(Expr value) => prover.HasValue(part, value.Substitute(point), beside: Sum.Of(point.Values.Select(own => own.Pow(2))));
    }

    // A convex function lies above its tangent plane, so it is enough that no feasible direction leads down.
    private bool ByConvexity(Prover prover, Region part, IReadOnlyDictionary<Symbol, Expr> point)
    {
        var hull = Shapes.Hull(prover, part, Decisions);
        var rise = Sum.Of(Decisions.Select(x => Cost.Derivative(x).Substitute(point) * (x - point[x])));
        return !Cost.HasBranches
            && !rise.IsUndefined
            && prover.IsSmooth(hull, Cost, Decisions)
            && Shapes.MayBeConvex(hull, Cost, Decisions)
            && prover.Outline.Note("the objective curves the right way, and no feasible direction from the point improves it")
            && prover.Outline.Aside(() =>
                prover.Shows(part, Comparison.Of(rise, Sign.NonNegative)) && new Convexity(Decisions).IsProved(prover, hull, Cost)
            );
    }

    // Where g >= 0, the cost is at least the cost less a multiple of g. With the right multiple, that is least at the point.
    private bool ByMultiplier(Prover prover, Region part, IReadOnlyDictionary<Symbol, Expr> point, Expr least) =>
        Decisions.Count > 1
        && Constraints
            .OfType<Comparison>()
            .Where(limit => limit.Signs is Sign.NonNegative or Sign.NonPositive or Sign.Zero && !limit.Value.HasBranches)
            .Any(limit =>
            {
                var g = limit.Signs == Sign.NonPositive ? -limit.Value : limit.Value;
                if (!new Samples(part, g).SignsOf(g.Substitute(point)).Within(Sign.Zero))
                    return false;
                var x = Decisions.First(g.DependsOn);
                var multiplier = (Cost.Derivative(x) / g.Derivative(x)).Substitute(point);
                return prover.Tries(() =>
                    prover.HasValue(part, multiplier, beside: least)
                    && prover.Outline.Note($"the constraint {Outline.Show(limit, "that binds")} is priced by its Lagrange multiplier")
                    && (
                        limit.Signs == Sign.Zero
                        || prover.Outline.Aside(() => prover.Shows(part, Comparison.Of(multiplier, Sign.NonNegative)))
                    )
                    && prover.Shows(part.Without(limit), Comparison.Of(Cost - multiplier * g, Sign.NonNegative, least))
                );
            });

    // A whole decision is at least a step away from its value at the point, or has that value.
    private bool ByComparison(Prover prover, Region part, IReadOnlyDictionary<Symbol, Expr> point, Expr least) =>
        Decisions
            .Where(x => part.IsInteger(x) && part.IsWhole(point[x]))
            .Aggregate<Symbol, IEnumerable<Region>>(
                [part],
                (parts, x) => parts.SelectMany(own => Unknowns.Around(own, x, point[x])).Select(own => own.Region)
            )
            .All(own => prover.Proves(own, own.Apply(Comparison.Of(Cost, Sign.NonNegative, least))));
}
