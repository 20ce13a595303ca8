using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>
/// The cost along the one free decision that has no best value in closed form, with all the others at theirs. The local minima of this
/// profile are those of the whole region, so one pass along it finds them.
/// </summary>
internal ref struct ExactProfile
{
    /// <summary>A third more than a profile by Newton steps takes, and a whole number of vectors of any width.</summary>
    public const int Length = 48;

    private Span<double> places,
        costs;
    private int decision,
        replyCount,
        next;

    /// <summary>Whether a reply runs into a cut where the profile meets a row, where the cost may only approach its least.</summary>
    public bool HasOpenEdge { get; private set; }

    public void Init(scoped ref Arena arena)
    {
        places = arena.Take(Length);
        costs = arena.Take(Length);
    }

    /// <summary>Takes the samples. False if the region has no such profile, or a feasible sample has no reply or no cost.</summary>
    /// <param name="descent">Finds where the profile meets a row.</param>
    /// <param name="batch">Scratch space.</param>
    /// <param name="point">Scratch space.</param>
    public bool Scan(scoped ref Descent descent, scoped ref PointBatch batch, scoped Span<double> point)
    {
        ref readonly var region = ref descent.Region;
        (replyCount, next, HasOpenEdge) = (Replies.CountIn(region), 0, false);
        if (replyCount == 0 || region.Box.FreeCount != replyCount + 1)
        {
            return false;
        }

        for (int i = 0; i < point.Length; i++)
        {
            decision = region.Box.IsFree(i) && !region.Shape.Replies[..replyCount].Contains(i) ? i : decision;
        }

        // On the whole line the samples would be only half as dense.
        if (region.Box.Lower[decision] <= -Box.Far && region.Box.Upper[decision] >= Box.Far)
        {
            return false;
        }

        new SampleGrid(region.Box, decision).Spread(places);
        var (known, infeasible) = (Vector<long>.AllBitsSet, Vector<long>.Zero);
        batch.Fill(region.Box.Lower);
        for (int k = 0; k < Length; k += PointBatch.Width)
        {
            new Vector<double>(places[k..]).CopyTo(batch.Lanes(decision));
            var replied = batch.Reply(region, replyCount);
            batch.Evaluate(region);
            var misses = Vector.GreaterThan(batch.Violation, Vector<double>.Zero);
            var total = batch.Cost + batch.Violation;
            known &= misses | (replied & Vector.Equals(total, total));
            infeasible |= misses;
            Vector.ConditionalSelect(misses, new Vector<double>(double.PositiveInfinity), batch.Cost).CopyTo(costs[k..]);
        }

        return known == Vector<long>.AllBitsSet && (infeasible == Vector<long>.Zero || FindEdges(ref descent, point));
    }

    /// <summary>Moves the point to the next local minimum among the samples; false if none is left.</summary>
    public bool NextMinimum(scoped in Region region, scoped Span<double> point)
    {
        var all = costs;
        int k = next;
        double last = k == 0 ? double.PositiveInfinity : all[k - 1];
        while (k < all.Length && !(all[k] + (Multistart.ClearFall * Math.Abs(all[k])) < last))
        {
            last = all[k++];
        }

        bool falling = k < all.Length;
        while (k < all.Length && (all[k] < last || places[k] == places[k - 1]))
        {
            last = all[k++];
        }

        next = k;
        if (falling && !PlaceAtVertex(region, next - 1, point))
        {
            Place(region, places[next - 1], point);
        }

        return falling;
    }

    /// <summary>Whether the profile comes as low as a cost at an end that cannot be reached, so that it may fall further there.</summary>
    public readonly bool ReachesAtCut(scoped in Region region, double cost)
    {
        double ceiling = cost + (Multistart.ClearFall * Math.Abs(cost));
        return (costs[0] <= ceiling && region.Box.IsCutBelow(decision)) || (costs[^1] <= ceiling && region.Box.IsCutAbove(decision));
    }

    private readonly bool Place(scoped in Region region, double place, scoped Span<double> point)
    {
        region.Box.Lower.CopyTo(point);
        point[decision] = place;
        return Replies.Apply(region, point, replyCount);
    }

    // The vertex of the parabola through a low sample and its neighbours saves a Newton step. False unless it is lower still.
    private readonly bool PlaceAtVertex(scoped in Region region, int k, scoped Span<double> point)
    {
        if (k is 0 or Length - 1)
        {
            return false;
        }

        double left = places[k - 1] - places[k],
            right = places[k + 1] - places[k],
            leftWeight = right * (costs[k - 1] - costs[k]),
            rightWeight = -left * (costs[k + 1] - costs[k]),
            shift = ((leftWeight * right) + (rightWeight * left)) / (2 * (leftWeight + rightWeight));
        return left < shift && shift < right && Place(region, places[k] + shift, point) && region.CostIfFeasible(point) < costs[k];
    }

    // A minimum may lie on a row, or just inside one. So each infeasible sample beside a feasible one moves onto the row between them.
    private bool FindEdges(scoped ref Descent descent, scoped Span<double> point)
    {
        ref readonly var region = ref descent.Region;
        bool followsFeasible = false;
        for (int k = 0; k < Length; k++)
        {
            bool isFeasible = double.IsFinite(costs[k]),
                precedesFeasible = k + 1 < Length && double.IsFinite(costs[k + 1]);
            if (!isFeasible && (followsFeasible || precedesFeasible))
            {
                double inside = places[followsFeasible ? k - 1 : k + 1];
                Place(region, inside, point);
                point[decision] = places[k];
                bool isBetween = descent.Restore(point) && (point[decision] - places[k]) * (point[decision] - inside) <= 0;
                places[k] = point[decision];
                HasOpenEdge |= !Place(region, places[k], point);
                costs[k] = isBetween ? region.Evaluate(point) : double.NaN;
                if (double.IsNaN(costs[k]) || (followsFeasible && precedesFeasible))
                {
                    return false;
                }
            }

            followsFeasible = isFeasible;
        }

        return true;
    }
}
