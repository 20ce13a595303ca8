using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Reaches a verdict on one goal: a glance for a counterexample, then a proof, and failing that a thorough search.</summary>
internal sealed class Inquiry(Goal goal)
{
    private const long ProofBudget = 4_000_000;
    private const long StageBudget = 1_500_000;
    private const long EmptinessBudget = 1_000_000;
    private const int SurveyPoints = 48;
    private const int SurveyPointsWithLoops = 20;
    private const int FewestAgreements = 12;
    private const int HuntStarts = 16;
    private const int MaxComparisons = 12;
    private const int MaxExtremeVariables = 4;

    private readonly List<Search> _searches = [];

    public Refutation? Refutation { get; private set; }

    /// <summary>An admissible point at which the goal has a value and holds.</summary>
    public IReadOnlyDictionary<Symbol, double>? Witness =>
        _searches.Select(search => search.Witness).FirstOrDefault(point => point is not null);

    private ClaimResult? Doubt =>
        _searches.Exists(search => search.IsInDoubt)
            ? new(Verdict.Undecided, "it seems to fail, but an integral or a root could not be enclosed well enough to show that")
            : null;

    public static bool IsEmpty(Region region) => Work.Try(EmptinessBudget, () => new Prover().Proves(region, Truth.False), false);

    /// <summary>The verdict, or null when the goal is shown to have a value nowhere in its region.</summary>
    /// <param name="prove">The proof to try, where it is not simply that of the goal.</param>
    public ClaimResult? Decide(Func<Prover, bool>? prove = null) =>
        Examine(prove) is var result && Refutation is null && _searches.Exists(search => search.IsDisputed)
            ? SecondOpinion.Disputed("a counterexample")
            : result;

    /// <summary>What a second opinion holds against a claim that was found to hold in a region, if anything.</summary>
    public ClaimResult? Doubts(Statement statement, Region region) =>
        _searches.First(search => search.Witness is not null).Doubts(statement, region);

    /// <summary>Looks only for a counterexample.</summary>
    public bool Refutes() =>
        Work.Try(
            2 * StageBudget,
            () => Finds(goal.Region, search => search.Glance() ?? search.Hunt(1)) || SearchesParts(goal.Region),
            false
        );

    private ClaimResult? Examine(Func<Prover, bool>? prove)
    {
        if (goal.Sides.Any(side => side.IsUndefined))
            return null;
        var defined = goal.Region.With(goal.Sides.SelectMany(Definedness.Needs));
        if (Finds(defined, search => search.Glance()))
            return Refutation!.Result;
        if (Witness is null && IsEmpty(defined))
            return null;
        var main = _searches.ToList();
        if (Witness is null && Parts(defined).Any(part => Finds(part, search => search.Glance())))
            return Refutation!.Result;
        if (Witness is null)
            return Doubt ?? new(Verdict.Undecided, "no point was found in its region at which it has a value");

        var prover = new Prover();
        var isProved = Work.Try<bool?>(ProofBudget, () => prove?.Invoke(prover) ?? prover.Proves(defined, goal.Condition), null);
        if (isProved == true)
        {
            return _searches.Exists(search => search.HasValue)
                ? new(Verdict.Proved, prover.Method)
                : new(Verdict.Agrees, "wherever it has a value, but an integral or a root could not be enclosed to show that it has one");
        }

        if (SearchesWidely(defined, main, prover))
            return Refutation!.Result;
        if (Doubt is { } doubt)
            return doubt;

        var agreements = _searches.Sum(search => search.Agreements);
        var failure = isProved is null ? "the proof ran past its work budget" : "no proof was found";
        return agreements >= FewestAgreements || _searches.TrueForAll(search => search.IsSinglePoint)
            ? new(
                Verdict.Agrees,
                FormattableString.Invariant($"at {agreements} high-precision point{(agreements == 1 ? "" : "s")}; {failure}")
            )
            : new(Verdict.Undecided, $"{failure}, and too few points could be examined");
    }

    private bool SearchesWidely(Region region, List<Search> main, Prover prover)
    {
        var points = goal.Sides.Any(side => side.LoopDepth > 0) ? SurveyPointsWithLoops : SurveyPoints;
        Func<bool>[] stages =
        [
            () => prover.Suspects.Any(suspect => Finds(main, search => search.Try(suspect))),
            () => Finds(main, search => search.Hunt(HuntStarts)),
            () => prover.OpenCases.Any(open => Finds(open, search => search.Glance() ?? search.Hunt(2))),
            () => SearchesParts(region),
            () => Finds(main, search => search.Survey(points)),
            () => Finds(main, search => search.LookClosely()),
        ];
        return stages.Any(stage => Work.Try(StageBudget, stage, false));
    }

    private bool SearchesParts(Region region) => Parts(region).Any(part => Finds(part, search => search.Glance() ?? search.Hunt(1)));

    /// <summary>
    /// The parts of the region that a walk is unlikely to meet: ties, extremes, both sides of each condition, and curved
    /// boundaries.
    /// </summary>
    private IEnumerable<Region> Parts(Region region)
    {
        var ties = MeritFunction
            .Comparisons(goal.Condition)
            .Where(own => !own.Signs.HasFlag(Sign.Zero))
            .Select(own => Comparison.Of(own.Value, Sign.Zero));
        var branches = goal
            .Sides.SelectMany(side => side.Nodes(node => node is not Loop))
            .OfType<Comparison>()
            .Select(inner => inner.Value)
            .Distinct()
            .Take(MaxComparisons)
            .SelectMany(value => new[] { Sign.Positive, Sign.Negative, Sign.Zero }.Select(sign => Comparison.Of(value, sign)));
        var options = region.Conditions.OfType<Junction>().SelectMany(junction => junction.Operands).Take(MaxComparisons);
        var boundaries = region
            .Conditions.OfType<Comparison>()
            .Where(edge =>
                edge.Signs is Sign.NonNegative or Sign.NonPositive
                && (
                    edge.Value is Symbol
                        ? region.Equations.Any(equation => edge.Symbols.Any(equation.DependsOn))
                        : edge.Symbols.Any(goal.Condition.DependsOn)
                )
            )
            .Take(MaxComparisons)
            .Select(edge => Comparison.Of(edge.Value, Sign.Zero));
        var extremes = MeritFunction
            .Comparisons(goal.Condition)
            .Where(own => own.Signs != Sign.Zero && own.Symbols.Count <= MaxExtremeVariables)
            .Select(own => Junction.And(own.Symbols.Select(symbol => Comparison.Of(own.Value.Derivative(symbol), Sign.Zero))));
        return ties.Concat(extremes)
            .Concat(branches)
            .Concat(options)
            .Concat(boundaries)
            .Where(part => region.Facts.Decide(part) is not Truth)
            .Select(part => region.With(part));
    }

    private bool Finds(Region region, Func<Search, Refutation?> look)
    {
        var searches = Work.Try<List<Search>>(StageBudget, () => [.. Slices.Of(region).Select(slice => new Search(goal, slice))], []);
        _searches.AddRange(searches);
        return Finds(searches, look);
    }

    private bool Finds(List<Search> searches, Func<Search, Refutation?> look) =>
        searches.Exists(search => (Refutation = look(search)) is not null);
}
