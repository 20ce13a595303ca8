using System.Collections.Concurrent;

namespace ImperfectEpq.Algebra;

/// <summary>
/// Lets the jobs of one run share results that each claim about a model would otherwise find again, such as its limits. A result that is
/// looked up costs the steps that finding it did, so no verdict depends on which job came first.
/// </summary>
internal sealed class SharedWork : IDisposable, IEqualityComparer<object[]>
{
    private static readonly AsyncLocal<SharedWork?> Current = new();

    private readonly SharedWork? _outer = Current.Value;
    private readonly ConcurrentDictionary<object[], (object Result, long Steps)> _known;

    /// <summary>Shares results on this thread and those that it starts, until it is disposed of.</summary>
    public SharedWork()
    {
        _known = new(this);
        Current.Value = this;
    }

    /// <param name="question">A name for the work, and all that its result depends on.</param>
    /// <param name="find">Does the work. It may use nothing that remembers earlier work, as facts do, which would save it steps.</param>
    public static T Once<T>(object[] question, Func<T> find)
        where T : notnull
    {
        var known = Current.Value?._known;
        if (known is not null && known.TryGetValue(question, out var earlier) && earlier.Steps <= Work.Left)
        {
            Work.Spend(earlier.Steps);
            return (T)earlier.Result;
        }

        using var meter = Work.Limit(long.MaxValue);
        var result = find();
        known?.TryAdd(question, (result, meter.Spent));
        return result;
    }

    public void Dispose() => Current.Value = _outer;

    public bool Equals(object[]? x, object[]? y) => x!.SequenceEqual(y!);

    public int GetHashCode(object[] obj) => obj.Aggregate(0, (hash, own) => unchecked(31 * hash + own.GetHashCode()));
}
