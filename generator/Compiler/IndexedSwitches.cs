using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>A comparison on decisions inside a sum, which is one switch for each value of the index.</summary>
/// <param name="Tested">What is compared with zero.</param>
/// <param name="Index">The running variable.</param>
/// <param name="First">Its first value.</param>
/// <param name="Last">Its last value.</param>
internal sealed record IndexedSwitch(Expr Tested, Symbol Index, Expr First, Expr Last);

/// <summary>
/// Lets the solver impose the sides of two terms of each <see cref="IndexedSwitch"/>, which it chooses at run time. All other terms
/// keep their own branches, so the rows have their true values wherever those two have the imposed signs.
/// </summary>
internal sealed class IndexedSwitches(ISet<Symbol> decisions, ISet<Symbol> continuous)
{
    /// <summary>The solver's index for no term is far below this, and every true one far above.</summary>
    public const double LeastIndex = -1e200;

    // Where the number of terms follows a decision, the solver may also go this many terms beyond those of its present point.
    private const int TermsAhead = 16;

    private readonly List<IndexedSwitch> _all = [];
    private readonly List<HashSet<Sign>> _tests = [];

    public IReadOnlyList<IndexedSwitch> All => _all;

    /// <summary>For each switch, the sides of its two terms.</summary>
    public IEnumerable<Symbol> Sides => Slots.Select(Side);

    /// <summary>For each switch, the indices of its two terms.</summary>
    public IEnumerable<Symbol> Indices => Slots.Select(Index);

    /// <summary>For each switch, its values in its two terms.</summary>
    public IEnumerable<Expr> Rows =>
        Slots.Select(slot => Choice.Of(HasTerm(slot), _all[slot / 2].Tested.Substitute(_all[slot / 2].Index, Index(slot)), 0));

    private IEnumerable<int> Slots => Enumerable.Range(0, 2 * _all.Count);

    /// <summary>The signs that choose the same branches of a switch as the given one does.</summary>
    public Sign SignsLike(int number, Sign side) =>
        _tests[number].All(test => test.HasFlag(Sign.Zero) == test.HasFlag(side)) ? side | Sign.Zero : side;

    public Expr Impose(Expr row) =>
        row.Rewrite(
            (node, impose) =>
                node.LoopDepth == 0 || !node.DependsOnAny(decisions) ? node
                : node is Loop { IsCounted: true, To.IsInfinite: false } sum && IsOutsideLoops(sum.From) && IsOutsideLoops(sum.To)
                    ? InTerms(sum).Map(impose)
                : node.Map(impose)
        );

    private static bool IsOutsideLoops(Expr value) => value.Symbols.All(symbol => symbol.Level == 0);

    private static Symbol Side(int slot) => Symbol.Of(FormattableString.Invariant($"$termSide{slot}"));

    private static Symbol Index(int slot) => Symbol.Of(FormattableString.Invariant($"$term{slot}"));

    private static Expr HasTerm(int slot) => Comparison.Of(Index(slot), Sign.Positive, Rational.FromDouble(LeastIndex));

    private Expr InTerms(Loop sum)
    {
        // A bound that follows a continuous decision makes a jump at each new term, which is a comparison like any other.
        var k = sum.Variable;
        var (body, to, last) = sum.To.DependsOnAny(continuous)
            ? (
                Choice.Of(Comparison.Of(k, Sign.NonPositive, sum.To), sum.Body, sum.Kind == LoopKind.Sum ? 0 : 1),
                sum.To + 1,
                sum.To + TermsAhead
            )
            : (sum.Body, sum.To, sum.To);
        var imposed = body.Rewrite(
            (node, impose) =>
                node switch
                {
                    _ when !node.DependsOn(k) || !node.DependsOnAny(decisions) => node,
                    Comparison test when test.Symbols.All(symbol => symbol.Level == 0 || symbol == k) => Comparison.Of(
                        SideOf(new(test.Value, k, sum.From, last), test.Signs, impose(test.Value)),
                        test.Signs
                    ),
                    _ => node.Map(impose),
                }
        );
        return Loop.Of(sum.Kind, imposed, k, sum.From, to);
    }

    private Expr SideOf(IndexedSwitch indexed, Sign test, Expr own)
    {
        if (!_all.Contains(indexed))
        {
            _all.Add(indexed);
            _tests.Add([]);
        }

        var number = _all.IndexOf(indexed);
        _tests[number].Add(test);
        return Choice.Of(IsChosen(2 * number), Side(2 * number), Choice.Of(IsChosen(2 * number + 1), Side(2 * number + 1), own));

        // Terms with the same kink go together, where the decisions play no part in telling that. Intervals can only tell the index.
        Expr IsChosen(int slot)
        {
            var gap = indexed.Tested - indexed.Tested.Substitute(indexed.Index, Index(slot));
            var isSameTerm = Comparison.Of(indexed.Index, Sign.Zero, Index(slot));
            return gap.DependsOnAny(decisions)
                ? isSameTerm
                : Junction.Or(isSameTerm, Junction.And(HasTerm(slot), Comparison.Of(gap, Sign.Zero)));
        }
    }
}
