using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Checking;

/// <summary>Series in a small positive step, by which a variable comes to a point from one side.</summary>
/// <param name="x">The variable.</param>
/// <param name="point">Where it is going, which may be infinite.</param>
/// <param name="side">1 from above, -1 from below.</param>
/// <param name="rest">The region of the other variables.</param>
/// <param name="root">The series are in this root of the step.</param>
internal sealed class Expansion(Symbol x, Expr point, int side, Region rest, int root = 1)
{
    private const long ZeroBudget = 300_000;
    private const int MaxOrder = 6;

    private static readonly Symbol Step = Symbol.Of("$step");

    private readonly Facts _facts = rest.Facts.With(Comparison.Of(Step, Sign.Positive));

    private Samples Samples => field ??= new(rest, 0);

    /// <summary>The same approach, for values such as sqrt(x) whose series have half powers.</summary>
    public Expansion InHalfPowers => new(x, point, side, rest, 2);

    /// <summary>A power of these series as a power of the step, if that is whole.</summary>
    public int? InSteps(int? power) => power % root == 0 ? power / root : null;

    /// <summary>The value a given step away from the point.</summary>
    public Expr At(Expr value, Expr step) => value.Substitute(x, point.IsInfinite ? -side / step : point + side * step);

    public IReadOnlyList<(int Power, Expr Coefficient)> Terms(Expr value, int order) =>
        Series.Coefficients(At(value, Step.Pow(root)), Step, order, _facts);

    /// <summary>The first term that is not shown to be zero throughout the region; null when none is found.</summary>
    public (int Power, Expr Coefficient)? Leading(Expr value, int highest = MaxOrder)
    {
        var tried = int.MinValue;
        for (var order = Math.Min(0, highest); order <= highest && !value.IsZero; tried = order++)
        {
            foreach (var term in Terms(value, order).Where(term => term.Power > tried && !IsZero(term.Coefficient)))
                return term;
        }

        return null;
    }

    /// <summary>A condition that is enough for the given one to hold at every small step, or one that is needed for it.</summary>
    public Expr InTheLimit(Expr condition, bool isEnough)
    {
        if (!condition.DependsOn(x))
            return condition;
        if (condition is not Comparison { Value: var value, Signs: var signs })
            return condition.Map(part => InTheLimit(part, isEnough));
        try
        {
            // Where the leading coefficient is zero, later terms decide.
            return Leading(value) is var (_, coefficient)
                ? Comparison.Of(coefficient, isEnough ? signs & Sign.NonZero : signs | Sign.Zero)
                : Truth.Of(!isEnough);
        }
        catch (CalculusException)
        {
            return Truth.Of(!isEnough);
        }
    }

    private bool IsZero(Expr value) =>
        value.IsZero
        || (
            Samples.SignsOf(value).Within(Sign.Zero)
            && Work.Try(ZeroBudget, () => new Prover().Proves(rest, Comparison.Of(value, Sign.Zero)), false)
        );
}
