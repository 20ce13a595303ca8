using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Turns a repair, which gives whole formulas on one line, into edits that keep the author's layout and spelling.</summary>
internal static class Repairs
{
    public static IEnumerable<QuickFix> AsFix(Repair repair, string path)
    {
        // Both sides of an equation may stand in one LaTeX formula, which then gets one edit.
        var changes = repair.Changes.Select(change => Narrowed(change.Formula, change.Text)).OrderBy(change => change.Place.Start).ToList();
        if (changes is [var first, var second] && Widened(first.Place).End > Widened(second.Place).Start)
            changes =
            [
                (first.Place.To(second.Place), first.Text + Text(first.Place.File, first.Place.End, second.Place.Start) + second.Text),
            ];
        if (changes.Count > 0 && changes.TrueForAll(change => change.Place.File.Path == path))
            yield return new(
                $"Repair: {string.Join(", and ", repair.Changes.Select(change => change.Description))}",
                changes.ConvertAll(Written)
            );
    }

    private static string Text(SourceFile file, int start, int end) => file.Text[start..end];

    private static Location Widened(Location place) => place.File.Rewriting?.Widened(place) ?? place;

    /// <summary>Leaves out the tokens that the old and the new formula start and end with, but keeps one of each.</summary>
    private static (Location Place, string Text) Narrowed(Location formula, string text)
    {
        var (old, now) = (Tokens.Of(formula), Tokens.Of(text));
        while (old.Count > 1 && now.Count > 1 && IsSame(0) && (IsSame(1) || IsTight(old[0], old[1]) == IsTight(now[0], now[1])))
            (old, now) = (old[1..], now[1..]);
        while (old.Count > 1 && now.Count > 1 && IsSame(^1) && (IsSame(^2) || IsTight(old[^2], old[^1]) == IsTight(now[^2], now[^1])))
            (old, now) = (old[..^1], now[..^1]);
        return (Tokens.Extent(old), Tokens.Extent(now).Text);

        bool IsSame(Index i) => (old[i].Kind, old[i].Text) == (now[i].Kind, now[i].Text);

        static bool IsTight(Token left, Token right) => left.Location.End == right.Location.Start;
    }

    // A repair is an edit of a formula's reading, so a formula in LaTeX gives way to that.
    private static TextEdit Written((Location Place, string Text) change)
    {
        var (place, whole) = (change.Place, Widened(change.Place));
        return new(TextSpan.Of(whole), Text(place.File, whole.Start, place.Start) + change.Text + Text(place.File, place.End, whole.End));
    }
}
