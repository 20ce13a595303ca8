using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

internal enum Observation
{
    /// <summary>Outside the region, without a value, or beyond the precision.</summary>
    Skipped,

    /// <summary>Admissible, and the goal holds or no difference shows.</summary>
    Holds,

    /// <summary>An estimate of an integral or a root says that the goal holds, and no enclosure shows that it has a value.</summary>
    SeemsToHold,

    /// <summary>An estimate says that the goal fails, and no enclosure bears it out.</summary>
    SeemsToFail,

    Fails,
}

/// <summary>
/// Judges a goal at exact points, in ball arithmetic, so that neither rounding nor cancellation can mislead. Only enclosures show that
/// it fails. Estimates, which have more digits, may show that it agrees.
/// </summary>
/// <param name="goal">The goal on a slice.</param>
/// <param name="whole">The claim's own region, outside which a slice may stray.</param>
internal sealed class Examiner(Goal goal, Region whole)
{
    private const long Budget = 200_000;

    // Sides that cannot be told apart count as equal only when this many bits of them are known.
    private const int FewestEqualBits = 60;

    // An enclosure in doubles has fewer, and decides alone where no estimate helps.
    private const int FewestEnclosedBits = 36;

    // Roots and integrals are too slow at the highest precision.
    private const int HighestForLoops = 2 * Precisions.Usual;

    private readonly Questions _general = new(
        goal,
        Junction.And(goal.Region.Conditions),
        Junction.And(whole.Conditions.Select(goal.Region.Apply)),
        [.. goal.Region.Free.Select(variable => variable.Symbol)]
    );

    /// <summary>The finding, and the value of each side and solved variable. A close look also simplifies the goal at the point.</summary>
    public (Observation Observation, Func<Expr, Ball> ValueOf) Examine(Rational[] point, bool closely = false)
    {
        if (
            !goal.Region.Solved.All(solved =>
                !goal.Region.IsInteger(solved.Symbol) || Settled(solved.Value, point) is Number { Value.IsInteger: true }
            )
        )
            return (Observation.Skipped, _ => Ball.Unknown);
        var general = _general.Ask(point, Precisions.Usual, closely: false);
        if (general.IsFinal || (general.Observation == Observation.Holds && !closely && !CouldBeTie))
            return (general.Observation, general.ValueOf);

        // Exact arithmetic settles ties, such as a point on a boundary, that no precision could.
        Expr At(Expr value) => Settled(value, point);
        var exact = new Questions(goal with { Condition = At(goal.Condition) }, At(_general.Inside), At(_general.NotOutside), [], At);
        var highest =
            goal.Sides.Any(side => side.LoopDepth > 0) ? HighestForLoops
            : closely ? Precisions.Highest
            : 4 * Precisions.Usual;
        for (var bits = Precisions.Usual; ; bits = Math.Min(4 * bits, highest))
        {
            var answer = exact.Ask([], bits, closely);

            // An enclosure of the goal as it stands outweighs a mere estimate of its simplified form.
            if (
                !answer.HasValue
                && !answer.IsFinal
                && general.Observation == Observation.Holds
                && answer.Observation != Observation.Skipped
            )
                return (general.Observation, general.ValueOf);
            if (answer.IsFinal || answer.Observation is Observation.SeemsToHold or Observation.SeemsToFail || bits == highest)
                return (answer.Observation, answer.ValueOf);
        }
    }

    public Expr Settled(Expr value, Rational[] point)
    {
        var numbers = goal.Region.Free.Zip(point).ToDictionary(pair => pair.First.Symbol, pair => (Expr)pair.Second);
        var substituted = value.Substitute(numbers);

        // A normal form would multiply out what has been arranged for intervals.
        return Enclosable.Of(substituted) is var arranged && arranged != substituted
            ? arranged
            : Work.Try(Budget, () => new NormalForm(new Facts().SignOf).Simplify(substituted), substituted);
    }

    private bool CouldBeTie => MeritFunction.Comparisons(goal.Condition).Any(comparison => !comparison.Signs.HasFlag(Sign.Zero));

    private sealed record Answer(Observation Observation, bool IsFinal, Func<Expr, Ball> ValueOf, bool HasValue = true);

