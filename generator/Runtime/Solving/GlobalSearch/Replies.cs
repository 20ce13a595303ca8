namespace ImperfectEpq.Runtime;

/// <summary>Uses the best values that a problem has in closed form. No row but the cost depends on those decisions.</summary>
internal static class Replies
{
    /// <summary>How many of the problem's replies hold in the present box.</summary>
    public static int CountIn(in Region region)
    {
        ref readonly var box = ref region.Box;
        var replies = region.Shape.Replies;
        if (replies is not [var first, ..] || box.Lower[first] < 0 || !box.IsFree(first))
        {
            return 0;
        }

        bool isUnlimited =
            (box.LowerEnd[first], box.UpperEnd[first]) == (0, double.PositiveInfinity)
            && (box.Lower[first], box.Upper[first]) == (box.Floor[first], box.Ceiling[first]);
        return replies.Length > 1 && isUnlimited && box.Lower[replies[1]] > 0 && box.IsFree(replies[1]) ? 2 : 1;
    }

    /// <summary>Moves that many decisions to their best values. False if one has none short of a cut, and so stays where it is.</summary>
    public static bool Apply(in Region region, scoped Span<double> point, int count)
    {
        ref readonly var box = ref region.Box;
        bool replied = true;
        while (count-- > 0)
        {
            int i = region.Shape.Replies[count];
            double value = box.Clamp(i, region.Reply(i, point));
            bool isOnCut = (value == box.Lower[i] && box.IsCutBelow(i)) || (value == box.Upper[i] && box.IsCutAbove(i));
            (point[i], replied) = isOnCut || double.IsNaN(value) ? (point[i], false) : (value, replied);
        }

        return replied;
    }
}
