using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That exactly one feasible point is best.</summary>
internal sealed class UniqueOptimumClaim(Setting setting, DefaultOptimum optimum, Location location) : Claim(setting, optimum, location)
{
    private const long EmptinessBudget = 400_000;

    private readonly Expr _objective = setting.Binder.Derive(Problem.ObjectiveOf(setting, location));

    protected override IEnumerable<Expr> Values => [_objective];
    protected override IEnumerable<ExpressionSyntax> Printed => [];

    protected override ClaimResult? Decide(Region region)
    {
        var optima = new Optima(Problem.Of(Setting, region, _objective, Problem.DecisionsOf(Setting)));
        if (optima.Candidates is null)
            return Optima.Unknown;
        var result = Decide(
            [.. Absences(optima), .. Beaten(optima), .. optima.Pairs().SelectMany(pair => Ties(optima, pair.First, pair.Second))],
            prover =>
                optima.Explain(prover.Outline)
                && optima.HasOneAtMost(prover)
                && prover.Outline.Note("no two such points differ")
                && Exists(prover, optima)
        );
        return result is null && !Inquiry.IsEmpty(optima.Problem.Given) ? new(Verdict.Undecided, "no optimum was found") : result;
    }

    /// <summary>Goals that fail where there may be no optimum.</summary>
    private static IEnumerable<Goal> Absences(Optima optima)
    {
        var (problem, prover) = (optima.Problem, Prover.WithCalculus());
        var parameters = new Region(
            [.. problem.Region.Variables.Where(own => !problem.Decisions.Contains(own.Symbol))],
            problem.Given.Conditions
        );
        var reasons =
            optima.Candidates!.All(own => own.Unsolved(problem).Count == 0)
                ? [Junction.Or(optima.Candidates!.Select(own => Junction.And(own.Conditions)))]
            : problem.Decisions is [var x] ? OpenEnds(prover, problem, new(prover, problem.Region, x)).OfType<Expr>()
            : [];
        return reasons.Select(reason => new Goal(parameters, reason, [])
        {
            Meaning = "there is no optimum, as no feasible point meets the first-order conditions",
            Confirms = exact => optima.Candidates!.All(candidate => IsImpossible(problem, candidate, exact)),
        });
    }

    /// <summary>
    /// A goal that fails where one feasible point beats every candidate, as it does when the best value is only approached.
    /// </summary>
    private static IEnumerable<Goal> Beaten(Optima optima)
    {
        var (problem, candidates) = (optima.Problem, optima.Candidates!);
        if (candidates.Any(own => own.Unsolved(problem).Count > 0))
            return [];
        var stands = candidates.Select(own =>
            Junction.And([.. own.Conditions, Comparison.Of(problem.Cost, Sign.NonNegative, own.At(problem.Cost))])
        );
        return
        [
            new(problem.Region, Junction.Or(stands), [new(problem.Cost, Sign.Any, 0)])
            {
                Meaning = "there is no optimum, as the decisions shown beat every point that meets the first-order conditions",
            },
        ];
    }

    private static bool IsImpossible(Problem problem, CriticalPoint candidate, Func<Expr, Expr> exact)
    {
        var values = candidate
            .Conditions.SelectMany(own => own.Symbols)
            .Except(problem.Decisions)
            .ToDictionary(own => own, own => exact(own));
        var region = new Region(
            [.. problem.Decisions.Select(problem.Region.VariableOf)],
            candidate.Conditions.Select(own => own.Substitute(values))
        );
        return Work.Try(EmptinessBudget, () => Prover.WithCalculus().Proves(region, Truth.False), false);
    }

