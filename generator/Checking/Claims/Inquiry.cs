using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Reaches a verdict on goals that together make a claim: a glance for a counterexample, then a proof, and failing that a thorough
/// search.
/// </summary>
/// <param name="goals">The goals.</param>
/// <param name="isTheorem">Whether algebra alone is not worth trying first.</param>
internal sealed class Inquiry(IReadOnlyList<Goal> goals, bool isTheorem)
{
    private const long ProofBudget = 4_000_000;
    private const long CalculusBudget = 8_000_000;
    private const long StageBudget = 1_500_000;
    private const long EmptinessBudget = 1_000_000;
    private const int SurveyPoints = 48;
    private const int SurveyPointsWithLoops = 20;
    private const int FewestAgreements = 12;
    private const int HuntStarts = 16;
    private const int MaxComparisons = 12;
    private const int MaxExtremeVariables = 4;

    private readonly List<Search> _searches = [];

    public Inquiry(Goal goal)
        : this([goal], isTheorem: false) { }

    public Refutation? Refutation { get; private set; }

    /// <summary>An admissible point at which a goal has a value and holds.</summary>
    public IReadOnlyDictionary<Symbol, double>? Witness => Witnesses.FirstOrDefault();

    public IEnumerable<IReadOnlyDictionary<Symbol, double>> Witnesses =>
        _searches.Select(search => search.Witness).OfType<IReadOnlyDictionary<Symbol, double>>();

    private ClaimResult? Doubt =>
        _searches.Exists(search => search.IsInDoubt)
            ? new(Verdict.Undecided, "it seems to fail, but an integral or a root could not be enclosed well enough to show that")
        : _searches.Exists(search => search.IsUnconfirmed) ? new(Verdict.Undecided, "it may fail, but no counterexample could be confirmed")
        : null;

    /// <summary>The goals that may have a value, each with the part of its region in which it does.</summary>
    private List<(Goal Goal, Region Region)> Defined =>
        field ??= [
            .. goals
                .Where(goal => !goal.Sides.Any(side => side.IsUndefined))
                .Select(goal => (goal, goal.Region.With(goal.Sides.SelectMany(Definedness.Needs)))),
        ];

    public static bool IsEmpty(Region region) =>
        SharedWork.Once(
            [nameof(IsEmpty), .. region.Variables, .. region.Conditions, .. region.Solved.Cast<object>()],
            () => Work.Try(EmptinessBudget, () => new Prover().Proves(region.With(), Truth.False), false)
        );

    /// <summary>The verdict, or null when the goal is shown to have a value nowhere in its region.</summary>
    /// <param name="prove">The proof to try, where it is not simply that of the goal.</param>
    public ClaimResult? Decide(Func<Prover, bool>? prove = null) =>
        Examine(prove) is var result && Refutation is null && _searches.Exists(search => search.IsDisputed)
            ? SecondOpinion.Disputed("a counterexample")
            : result;

    /// <summary>What a second opinion holds against a claim that was found to hold in a region, if anything.</summary>
    public ClaimResult? Doubts(Statement statement, Region region) =>
        _searches.First(search => search.Witness is not null).Doubts(statement, region);

    /// <summary>The same for the goal that has the witness, in its own statement.</summary>
    public ClaimResult? Doubts() =>
        _searches.First(search => search.Witness is not null) is { Goal: { Statement: { } statement } goal } search
            ? search.Doubts(statement, goal.Region)
            : null;

    /// <summary>Looks only for a counterexample.</summary>
    public bool Refutes() =>
        goals.Any(goal =>
            Work.Try(
                2 * StageBudget,
                () => Finds(goal, goal.Region, search => search.Glance() ?? search.Hunt(1)) || SearchesParts(goal, goal.Region),
                false
            )
        );

    private ClaimResult? Examine(Func<Prover, bool>? prove)
    {
        if (Defined.Exists(own => Finds(own.Goal, own.Region, search => search.Glance())))
            return Refutation!.Result;
        if (Witness is null && Defined.TrueForAll(own => IsEmpty(own.Region)))
            return null;
        var main = _searches.ToList();
        if (
            Witness is null
            && Defined.Exists(own => Parts(own.Goal, own.Region).Any(part => Finds(own.Goal, part, search => search.Glance())))
        )
            return Refutation!.Result;
        if (Witness is null)
            return Doubt ?? new(Verdict.Undecided, "no point was found in its region at which it has a value");

        prove ??= prover => Defined.TrueForAll(own => prover.Proves(own.Region, own.Goal.Condition));
        var (algebra, calculus) = (new Prover(), Prover.WithCalculus());
        var isProved = isTheorem ? false : Work.Try<bool?>(ProofBudget, () => prove(algebra), null);
        if (isProved == true)
            return Proved(algebra);

        // Calculus can take long over what is false, so the likeliest counterexamples are tried first.
        if (Finds(() => Suspect(main, algebra), () => Finds(main, search => search.Hunt(HuntStarts / 4))))
            return Refutation!.Result;
        isProved = Work.Try<bool?>(CalculusBudget, () => prove(calculus), null);
        if (isProved == true)
            return Proved(calculus);

        if (SearchesWidely(main, isTheorem ? calculus : algebra))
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

    private ClaimResult Proved(Prover prover) =>
        _searches.Exists(search => search.HasValue)
            ? new(Verdict.Proved, prover.Method) { Steps = prover.Outline.Steps }
            : new(Verdict.Agrees, "wherever it has a value, but an integral or a root could not be enclosed to show that it has one");

    private bool Suspect(List<Search> main, Prover prover) => prover.Suspects.Any(suspect => Finds(main, search => search.Try(suspect)));

    private bool SearchesWidely(List<Search> main, Prover prover)
    {
        var points = goals.SelectMany(goal => goal.Sides).Any(side => side.LoopDepth > 0) ? SurveyPointsWithLoops : SurveyPoints;

        // The cases of a theorem's proof are not parts of its goals' regions.
        var open = isTheorem ? [] : prover.OpenCases;
        return Finds(
            () => Finds(main, search => search.Hunt(HuntStarts)),
            () => open.Any(part => Finds(goals[0], part, search => search.Glance() ?? search.Hunt(2))),
            () =>
                Defined.Exists(own => Work.Try(StageBudget / Math.Min(Defined.Count, 4), () => SearchesParts(own.Goal, own.Region), false)),
            () => Finds(main, search => search.Survey(points)),
            () => Finds(main, search => search.LookClosely())
        );
    }

    private bool SearchesParts(Goal goal, Region region) =>
        Parts(goal, region).Any(part => Finds(goal, part, search => search.Glance() ?? search.Hunt(1)));

    /// <summary>
    /// The parts of the region that a walk is unlikely to meet: ties, extremes, both sides of each condition, and curved
    /// boundaries.
    /// </summary>
    private static IEnumerable<Region> Parts(Goal goal, Region region)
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

    private static bool Finds(params Func<bool>[] stages) => stages.Any(stage => Work.Try(StageBudget, stage, false));

    private bool Finds(Goal goal, Region region, Func<Search, Refutation?> look)
    {
        var searches = Work.Try<List<Search>>(StageBudget, () => [.. Slices.Of(region).Select(slice => new Search(goal, slice))], []);
        _searches.AddRange(searches);
        return Finds(searches, look);
    }

    private bool Finds(List<Search> searches, Func<Search, Refutation?> look) =>
        searches.Exists(search => (Refutation = look(search)) is not null);
}