    private sealed class Questions
    {
        private readonly Goal _goal;
        private readonly Expr _failure;
        private readonly Dictionary<Expr, Expr> _values;
        private readonly Evaluator _evaluator;

        public Questions(Goal goal, Expr inside, Expr notOutside, IReadOnlyList<Symbol> inputs, Func<Expr, Expr>? settle = null)
        {
            (_goal, _failure, Inside, NotOutside) = (goal, Junction.Not(goal.Condition), inside, notOutside);
            var values = goal.Sides.Concat(goal.Region.Solved.Select(solved => solved.Value)).Concat(Differences).Distinct();
            _values = values.ToDictionary(value => value, value => settle?.Invoke(value) ?? value);
            _evaluator = new(inputs, [inside, notOutside, _failure, goal.Condition, .. _values.Values]);
        }

        public Expr Inside { get; }

        /// <summary>It has the equations that the slice has solved, which balls can refute but never confirm.</summary>
        public Expr NotOutside { get; }

        private IEnumerable<Link> FiniteLinks => _goal.Links.Where(link => !link.Left.IsInfinite && !link.Right.IsInfinite);
        private IEnumerable<Expr> Differences => FiniteLinks.Select(link => link.Left - link.Right);

        public Answer Ask(Rational[] point, int bits, bool closely)
        {
            var enclosures = _evaluator.Enclose(point, bits);
            if (!_evaluator.HasQuadrature)
                return Judge(enclosures, FewestEqualBits);
            var enclosed = Judge(enclosures, FewestEnclosedBits);

            // Estimating loops inside loops costs a hundred times as much as enclosing them.
            var isEnough = enclosed.Observation == Observation.Holds && !closely && _goal.Sides.Any(side => side.LoopDepth > 1);
            if (enclosed.IsFinal || isEnough || _evaluator.Estimate(point, bits, enclosures) is not { } estimates)
                return enclosed;

            var estimated = Judge(estimates, FewestEqualBits);
            if (estimated.Observation == Observation.Holds)
                return enclosed.HasValue ? estimated : new(Observation.SeemsToHold, false, estimated.ValueOf, HasValue: false);
            if (estimated.Observation != Observation.Fails)
                return enclosed;
            var fine = Judge(_evaluator.Enclose(point, bits, finely: true), FewestEqualBits);
            return fine.IsFinal ? fine : fine with { Observation = Observation.SeemsToFail };
        }

        private Answer Judge(Ball[] results, int fewestEqualBits)
        {
            Ball ValueOf(Expr value) =>
                _values.TryGetValue(value, out var own) ? results[_evaluator[own]] : Ball.Infinity * (value == Constant.Infinity ? 1 : -1);
            bool? Holds(Expr condition) => results[_evaluator[condition]].Truth;

            if (Holds(Inside) == false || Holds(NotOutside) == false || _values.Keys.Any(value => ValueOf(value).IsUndefined))
                return new(Observation.Skipped, true, ValueOf);
            if (Holds(Inside) is null || !_values.Keys.All(value => ValueOf(value).IsFinite))
                return new(Observation.Skipped, false, ValueOf, HasValue: false);

            // An estimate's error is not a bound, so a difference has to stand well clear of it.
            if (Holds(_failure) == true)
                return Differences.Select(ValueOf).Any(IsDoubtful)
                    ? new(Observation.Skipped, false, ValueOf)
                    : new(Observation.Fails, true, ValueOf);
            if (Holds(_goal.Condition) == true)
                return new(Observation.Holds, true, ValueOf);
            var isSharp = FiniteLinks.All(link =>
                ValueOf(link.Left - link.Right) is var gap
                && (gap.Sign is not null || gap.SizeBits < Math.Max(ValueOf(link.Left).SizeBits, 0) - fewestEqualBits)
            );
            return new(isSharp && Holds(_failure) is null ? Observation.Holds : Observation.Skipped, false, ValueOf);
        }

        private static bool IsDoubtful(Ball gap) =>
            gap.IsEstimated && gap.Sign is not (null or 0) && gap.Radius.SizeBits > gap.SizeBits - 16;
    }
}
