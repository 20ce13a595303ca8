namespace ImperfectEpq.Runtime;

/// <summary>
/// Chooses the whole decisions that have derivatives: by trying all values if there are few, otherwise by branch and bound on the
/// continuous relaxation, then by trying the neighbours of the best point.
/// </summary>
internal ref struct WholeSearch
{
    /// <summary>
    /// The most combinations that are all tried, when each needs a global search and when each is one evaluation. Enumeration needs no
    /// convexity, so it is preferred while it is cheap.
    /// </summary>
    private const int FewWithDescent = 32,
        FewWithoutDescent = 4096;

    /// <summary>The least values of a lone whole decision are always tried: the relaxation says least about them.</summary>
    private const int FirstValues = 6;

    /// <summary>Limits on the work of branch and bound, and on the stack that it takes. Reaching one is reported.</summary>
    private const int MostNodes = 100_000,
        MostDepth = 300;

    /// <summary>A node counts as this many when it needs a dense global search in place of one descent.</summary>
    private const int MultimodalNodeCost = 40;

    /// <summary>A node's linear algebra grows with the cube of the number of decisions. With this many, a node counts double.</summary>
    private const double CostlySize = 12;

    /// <summary>A decision this large in a relaxation with no optimum is tending to infinity, so branching on it would never end.</summary>
    private const double Huge = 1e9;

    /// <summary>
    /// A step of a floor is 1 wide, and beyond this level that is too small a share for a descent to step clear of its strict edge.
    /// </summary>
    private const double LargestResolved = 1e8;

    /// <summary>A relaxation that ends above this may have been stopped so, as the test for a flat cost takes longer steps.</summary>
    private const double LargestTrusted = 1e3;

    /// <summary>A limit on the work of the final neighbourhood search, each round of which must improve the cost.</summary>
    private const int MostNeighbourRounds = 200;

    public Candidates Candidates;

    private Span<int> whole;
    private Span<double> incumbent,
        center;
    private RelaxationQueue relaxations;
    private Outcome best;
    private int count,
        nodes;

    // Which of the first values of a lone whole decision have been dealt with, one bit each.
    private ulong solved;

    // Whether the relaxation had one optimum, a strict one that was clear of all limits.
    private bool isUnimodal;

    public void Init(scoped in Region region, SolveOptions? options, scoped ref Arena arena)
    {
        Candidates.Init(region, options, ref arena);
        whole = arena.Take<int>(region.Size);
        incumbent = arena.Take(region.Size);
        center = arena.Take(region.Size);
        relaxations = new RelaxationQueue(region.Shape, ref arena);
    }

    /// <summary>Whether branch and bound ever ran out of nodes, or a search around it out of steps.</summary>
    public bool StoppedAtLimit { get; set; }

    /// <summary>Where the last search ended.</summary>
    public readonly ReadOnlySpan<double> Point => count == 0 ? Candidates.Continuous.Point : incumbent;

    // With one local minimum, a second look at the same whole values finds nothing new, and a descent shows early where it will end.
    private readonly bool IsUnimodal => isUnimodal && !Candidates.Continuous.IsMultimodal;

    private readonly double Cutoff => IsUnimodal && best.IsOptimal ? best.Value : double.PositiveInfinity;

    /// <summary>The best outcome over the whole decisions, in the regime that was entered.</summary>
    /// <param name="mayWait">
    /// Whether a relaxation with one optimum may be left for <see cref="Resume"/>, in case another regime rules it out.
    /// It counts as infeasible until then.
    /// </param>
    public Outcome Search(bool mayWait)
    {
        ref readonly var box = ref Candidates.Region.Box;
        double combinations = 1;
        bool anyContinuous = false;
        count = 0;
        Reset(unimodal: false);
        for (int i = 0; i < whole.Length; i++)
        {
            anyContinuous |= box.IsFree(i) && !box.IsWhole(i);
            if (box.IsFree(i) && box.IsWhole(i))
            {
                whole[count++] = i;
                combinations *= box.Upper[i] - box.Lower[i] + 1;
            }
        }

        if (count == 0)
        {
            return Candidates.Solve();
        }

        if (combinations <= (anyContinuous ? FewWithDescent : FewWithoutDescent))
        {
            Enumerate(0, int.MaxValue, afresh: true);
            return best;
        }

        var bound = Candidates.Relax(afresh: true, double.PositiveInfinity).GetValueOrDefault();
        isUnimodal = Candidates.Continuous.IsUnimodal;
        bool isTrusted = bound.IsOptimal && !IsAnyAbove(LargestTrusted),
            looksFarOut = !isTrusted && Array.IndexOf(Candidates.Region.Shape.Constraints, Signs.Positive) >= 0;
        if (mayWait && (isUnimodal || (Candidates.Continuous.IsSettled && !looksFarOut)))
        {
            relaxations.Add(Candidates.Regime, bound, isUnimodal, Candidates.Continuous.Point);
            return best;
        }

        Round(bound);
        if (looksFarOut && !Candidates.IsUnbounded)
        {
            LookFarOut();
        }

        return best;
    }

    /// <summary>Finishes the most promising search that waits; null if none is left that could win.</summary>
    public Outcome? Resume()
    {
        if (relaxations.TakeBest(Candidates.Continuous.Point) is not var (regime, bound, unimodal) || Candidates.RulesOut(bound))
        {
            return null;
        }

        Candidates.Enter(regime);
        Candidates.StartFrom(Candidates.Continuous.Point);
        Reset(unimodal);
        return Round(bound);
    }

    private void Reset(bool unimodal) => (nodes, solved, isUnimodal, best) = (0, 0, unimodal, Outcome.Infeasible(Cause.None));

    private readonly bool IsAnyAbove(double size)
    {
        bool isAbove = false;
        foreach (int i in whole[..count])
        {
            isAbove |= Math.Abs(Candidates.Continuous.Point[i]) > size;
        }

        return isAbove;
    }

    // Far out, the strip between two constraints seems empty if one is strict. So those on a huge whole decision count as closed.
    private void LookFarOut()
    {
        ref readonly var region = ref Candidates.Region;
        int rows = region.Shape.Constraints.Length;
        for (int row = 1; row <= rows; row++)
        {
            region.SetClosed(row, true);
        }

        var bound = Candidates.Relax(afresh: true, double.PositiveInfinity).GetValueOrDefault();
        if (bound.IsFeasible && IsAnyAbove(LargestResolved))
        {
            var point = Candidates.Continuous.Point;
            region.Differentiate(point, 0);
            for (int row = 1; row <= rows; row++)
            {
                bool isOnHuge = false;
                foreach (int i in whole[..count])
                {
                    isOnHuge |= Math.Abs(point[i]) > LargestResolved && region.Row(row)[1 + i] != 0;
                }

                region.SetClosed(row, isOnHuge);
            }

            nodes = 0;
            Split(bound, 0);
        }

        for (int row = 1; row <= rows; row++)
        {
            region.SetClosed(row, false);
        }
    }

    // Goes from the relaxation of the whole box to the best whole values.
    private Outcome Round(Outcome bound)
    {
        if (bound.IsFeasible)
        {
            Split(bound, 0);
        }
        else
        {
            Keep(Candidates.Offer(bound));
        }

        if (best.IsOptimal && !StoppedAtLimit && Candidates.NeedsNoOthers)
        {
            return best;
        }

        if (count == 1 && Candidates.Region.Box.Lower[whole[0]] > -Box.Far)
        {
            Enumerate(0, FirstValues, afresh: false);
        }

        if (best.IsOptimal)
        {
            SearchNeighbours();
        }

        return best;
    }

    // Solves at the whole values now held.
    private void Try(bool afresh)
    {
        bool known = !afresh && IsUnimodal && (solved & Mark(Candidates.Region.Box.Lower)) != 0;
        if (!known)
        {
            solved |= Mark(Candidates.Region.Box.Lower);
            if (Candidates.Relax(afresh, Cutoff) is { } outcome)
            {
                Offer(outcome);
            }
        }
    }

    private void Offer(Outcome outcome)
    {
        solved |= outcome.IsOptimal ? Mark(Candidates.Continuous.Point) : 0;
        Keep(Candidates.Offer(outcome));
    }

    // The bit that stands for a point's value of a lone whole decision, or 0 if there is none.
    private readonly ulong Mark(scoped ReadOnlySpan<double> point) =>
        count == 1 && point[whole[0]] - Candidates.Region.Box.Floor[whole[0]] is >= 0 and < 64 and var offset ? 1UL << (int)offset : 0;

    private void Keep(Outcome outcome)
    {
        if (outcome.Beats(best))
        {
            best = outcome;
            Candidates.Continuous.Point.CopyTo(incumbent);
        }
    }

    private void Enumerate(int level, int most, bool afresh)
    {
        if (level == count)
        {
            Try(afresh);
            return;
        }

        ref readonly var box = ref Candidates.Region.Box;
        int i = whole[level];
        for (int k = 0; k < most && box.Floor[i] + k <= box.Ceiling[i] && !Candidates.IsUnbounded; k++)
        {
            box.Hold(i, box.Floor[i] + k);
            Enumerate(level + 1, most, afresh);
        }

        box.Release(i);
    }

    private void Branch(int depth)
    {
        nodes += (Candidates.Continuous.IsMultimodal ? MultimodalNodeCost : 1) * (1 + (int)Math.Pow(whole.Length / CostlySize, 3));
        if (nodes > MostNodes || depth > MostDepth)
        {
            StoppedAtLimit = true;
            Keep(best.IsFeasible ? best : Candidates.Offer(new Outcome(SolveStatus.Failed, double.MaxValue, 0, Cause.NoWholePoint)));
            return;
        }

        if (Candidates.Relax(afresh: false, Cutoff) is not { } bound)
        {
            // The whole branch loses, so its last value needs no try as a neighbour.
            solved |= Mark(Candidates.Region.Box.Upper);
        }
        else if (bound.IsFeasible)
        {
            Split(bound, depth);
        }
        else
        {
            Keep(Outcome.Infeasible(Cause.NoWholePoint));
        }
    }

    private void Split(Outcome bound, int depth)
    {
        // An unbounded or failed relaxation bounds nothing, but its point still shows where to split.
        bool noBetter = bound.Status != SolveStatus.Failed && bound.Value >= best.Value - bound.Noise;
        if (noBetter && (best.IsOptimal || !bound.IsOptimal))
        {
            return;
        }

        int i = MostFractional(bound);
        if (i < 0)
        {
            Offer(bound);
            return;
        }

        ref readonly var box = ref Candidates.Region.Box;
        double value = Candidates.Continuous.Point[i],
            floor = Math.Floor(value),
            lower = box.Lower[i],
            upper = box.Upper[i];
        for (int child = 0; child < 2 && !Candidates.IsUnbounded && nodes <= MostNodes; child++)
        {
            bool down = (value - floor < 0.5) == (child == 0);
            (box.Lower[i], box.Upper[i]) = down ? (lower, floor) : (floor + 1, upper);
            Branch(depth + 1);
        }

        (box.Lower[i], box.Upper[i]) = (lower, upper);
    }

    // Small values first: rounding them changes the cost most.
    private readonly int MostFractional(Outcome bound)
    {
        int chosen = -1;
        double most = 0;
        foreach (int i in whole[..count])
        {
            double value = Candidates.Continuous.Point[i],
                share = Math.Abs(value - Math.Round(value)) / (1 + Math.Abs(value));
            bool tendsToEnd = !bound.IsOptimal && (Math.Abs(value) > Huge || (bound.TendsToEnd && bound.Index == i));
            (chosen, most) = share > most && !tendsToEnd ? (i, share) : (chosen, most);
        }

        return chosen;
    }

    // One step in one decision, or in two at once, which trades along a shared constraint.
    private void SearchNeighbours()
    {
        double before = double.PositiveInfinity;
        for (int round = 0; round < MostNeighbourRounds && best.IsOptimal && best.Value < before - best.Noise; round++)
        {
            before = best.Value;
            incumbent.CopyTo(center);
            TryNeighbour(0, 0, 0, 0);
            for (int first = 0; first < 2 * count; first++)
            {
                int step = first % 2 == 0 ? 1 : -1;
                TryNeighbour(first / 2, step, 0, 0);
                for (int second = (first | 1) + 1; second < 2 * count; second++)
                {
                    TryNeighbour(first / 2, step, second / 2, second % 2 == 0 ? 1 : -1);
                }
            }
        }

        StoppedAtLimit |= best.IsOptimal && best.Value < before - best.Noise;
    }

    private void TryNeighbour(int first, int firstStep, int second, int secondStep)
    {
        ref readonly var box = ref Candidates.Region.Box;
        bool inside = true;
        for (int k = 0; k < count; k++)
        {
            int i = whole[k];
            box.Hold(i, center[i] + (k == first ? firstStep : 0) + (k == second ? secondStep : 0));
            inside &= box.Lower[i] >= box.Floor[i] && box.Lower[i] <= box.Ceiling[i];
        }

        if (inside)
        {
            Candidates.StartFrom(center);
            Try(afresh: firstStep == 0 && !IsUnimodal);
        }

        foreach (int i in whole[..count])
        {
            box.Release(i);
        }
    }
}
