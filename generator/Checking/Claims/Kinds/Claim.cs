using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>One claim, bound in its setting. Each kind turns what it says into goals.</summary>
internal abstract class Claim(Setting setting, DefaultOptimum optimum, Location location)
{
    public Setting Setting => setting;

    /// <summary>Set once a goal has been refuted.</summary>
    public Refutation? Refutation { get; private set; }

    /// <summary>Set where some of its variables stand for the decisions at an optimum.</summary>
    public Optima? Optima { get; set; }

    protected DefaultOptimum Optimum => optimum;

    /// <summary>The expressions that the claim is about.</summary>
    protected abstract IEnumerable<Expr> Values { get; }

    /// <summary>The formulas as the paper prints them.</summary>
    protected abstract IEnumerable<ExpressionSyntax> Printed { get; }

    /// <summary>Binds the claim. Errors go into the setting's bag, and then it must not be decided.</summary>
    public static Claim Of(AssertionSyntax assertion, Setting setting, DefaultOptimum optimum) =>
        assertion switch
        {
            ConditionAssertion condition => new ConditionClaim(condition, setting, optimum),
            StationaryAssertion stationary => new StationaryClaim(stationary, setting, optimum),
            OptimumAssertion point => new OptimumClaim(point, setting, optimum),
            UniqueOptimumAssertion => new UniqueOptimumClaim(setting, optimum, assertion.Location),
            UniqueRootAssertion root => new UniqueRootClaim(root, setting, optimum),
            MonotonicityAssertion monotonicity => new MonotonicityClaim(monotonicity, setting, optimum),
            CurvatureAssertion curvature when !ChordClaim.Suits(curvature, setting, optimum) => new CurvatureClaim(
                curvature,
                setting,
                optimum
            ),
            ShapeAssertion shape => new ChordClaim(shape, setting, optimum),
            _ => new ApproximationClaim((ApproximationAssertion)assertion, setting, optimum),
        };

    /// <summary>The verdict; null after an error.</summary>
    public ClaimResult? Decide()
    {
        var region = setting.RegionFor(Values, Printed, optimum);
        if (setting.Errors.HasErrors)
            return null;
        if (
            Values.Concat(region.Conditions).SelectMany(value => value.Symbols).FirstOrDefault(symbol => setting.RoleOf(symbol) is null) is
            { } baseline
        )
            return new(Verdict.Undecided, $"it depends on the baseline {baseline.Name}, which has no formula; an example can check that");
        region = Optima?.Prepared(region, [.. Values, setting.When]) ?? region;
        if (Decide(region) is var result && result?.Verdict is Verdict.Proved or null && MeetsGap(region))
        {
            const string unknown = "in a part of its region a limit, a series or a derivative could not be found";
            return new(result is null ? Verdict.Undecided : Verdict.Agrees, unknown);
        }

        if (result is not null)
            return result;

        if (Optima is not null && !Inquiry.IsEmpty(region))
            return new(Verdict.Undecided, "there is no optimum at which it has a value");
        var isEmpty =
            Inquiry.IsEmpty(setting.RegionFor(Values, [], optimum))
            || !Values.Any(value => value.IsUndefined || Definedness.Needs(value).Any() || region.IsPlainlyEmpty);
        setting.Errors.Add((isEmpty ? ClaimErrors.EmptyRegion : ClaimErrors.NowhereDefined).At(location));
        return null;
    }

    /// <summary>Looks for a repair of a refuted claim, given a way to tell that an edited claim is proved.</summary>
    public virtual Repair? FindRepair(Func<Declarations, AssertionSyntax, bool> isProved) => null;

    /// <summary>The two sides of the failed comparison, as a difference in few names.</summary>
    public virtual string? Difference() => null;

    /// <summary>The verdict; null when the claim is shown to be about no point.</summary>
    protected abstract ClaimResult? Decide(Region region);

    /// <summary>The verdict on a goal. One in its favour has been put to the reference evaluator.</summary>
    /// <param name="inquiry">The inquiry into the goal.</param>
    /// <param name="statement">What a verdict in its favour stands for.</param>
    /// <param name="region">Where it does so.</param>
    /// <param name="prove">The proof to try, where it is not simply that of the goal.</param>
    protected ClaimResult? Decide(Inquiry inquiry, Statement statement, Region region, Func<Prover, bool>? prove = null)
    {
        var result = inquiry.Decide(prove);
        Refutation = inquiry.Refutation;
        return result?.Verdict is Verdict.Proved or Verdict.Agrees ? inquiry.Doubts(statement, region) ?? result : result;
    }

    /// <summary>The verdict on the goals of a theorem, each of which has its own statement.</summary>
    protected ClaimResult? Decide(IReadOnlyList<Goal> goals, Func<Prover, bool>? prove = null)
    {
        var inquiry = new Inquiry(goals, isTheorem: true);
        var result = inquiry.Decide(prove);
        return result?.Verdict is not (Verdict.Proved or Verdict.Agrees) ? result
            : Optima?.Problem.HasOptimumAtAny(inquiry.Witnesses) == false
                ? new(Verdict.Undecided, "no parameters were found for which there is an optimum")
            : inquiry.Doubts() ?? result;
    }

    // A condition that has no value in the gap would hide it.
    private bool MeetsGap(Region region) =>
        setting.Binder.Gap is var gap
        && gap != Truth.False
        && !Inquiry.IsEmpty(region.Where(condition => !condition.Nodes().Any(node => node.IsUndefined)).With(gap));
}