    /// <summary>Goals that fail where two points have the same cost. A whole decision is likeliest to tie with its neighbour.</summary>
    private static IEnumerable<Goal> Ties(Optima optima, CriticalPoint first, CriticalPoint second)
    {
        var (problem, (region, others)) = (optima.Problem, optima.Twice());
        var both = (second with { Comparisons = [] }).In((first with { Comparisons = [] }).In(region, optima.Names), others);
        var (cost, otherCost) = (problem.Cost.Substitute(optima.Names), problem.Cost.Substitute(others));
        var goal = new Goal(both, [.. problem.Decisions.Select(x => new Link(optima.Names[x], Sign.Zero, others[x]))])
        {
            Meaning = "there is a tie: both points shown are best",
            Confirms = exact => problem.IsBestAt(exact, Problem.Best),
        };
        var neighbours = first.Unsolved(problem).Intersect(second.Unsolved(problem)).Where(problem.Region.IsInteger).ToList();
        var parts = neighbours.Select(m => both.Solve((Symbol)others[m], optima.Names[m] + 1)).DefaultIfEmpty(both);
        var same =
            first == second
                ?
                [
                    goal.On(
                        problem
                            .Decisions.Except(first.Values.Select(own => own.Decision))
                            .Aggregate(both, (part, x) => part.Solve((Symbol)others[x], optima.Names[x]))
                    ),
                ]
                : Array.Empty<Goal>();
        return parts.Select(part => goal.On(part.With(part.Apply(Comparison.Of(cost, Sign.Zero, otherCost))))).Concat(same);
    }

    private static bool Exists(Prover prover, Optima optima) =>
        prover.Tries(() => ByEnds(prover, optima.Problem)) || prover.Tries(() => ByCandidates(prover, optima));

    private static bool ByCandidates(Prover prover, Optima optima)
    {
        var (problem, candidates) = (optima.Problem, optima.Candidates!);
        var some = Junction.Or(candidates.Select(own => Junction.And(own.Conditions.Concat(own.Comparisons))));
        return !problem.Decisions.Any(problem.Region.IsInteger)
            && candidates.All(own =>
                own.Unsolved(problem).Count == 0 && own.Values.All(at => prover.HasValue(problem.Given.With(own.Conditions), at.Value))
            )
            && prover.HasValue(problem.Given, some)
            && prover.Outline.Aside(() => prover.Shows(problem.Given, some))
            && candidates.All(own => optima.IsBest(prover, own))
            && prover.Outline.Note("one of them always exists, and no feasible point beats it");
    }

    // A continuous cost that falls on the way in from each open end is least somewhere in a closed range.
    private static bool ByEnds(Prover prover, Problem problem)
    {
        if (problem.Decisions is not [var x] || new Line(prover, problem.Region, x) is not { IsExact: true } line)
            return false;
        var sides = line.Ends.ToLookup(end => end.IsLower);
        var gaps = sides[true]
            .SelectMany(low =>
                sides[false].Select(high => Comparison.Of(high.At, low.IsOpen || high.IsOpen ? Sign.Positive : Sign.NonNegative, low.At))
            )
            .ToList();
        return (gaps.Count == 0 || !problem.Region.IsInteger(x))
            && line.Ends.All(end => prover.HasValue(line.Rest, end.At))
            && gaps.TrueForAll(gap => prover.Holds(line.Rest, gap))
            && prover.HasValue(line.Whole, problem.Cost)
            && Pieces.Of(prover, line, problem.Cost)?.Jump(Sign.Zero) == true
            && OpenEnds(prover, problem, line).All(falls => falls is not null && prover.Holds(line.Rest, falls))
            && prover.Outline.Note("the objective is continuous and improves on the way in from each open end, so an optimum exists");
    }

    /// <summary>For each open end, that the cost falls on the way in from it; null where that is not known.</summary>
    private static IEnumerable<Expr?> OpenEnds(Prover prover, Problem problem, Line line) =>
        line.Side(isLower: true)
            .Concat(line.Side(isLower: false))
            .Where(end => end.IsOpen)
            .Select(end =>
                prover.SignNear(line, problem.Cost.Derivative(line.X), end) is { } sign ? Comparison.Of(sign, end.Inward.Mirrored()) : null
            );
}
