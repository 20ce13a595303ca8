namespace ImperfectEpq.Algebra;

/// <summary>
/// Counts the steps that algebra takes on this thread. Steps are counted, not timed, so a budget runs out at the same place
/// on every run. Budgets nest: a step counts against every open one.
/// </summary>
internal sealed class Work : IDisposable
{
    [ThreadStatic]
    private static Work? _current;

    private readonly Work? _outer = _current;
    private readonly CancellationToken _cancellation;
    private readonly long _steps;

    private Work(long steps, CancellationToken cancellation)
    {
        _steps = steps;
        _cancellation = cancellation;
        _current = this;
    }

    public long Spent { get; private set; }
    public bool IsExhausted => Spent > _steps;

    /// <summary>Opens a budget, until it is disposed of.</summary>
    public static Work Limit(long steps, CancellationToken cancellation = default) => new(steps, cancellation);

    /// <summary>Runs something optional, and gives <paramref name="otherwise"/> when it is too much work.</summary>
    public static T Try<T>(long steps, Func<T> attempt, T otherwise)
    {
        using var work = Limit(steps);
        try
        {
            return attempt();
        }
        catch (AlgebraLimitException) when (!work.OuterIsExhausted())
        {
            return otherwise;
        }
    }

    /// <summary>Runs something outside the open budgets, as a new thread would.</summary>
    public static T Apart<T>(Func<T> action)
    {
        var open = _current;
        _current = null;
        try
        {
            return action();
        }
        finally
        {
            _current = open;
        }
    }

    public static void Spend(long steps = 1)
    {
        var exhausted = false;
        for (var work = _current; work is not null; work = work._outer)
        {
            work._cancellation.ThrowIfCancellationRequested();
            exhausted |= (work.Spent += steps) > work._steps;
        }

        if (exhausted)
            throw new AlgebraLimitException("it needs more algebra than the work budget allows");
    }

    public void Dispose() => _current = _outer;

    private bool OuterIsExhausted() => _outer is not null && (_outer.IsExhausted || _outer.OuterIsExhausted());
}

/// <summary>An expression passed a limit of size or work. The message is a clause that can follow "because".</summary>
internal sealed class AlgebraLimitException(string reason) : Exception(reason);
