using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Finds two edits that mend a claim together, among the single ones that failed, without trying every pair.</summary>
internal sealed class DoubleEdits(Sieve sieve, IEnumerable<SingleEdits> searches)
{
    // Two edits can turn a very short formula into any other.
    private const int SmallestFormula = 6;
    private const int MostFirstEdits = 6;
    private const int MostPairs = 200;
    private const long InversionBudget = 600_000;
    private const double Closeness = 1e-7;

    /// <summary>
    /// The pairs that pass the sieve, smallest first. It draws on what the searches have tried by the time that it is read.
    /// </summary>
    public IEnumerable<Change[]> Find()
    {
        var wide = searches.Where(search => search.Size >= SmallestFormula).ToList();
        var found = wide.Count == 0 ? [] : Superposed().Concat(wide.SelectMany(Inverted));
        var ranked = found
            .Where(own => Array.TrueForAll(own.Changes, change => 2 * change.Text.Length >= change.Target.Text.Length))
            .OrderBy(own => own.Changes.Length)
            .ThenBy(own => own.Cost)
            .ThenBy(own => own.Changes.Sum(change => change.Text.Length - change.Target.Text.Length))
            .Select(own => own.Changes);
        foreach (var changes in ranked)
            yield return changes;
    }

    /// <summary>Both edits of a text, or null if they overlap.</summary>
    private static string? Merged(string text, string first, string second)
    {
        var (one, other) = (Difference(first), Difference(second));
        var (early, late) = one.Start <= other.Start ? (one, other) : (other, one);
        return early.End >= late.Start
            ? null
            : text[..early.Start] + early.Text + text[early.End..late.Start] + late.Text + text[late.End..];

        (int Start, int End, string Text) Difference(string edited)
        {
            var (start, tail) = (text.AsSpan().CommonPrefixLength(edited), 0);
            while (start + tail < Math.Min(text.Length, edited.Length) && text[^(tail + 1)] == edited[^(tail + 1)])
                tail++;
            return (start, text.Length - tail, edited[start..^tail]);
        }
    }

    /// <summary>Edits of different terms, whose effects add up, through means, derivatives and definitions too.</summary>
    private List<(Change[] Changes, int Cost)> Superposed()
    {
        var (before, size) = sieve.Before[sieve.Failing[0]];
        var attempts = searches
            .Where(search => search.Size > 1)
            .SelectMany(search => search.Attempts)
            .Where(own =>
                own.Kind < SingleEdits.SmallKinds
                && Math.Abs(own.Gap - before) > Closeness * size
                && Math.Abs(own.Gap) < Math.Abs(before) / Math.Sqrt(Closeness)
            )
            .OrderBy(own => own.Gap)
            .ToArray();
        var gaps = Array.ConvertAll(attempts, own => own.Gap);
        Work.Spend(attempts.Length);
        var pairs = attempts.SelectMany((first, i) => Partners(i).Take(MostPairs).Select(second => (First: first, Second: second)));
        return
        [
            .. from pair in pairs.OrderBy(own => own.First.Kind + own.Second.Kind).Take(MostPairs)
            let changes = Together(pair.First, pair.Second)
            where changes is not null && sieve.Passes(changes)
            select (changes, pair.First.Kind + pair.Second.Kind),
        ];

        IEnumerable<Attempt> Partners(int index)
        {
            var (wanted, tolerance) = (before - gaps[index], Closeness * (Math.Abs(before) + Math.Abs(gaps[index])));
            var found = Array.BinarySearch(gaps, wanted - tolerance);
            for (var i = Math.Max(found < 0 ? ~found : found, index + 1); i < gaps.Length && gaps[i] <= wanted + tolerance; i++)
                yield return attempts[i];
        }
    }

    private static Change[]? Together(Attempt first, Attempt second)
    {
        var (one, other, target) = (first.Filled, second.Filled, first.Open.Target);
        if (ReferenceEquals(target, second.Open.Target))
        {
            return Merged(target.Text, one.Text, other.Text) is { } text && Target.Parse(text) is { } formula
                ? [new(target, formula, $"{one.Description}, and {other.Description}")]
                : null;
        }

        // A proof replaces one of the claim's formulas, and any definitions.
        return
            !ReferenceEquals(target.Definition, second.Open.Target.Definition)
            && Target.Parse(one.Text) is { } a
            && Target.Parse(other.Text) is { } b
            ? [new(target, a, one.Description), new(second.Open.Target, b, other.Description)]
            : null;
    }

    /// <summary>Each edit after which the formula is one more from its wanted value, with that one.</summary>
    private IEnumerable<(Change[] Changes, int Cost)> Inverted(SingleEdits search)
    {
        var target = search.Target;
        List<Attempt> promising = [];
        Work.Try(InversionBudget, () => Collect(search, promising), false);
        foreach (var first in promising)
        {
            if (Target.Parse(first.Filled.Text) is not { } halfway)
                continue;
            var rest = new SingleEdits(sieve, target with { Formula = halfway });
            var seconds = Enumerable
                .Range(0, SingleEdits.SmallKinds)
                .SelectMany(kind => rest.OfKind(kind).Select(change => (Change: change, Kind: kind)));
            foreach (var (change, kind) in seconds.Where(own => !Plausibility.IsUntidy(own.Change with { Target = target })).Take(1))
                yield return ([new(target, change.Formula, $"{first.Filled.Description}, and {change.Description}")], first.Kind + kind);
        }
    }

    private bool Collect(SingleEdits search, List<Attempt> promising)
    {
        var target = search.Target;
        if (target.IsInCalculus || Target.Parse($"({target.Text})*{Edit.Hole}") is not { } scaled)
            return false;
        int[] points = [sieve.Failing[0], sieve.Failing[^1]];
        var scales = Array.ConvertAll(points, point => sieve.Need(point, new(target, scaled, ""), 1, isScale: true));
        (Place Place, Arguments? Arguments)[] places = [.. points.Select((point, i) => (sieve.Places[point], scales[i].Arguments))];
        double Wanted(int i) => scales[i].Value * sieve.Screen.At(places[i].Place, target.Formula, places[i].Arguments);
        var inversion = new Inversion(sieve.Screen, places, (Wanted(0), Wanted(1)), target.Vocabulary);
        foreach (var attempt in search.Attempts.TakeWhile(_ => promising.Count < MostFirstEdits))
        {
            sieve.Screen.Hole = attempt.Guess?.Value ?? sieve.Screen.Hole;
            if (inversion.IsOneEditAway(attempt.Open.Formula))
                promising.Add(attempt);
        }

        return true;
    }
}
