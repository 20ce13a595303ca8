using System.Text;

namespace ImperfectEpq.Language;

/// <summary>Leads from a text in which some stretches were replaced back to the file that the user wrote.</summary>
internal sealed class Rewriting
{
    private readonly SourceFile _original;
    private readonly List<(int Start, int End, Location Written)> _changes = [];

    private Rewriting(SourceFile original) => _original = original;

    public static SourceFile Of(SourceFile original, IEnumerable<(Location Place, string Text)> changes)
    {
        var (rewriting, text, done) = (new Rewriting(original), new StringBuilder(), 0);
        foreach (var (place, replacement) in changes.OrderBy(change => change.Place.Start))
        {
            text.Append(original.Text, done, place.Start - done);
            rewriting._changes.Add((text.Length, text.Length + replacement.Length, place));
            text.Append(replacement);
            done = place.End;
        }

        return new(original.Path, text.Append(original.Text, done, original.Text.Length - done).ToString()) { Rewriting = rewriting };
    }

    /// <summary>The stretch with all of each replacement that it has a part of.</summary>
    public Location Widened(Location location)
    {
        var touched = _changes.FindAll(change => change.Start < location.End && location.Start < change.End);
        var start = touched.Select(change => change.Start).Append(location.Start).Min();
        return new(location.File, start, touched.Select(change => change.End).Append(location.End).Max() - start);
    }

    /// <summary>The stretch as it was written. Any part of a replacement stands for all that it replaced.</summary>
    public Location Written(Location location)
    {
        var start = _changes.FindLastIndex(change => change.Start <= location.Start) is >= 0 and var i
            ? location.Start < _changes[i].End
                ? _changes[i].Written.Start
                : _changes[i].Written.End + location.Start - _changes[i].End
            : location.Start;
        var end = _changes.FindLastIndex(change => change.Start < location.End) is >= 0 and var j
            ? _changes[j].Written.End + Math.Max(location.End - _changes[j].End, 0)
            : location.End;
        return new(_original, start, Math.Max(end - start, 0));
    }
}
