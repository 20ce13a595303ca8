namespace ImperfectEpq.Runtime;

/// <summary>
/// Chooses a whole decision that has no derivative, such as the number of terms of a sum. It brackets each local minimum with
/// growing steps, and narrows the bracket by bisection.
/// </summary>
internal static class IntegerLineSearch
{
    /// <summary>How many values are tried one by one before the steps grow. The cost is least regular in a small count.</summary>
    private const int DenseValues = 32;

    /// <summary>
    /// How far a decision is followed, and how far while nothing is feasible. It counts the terms of a sum, so large values are slow.
    /// </summary>
    private const double Farthest = 1 << 23,
        FarthestInfeasible = 1 << 15;

    /// <summary>The ratio of successive values after that. It reaches <see cref="Farthest"/> in under 50 steps.</summary>
    private const double Growth = 1.3;

    /// <summary>On an infinite range, the search stops after this many steps in a row with no fall: an eightfold count.</summary>
    private const int Patience = 8;

    /// <summary>The ratio of the counts that classify a fall without end. Five of them span 128 to <see cref="Farthest"/>.</summary>
    private const double Stride = 16;

    /// <summary>The falls of a harmonic sum, which diverges, agree within this share at the last of those counts.</summary>
    private const double EqualFalls = 1e-4;

    public static Outcome Search(scoped ref RegimeSearch search, int i)
    {
        ref readonly var box = ref search.Whole.Candidates.Region.Box;
        double origin = box.Clamp(i, 0);
        var best = Bracket(ref search, i, origin, 1, box.Upper[i] - origin);
        return origin > box.Lower[i] && Bracket(ref search, i, origin, -1, origin - box.Lower[i]) is var below && below.Beats(best)
            ? below
            : best;
    }

    // Moves away from the origin in growing steps, and refines each local minimum that they bracket.
    private static Outcome Bracket(scoped ref RegimeSearch search, int i, double origin, double sign, double room)
    {
        bool isInfinite = room >= Box.Far / 2;
        double last = isInfinite ? Farthest : room,
            left = 0,
            middle = 0;
        Outcome current = search.Try(i, origin),
            best = current;
        bool falling = true;
        for (int worse = 0; middle < last && (worse < Patience || !isInfinite) && !search.Whole.Candidates.IsUnbounded;)
        {
            double right = Math.Min(last, middle < DenseValues ? middle + 1 : Math.Ceiling(middle * Growth));
            if (isInfinite && !best.IsFeasible && right > FarthestInfeasible)
            {
                search.GaveUp = true;
                break;
            }

            var next = search.Try(i, origin + (sign * right));
            (right, next) = FeasibleBetween(ref search, i, origin, sign, (middle, current), (right, next)) ?? (right, next);
            if (falling && current.IsFeasible && next.Value >= current.Value)
            {
                var minimum = RefineBracket(ref search, i, origin, sign, left, middle, right, current);
                best = minimum.Beats(best) ? minimum : best;
            }

            best = next.Beats(best) ? next : best;
            falling = next.Value < current.Value;
            worse = middle >= DenseValues && best.IsFeasible && !falling ? worse + 1 : 0;
            (left, middle, current) = (middle, right, next);
        }

        if (isInfinite && middle == last && falling && current.Value <= best.Value)
        {
            return AsymptoticOutcome(ref search, i, origin, sign);
        }

        var end = falling && current.IsFeasible ? RefineBracket(ref search, i, origin, sign, left, middle, middle, current) : current;
        return end.Beats(best) ? end : best;
    }

    // Two values that are infeasible for different reasons may be too small and too large, as for the level of a step in a narrow window.
    private static (double At, Outcome Outcome)? FeasibleBetween(
        scoped ref RegimeSearch search,
        int i,
        double origin,
        double sign,
        (double At, Outcome Outcome) near,
        (double At, Outcome Outcome) far
    )
    {
        if (far.At - near.At <= 1 || near.Outcome.IsFeasible || far.Outcome.IsFeasible || near.Outcome == far.Outcome)
        {
            return null;
        }

        double at = Math.Floor((near.At + far.At) / 2);
        var probe = (at, Outcome: search.Try(i, origin + (sign * at)));
        return probe.Outcome.IsFeasible
            ? probe
            : FeasibleBetween(ref search, i, origin, sign, near, probe) ?? FeasibleBetween(ref search, i, origin, sign, probe, far);
    }

    // Classifies a fall without end from a few counts up to the last one. A fall that decelerates may turn beyond it.
    private static Outcome AsymptoticOutcome(scoped ref RegimeSearch search, int i, double origin, double sign)
    {
        CostSequence costs = default;
        for (double count = Farthest / Math.Pow(Stride, 4); count <= Farthest; count *= Stride)
        {
            var outcome = search.Try(i, origin + (sign * count));
            costs.Add(outcome.Value, outcome.Noise, 0);
        }

        // The limit lies below the last value tried, and has to outrank it.
        var limit = new Outcome(SolveStatus.NotAttained, costs.Limit - (2 * costs.Noise), costs.Noise, Outcome.TendsTo(sign > 0), i);
        return search.Whole.Candidates.Offer(
            costs.Classify(EqualFalls) switch
            {
                Convergence.FallsWithoutLimit when !costs.IsDecelerating(EqualFalls) => Outcome.Unbounded(limit.Cause, i),
                Convergence.Converges => limit,
                _ => limit with { Status = SolveStatus.Failed },
            }
        );
    }

    // Halves the wider side of a bracket until it holds one whole number.
    private static Outcome RefineBracket(
        scoped ref RegimeSearch search,
        int i,
        double origin,
        double sign,
        double left,
        double middle,
        double right,
        Outcome best
    )
    {
        while (middle - left > 1 || right - middle > 1)
        {
            bool above = right - middle > middle - left;
            double probe = Math.Floor((middle + (above ? right : left)) / 2);
            var outcome = search.Try(i, origin + (sign * probe));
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
