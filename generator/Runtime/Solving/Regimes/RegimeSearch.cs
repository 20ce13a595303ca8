namespace ImperfectEpq.Runtime;

/// <summary>The outer loops of a solve: over the regimes, the listed values of decisions, and decisions that have no derivative.</summary>
internal ref struct OuterSearch
{
    /// <summary>How many values of a discrete decision are tried one by one, before the steps start to grow.</summary>
    private const int DenseValues = 32;

    /// <summary>
    /// How far a discrete decision is followed, and how far while nothing is feasible. It counts the terms of a sum, so large
    /// values are slow.
    /// </summary>
    private const double Farthest = 1 << 23,
        FarthestInfeasible = 1 << 15;

    private const double Growth = 1.3;

    /// <summary>The ratio of the counts that judge an endless fall, and the share within which a harmonic sum's falls agree.</summary>
    private const double Stride = 16,
        EqualFalls = 1e-4;

    /// <summary>The walk along an endless range stops after this many growing steps in a row that make the cost worse.</summary>
    private const int Patience = 8;

    public WholeSearch Whole;

    private SolveOptions? options;
    private PieceSearch pieces;

    // Whether a count was given up before anything was feasible.
    private bool gaveUp;

    /// <summary>Sets the nested searches up in place. Constructors would copy each into the next, at a tenth of a small solve.</summary>
    public void Init(IProblem problem, SolveOptions? options, scoped ref Arena arena)
    {
        this.options = options;
        Whole.Init(new Region(problem, ref arena), options, ref arena);
        pieces.Init(problem, ref arena);
        Whole.Candidates.Region.Box.Widen(options?.Start, AsymptoticSearch.Stride, alsoWhole: false);
    }

    public Outcome Search(scoped ReadOnlySpan<double> held)
    {
        ref readonly var region = ref Whole.Candidates.Region;
        for (int i = 0; i < region.Size; i++)
        {
            if (!(region.Box.Floor[i] <= region.Box.Ceiling[i]) || !double.IsFinite(region.Box.Floor[i] - region.Box.Ceiling[i]))
            {
                return Outcome.Infeasible(Cause.EmptyRange, i);
            }

            if (!held.IsEmpty && !double.IsNaN(held[i]))
            {
                if (!region.Box.Admits(i, held[i]))
                {
                    return Outcome.Infeasible(Cause.HeldOutsideRange, i);
                }

                region.Box.Hold(i, held[i]);
            }
        }

        for (int regime = 0; regime < region.Shape.Regimes.Length && !Whole.Candidates.IsSettled; regime++)
        {
            Whole.Candidates.Enter(regime);
            Keep(Choose(0));
        }

        while (!Whole.Candidates.IsSettled && Whole.Resume() is { } outcome)
        {
            Keep(outcome);
        }

        Whole.StoppedAtLimit |= gaveUp && !Whole.Candidates.Best.IsFeasible;
        return Whole.Candidates.Best;
    }

    // Feasible outcomes have been offered already. Of the others, the first with a cause explains the result.
    private void Keep(Outcome outcome)
    {
        if (!Whole.Candidates.Best.IsFeasible && outcome.Beats(Whole.Candidates.Best))
        {
            Whole.Candidates.Best = outcome;
        }
    }

    // The best outcome over the decisions from this one on.
    private Outcome Choose(int first)
    {
        ref readonly var box = ref Whole.Candidates.Region.Box;
        for (int i = first; i < box.Lower.Length; i++)
        {
            if (options?.Grids?.GetValueOrDefault(i) is { } grid)
            {
                return ChooseListed(i, grid);
            }

            if (box.IsDiscrete(i) && box.IsFree(i))
            {
                return ChooseDiscrete(i);
            }
        }

        return !Whole.Candidates.Region.Shape.Indexed.IsEmpty && box.FreeCount > 0
            ? pieces.Search(ref Whole)
            : Whole.Search(mayWait: first == 0);
    }

    private Outcome Try(int i, double value)
    {
        ref readonly var box = ref Whole.Candidates.Region.Box;
        var (lower, upper) = (box.Lower[i], box.Upper[i]);
        box.Hold(i, value);
        var outcome = Choose(i + 1);
        (box.Lower[i], box.Upper[i]) = (lower, upper);
        return outcome;
    }

    private Outcome ChooseListed(int i, IReadOnlyList<double> grid)
    {
        ref readonly var box = ref Whole.Candidates.Region.Box;
        var best = Outcome.Infeasible(Cause.None);
        foreach (double value in grid)
        {
            if (box.Admits(i, value) && (box.IsFree(i) || value == box.Lower[i]) && Try(i, value) is var outcome && outcome.Beats(best))
            {
                best = outcome;
            }
        }

        return best.Cause == Cause.None && !best.IsFeasible ? Outcome.Infeasible(Cause.HeldOutsideRange, i) : best;
    }

    private Outcome ChooseDiscrete(int i)
    {
        ref readonly var box = ref Whole.Candidates.Region.Box;
        double origin = box.Clamp(i, 0);
        var best = Walk(i, origin, 1, box.Upper[i] - origin);
        return origin > box.Lower[i] && Walk(i, origin, -1, origin - box.Lower[i]) is var below && below.Beats(best) ? below : best;
    }

    // Walks away from the origin in growing steps, and narrows down each dip on the way.
    private Outcome Walk(int i, double origin, double sign, double room)
    {
        bool endless = room >= Box.Far / 2;
        double last = endless ? Farthest : room,
            left = 0,
            middle = 0;
        Outcome current = Try(i, origin),
            best = current;
        bool falling = true;
        for (int worse = 0; middle < last && (worse < Patience || !endless) && !Whole.Candidates.IsSettled; )
        {
            double right = Math.Min(last, middle < DenseValues ? middle + 1 : Math.Ceiling(middle * Growth));
            if (endless && !best.IsFeasible && right > FarthestInfeasible)
            {
                gaveUp = true;
                break;
            }

            var next = Try(i, origin + (sign * right));
            if (falling && current.IsFeasible && next.Value >= current.Value)
            {
                var dip = Narrow(i, origin, sign, left, middle, right, current);
                best = dip.Beats(best) ? dip : best;
            }

            best = next.Beats(best) ? next : best;
            falling = next.Value < current.Value;
            worse = middle >= DenseValues && best.IsFeasible && !falling ? worse + 1 : 0;
            (left, middle, current) = (middle, right, next);
        }

        if (endless && middle == last && falling && current.Value <= best.Value)
        {
            return RunOff(i, origin, sign);
        }

        var end = falling && current.IsFeasible ? Narrow(i, origin, sign, left, middle, middle, current) : current;
        return end.Beats(best) ? end : best;
    }

    // Judges an endless fall from a few counts up to the last one. A fall that has begun to bend may turn beyond it.
    private Outcome RunOff(int i, double origin, double sign)
    {
        CostSequence costs = default;
        for (double count = Farthest / Math.Pow(Stride, 4); count <= Farthest; count *= Stride)
        {
            var outcome = Try(i, origin + (sign * count));
            costs.Add(outcome.Value, outcome.Noise, 0);
        }

        // The limit lies below the last value tried, and has to outrank it.
        var limit = new Outcome(SolveStatus.NotAttained, costs.Limit - (2 * costs.Noise), costs.Noise, Outcome.RunsTo(sign > 0), i);
        return Whole.Candidates.Offer(
            costs.Judge(EqualFalls) switch
            {
                Tendency.FallsWithoutLimit when !costs.IsBending(EqualFalls) => Outcome.Unbounded(limit.Cause, i),
                Tendency.Converges => limit,
                _ => limit with { Status = SolveStatus.Failed },
            }
        );
    }

    // Halves the wider side of a bracket until it holds one whole number.
    private Outcome Narrow(int i, double origin, double sign, double left, double middle, double right, Outcome best)
    {
        while (middle - left > 1 || right - middle > 1)
        {
            bool above = right - middle > middle - left;
            double probe = Math.Floor((middle + (above ? right : left)) / 2);
            var outcome = Try(i, origin + (sign * probe));
            if (outcome.Value < best.Value)
            {
                (left, middle, right, best) = above ? (middle, probe, right, outcome) : (left, probe, middle, outcome);
            }
            else
            {
                (left, right) = above ? (left, probe) : (probe, right);
            }
        }

        return best;
    }
}
