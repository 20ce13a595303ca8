namespace ImperfectEpq.Runtime;

/// <summary>
/// A model with its parameters set, as the solver sees it. Its rows are the objective, then the constraints, then the switches:
/// functions whose signs choose the branch of each <c>if</c>, <c>min</c>, <c>max</c> and <c>abs</c> on decisions.
/// </summary>
/// <remarks>
/// The caller imposes the sign of each switch (-1, 0 or 1) through <c>sides</c>, so each row is smooth within a regime and
/// continues smoothly past its edges. A row is NaN or infinite where it is undefined.
/// </remarks>
public interface IProblem
{
    /// <summary>What does not depend on the parameters.</summary>
    ProblemShape Shape { get; }

    /// <summary>
    /// What the solver searches in place of a problem that has floors or ceilings of decisions, or else null. Each of those is a whole
    /// decision in it, held to its step by two constraints. They follow the problem's own decisions and constraints.
    /// </summary>
    IProblem? Stepped => null;

    /// <summary>Writes the ends of each decision's range, which may be infinite.</summary>
    void Bounds(Span<double> lower, Span<double> upper);

    /// <summary>Writes the value of each row.</summary>
    void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows);

    /// <summary>
    /// As <see cref="Evaluate"/>, but in place of the objective it writes a bound that takes less work: a value, which may be infinite,
    /// that the objective does not beat. A problem that has no such bound writes nothing, and returns false.
    /// </summary>
    bool Screen(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) => false;

    /// <summary>
    /// Writes <see cref="ProblemShape.RowLength"/> numbers for each row: its value, its gradient in all decisions, and its
    /// Hessian's upper triangle row by row. Entries for a <see cref="DecisionTraits.Discrete"/> decision are zero.
    /// </summary>
    void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows);

    /// <summary>
    /// Whether it is proved that, in a regime, any point that meets the optimality conditions is the best. That must stay so when
    /// decisions are held, ranges are narrowed or constraints are dropped. Whole decisions count as continuous.
    /// </summary>
    bool HasOneValley(int regime) => false;

    /// <summary>
    /// The best positive value of one of the <see cref="ProblemShape.Replying"/> decisions, given the others. The objective improves up to
    /// it and worsens beyond it. It is zero if the objective only worsens, and NaN if there is no such value.
    /// </summary>
    double Reply(int decision, ReadOnlySpan<double> point, ReadOnlySpan<double> sides) => double.NaN;
}
