using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Measures in doubles by how much a point meets a goal's region, and by how much it breaks the goal. A margin is a comparison's
/// value over the size of its terms, so it lies in [-1, 1]. It steers searches and proves nothing.
/// </summary>
internal sealed class MeritFunction
{
    private const double Undefined = -2;

    // Below this a margin may be rounding.
    private const double Noise = 1e-10;

    private readonly Evaluator _evaluator;
    private readonly Func<double[], double>[] _conditions;
    private readonly Func<double[], double> _failure;
    private readonly int[] _sides;

    public MeritFunction(Goal goal)
    {
        var failure = Junction.Not(goal.Condition);
        var terms = goal.Region.Conditions.Append(failure).SelectMany(Comparisons).SelectMany(comparison => Sum.TermsOf(comparison.Value));
        List<Expr> sides = [.. goal.Sides, .. goal.Region.Solved.Select(solved => solved.Value)];
        _evaluator = new(goal.Region.Free.Select(variable => variable.Symbol), terms.Concat(sides));
        _conditions = [.. goal.Region.Conditions.Select(condition => Margin(condition, 0))];
        _failure = Margin(failure, Noise);
        _sides = [.. sides.Select(side => _evaluator[side])];
    }

    public long Operations => _evaluator.Operations;

    /// <summary>The comparisons that a condition joins, without those inside their values.</summary>
    public static IEnumerable<Comparison> Comparisons(Expr condition) => condition.Nodes(node => node.IsCondition).OfType<Comparison>();

    public Reading At(double[] point)
    {
        var values = _evaluator.Run(point);
        var shortfall = Array.TrueForAll(_sides, side => double.IsFinite(values[side])) ? 0 : -Undefined;
        foreach (var condition in _conditions)
            shortfall += condition(values) is < 0 and var margin ? Noise - margin : 0;
        return new(point, shortfall, _failure(values));
    }

    /// <summary>A function of the values that is at least zero where the condition holds, with some doubt about what is zero.</summary>
    private Func<double[], double> Margin(Expr condition, double doubt)
    {
        if (condition is Truth truth)
            return _ => truth.Value ? 1 : -1;
        if (condition is Junction junction)
        {
            var parts = junction.Operands.Select(part => Margin(part, doubt)).ToList();
            return junction.IsAnd ? values => parts.Min(part => part(values)) : values => parts.Max(part => part(values));
        }

        var (signs, terms) = (((Comparison)condition).Signs, Sum.TermsOf(condition.Operands[0]).Select(term => _evaluator[term]).ToArray());
        var allowance = signs.HasFlag(Sign.Zero) ? doubt : -Math.Max(doubt, double.Epsilon);
        return values =>
        {
            double sum = 0,
                size = 0;
            foreach (var term in terms)
                (sum, size) = (sum + values[term], size + Math.Abs(values[term]));
            var ratio = size == 0 ? 0 : sum / size;
            return double.IsNaN(ratio)
                ? Undefined
                : allowance
                    + (signs & Sign.NonZero) switch
                    {
                        Sign.Positive => ratio,
                        Sign.Negative => -ratio,
                        Sign.NonZero => Math.Abs(ratio),
                        _ => -Math.Abs(ratio),
                    };
        };
    }
}

/// <summary>A point, how far it is from being admissible, and the margin by which it breaks the goal.</summary>
internal sealed record Reading(double[] Point, double Shortfall, double Failure)
{
    public bool IsAdmissible => Shortfall == 0;
    public bool SeemsToFail => IsAdmissible && Failure >= 0;
}
