namespace ImperfectEpq.Runtime;

/// <summary>The outer loops of a solve: over the regimes, the listed values of decisions, and decisions that have no derivative.</summary>
internal ref struct RegimeSearch
{
    public WholeSearch Whole;

    private SolveOptions? options;
    private PieceSearch pieces;

    /// <summary>Whether an integer line search was given up before anything was feasible.</summary>
    public bool GaveUp { get; set; }

    /// <summary>Sets the nested searches up in place. Constructors would copy each into the next, at a tenth of a small solve.</summary>
    public void Init(IProblem problem, SolveOptions? options, scoped ref Arena arena)
    {
        this.options = options;
        Whole.Init(new Region(problem, ref arena), options, ref arena);
        pieces.Init(problem, ref arena);
        Whole.Candidates.Region.Box.Widen(options?.Start, AsymptoticStatus.Stride, alsoWhole: false);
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

        for (int regime = 0; regime < region.Shape.Regimes.Length && !Whole.Candidates.IsUnbounded; regime++)
        {
            Whole.Candidates.Enter(regime);
            Keep(Choose(0));
        }

        while (!Whole.Candidates.IsUnbounded && Whole.Resume() is { } outcome)
        {
            Keep(outcome);
        }

        Whole.StoppedAtLimit |= GaveUp && !Whole.Candidates.Best.IsFeasible;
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
                return IntegerLineSearch.Search(ref this, i);
            }
        }

        return !Whole.Candidates.Region.Shape.Indexed.IsEmpty && box.FreeCount > 0
            ? pieces.Search(ref Whole)
            : Whole.Search(mayWait: first == 0);
    }

    /// <summary>The best outcome over the later decisions, with this one held at a value.</summary>
    public Outcome Try(int i, double value)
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
}
