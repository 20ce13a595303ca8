namespace ImperfectEpq.Runtime;

/// <summary>
/// Searches a regime that has kinks or jumps inside sums. A first search ignores them, and stalls on one near the best point. From
/// there the smooth pieces between the kinks are solved in turn, each with its two kinks as edges.
/// </summary>
internal ref struct PieceSearch
{
    /// <summary>How many pieces are tried on each side of the best one. Price breaks make a sawtooth, so one is too few.</summary>
    private const int Neighbours = 16;

    /// <summary>How often the search moves on to a better piece. It bounds the work, and reaching it is reported.</summary>
    private const int MostRounds = 64;

    /// <summary>A point is on a kink when it is this many times nearer to it than to the next, since a descent stalls just short.</summary>
    private const double OnKink = 1e6;

    private IPiecewiseProblem? problem;
    private ReadOnlySpan<IndexedSwitch> switches;
    private Span<Piece> central,
        chosen;
    private Span<double> center,
        incumbent,
        terms;
    private Outcome best;

    public void Init(IProblem problem, scoped ref Arena arena)
    {
        switches = problem.Shape.Indexed;
        if (switches.IsEmpty)
        {
            return;
        }

        this.problem = (IPiecewiseProblem)problem;
        central = arena.Take<Piece>(switches.Length);
        chosen = arena.Take<Piece>(switches.Length);
        terms = arena.Take(3 * switches.Length);
        center = arena.Take(problem.Shape.Decisions.Length);
        incumbent = arena.Take(center.Length);
    }

    public Outcome Search(scoped ref WholeSearch search)
    {
        best = Outcome.Infeasible(Cause.None);
        chosen.Fill(Piece.Any);
        Solve(ref search);
        for (int round = 0; best.IsFeasible && !search.Candidates.IsUnbounded && Recenter(isFirst: round == 0); round++)
        {
            if (round == MostRounds)
            {
                search.StoppedAtLimit = true;
                break;
            }

            central.CopyTo(chosen);
            Solve(ref search);
            for (int direction = 0; direction < 2 * switches.Length; direction++)
            {
                ScanPieces(ref search, direction);
                for (int other = (direction | 1) + 1; other < 2 * switches.Length; other++)
                {
                    // Two kinks may coincide, or a constraint may trade one decision against another.
                    central.CopyTo(chosen);
                    if (Step(direction) && Step(other))
                    {
                        Solve(ref search);
                    }
                }
            }
        }

        search.Candidates.Enter(search.Candidates.Regime);
        return best;
    }

    // Centres the search on the best point. False if that lies in the same pieces as before.
    private readonly bool Recenter(bool isFirst)
    {
        incumbent.CopyTo(center);
        bool moved = isFirst;
        for (int s = 0; s < switches.Length; s++)
        {
            var piece = Locate(s);
            moved |= (piece.Above.Index, piece.Below.Index) != (central[s].Above.Index, central[s].Below.Index);
            central[s] = piece;
        }

        return moved;
    }

    // A direction is twice the number of a switch, plus 1 for the direction in which its terms turn negative.
    private void ScanPieces(scoped ref WholeSearch search, int direction)
    {
        int s = direction / 2;
        central.CopyTo(chosen);
        for (
            int count = 0;
            count < (switches[s].IsThreeWay ? 2 * Neighbours : Neighbours) && !search.Candidates.IsUnbounded && Step(direction);
            count++
        )
        {
            // The pieces of another sum over the same decision soon lie behind.
            if (!Solve(ref search).IsFeasible && switches.Length > 1)
            {
                var piece = chosen[s];
                chosen.Fill(Piece.Any);
                chosen[s] = piece;
                if (!Solve(ref search).IsFeasible && !piece.IsKink)
                {
                    return;
                }
            }
        }
    }

    private Outcome Solve(scoped ref WholeSearch search)
    {
        search.Candidates.Enter(search.Candidates.Regime);
        for (int s = 0; s < switches.Length; s++)
        {
            var piece = chosen[s];
            search.Candidates.Region.Impose(2 * s, piece.Above.Index, piece.IsKink ? 0 : 1);
            search.Candidates.Region.Impose((2 * s) + 1, piece.IsKink ? IPiecewiseProblem.NoTerm : piece.Below.Index, -1);
        }

        var outcome = search.Search(mayWait: false);
        if (outcome.Beats(best))
        {
            best = outcome;
            search.Point.CopyTo(incumbent);
        }

        return outcome;
    }

    // The piece that holds the centre. A point on a kink belongs to the side that includes the kink.
    private readonly Piece Locate(int s)
    {
        var (above, below) = (Next(s, -double.Epsilon, 1), Next(s, 0, -1));
        var (near, sign) = above.Value < -below.Value ? (above, -1) : (below, 1);
        double spacing = Math.Min(above.Value - below.Value, Math.Abs(Next(s, near.Value, -sign).Value - near.Value));
        if (!near.Exists || !(near.Value == 0 || (double.IsFinite(spacing) && OnKink * Math.Abs(near.Value) < spacing)))
        {
            return new(above, below);
        }

        return switches[s].IsThreeWay ? new(near, near)
            : (switches[s].Above & Signs.Zero) != 0 ? new(near, Next(s, near.Value, -1))
            : new(Next(s, near.Value, 1), near);
    }

    // Moves one switch to its next piece; false if there is none.
    private readonly bool Step(int direction)
    {
        int s = direction / 2;
        bool down = direction % 2 == 0;
        var crossed = down ? chosen[s].Below : chosen[s].Above;
        chosen[s] =
            switches[s].IsThreeWay && !chosen[s].IsKink ? new(crossed, crossed)
            : down ? new(crossed, Next(s, crossed.Value, -1))
            : new(Next(s, crossed.Value, 1), crossed);
        return crossed.Exists;
    }

    // The term whose value at the centre comes next above (1) or below (-1) a value.
    private readonly Term Next(int s, double value, double sign)
    {
        var next = Term.None(sign * double.PositiveInfinity);
        problem!.Terms(center, 0, terms);
        double first = terms[3 * s],
            count = Math.Floor(terms[(3 * s) + 1] - first) + 1;
        for (int k = 0; k < count && count <= Loops.MaxTerms; k++)
        {
            problem.Terms(center, first + k, terms);
            double candidate = terms[(3 * s) + 2];
            next = sign * candidate > sign * value && sign * candidate < sign * next.Value ? new(first + k, candidate) : next;
        }

        return next;
    }
}
