using System.Runtime.CompilerServices;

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

    // Nested budgets share one count, and each knows the count at which it or one around it runs out.
    private readonly StrongBox<long> _count;
    private readonly long _start;
    private readonly long _end;
    private readonly Work? _cancellable;

    private Work(long steps, CancellationToken cancellation)
    {
        _count = _outer?._count ?? new();
        _start = _count.Value;
        _end = _start + Math.Min(steps, (_outer?._end ?? long.MaxValue) - _start);
        (_cancellation, _cancellable) = (cancellation, cancellation.CanBeCanceled ? this : _outer?._cancellable);
        _current = this;
    }

    public long Spent => _count.Value - _start;

    /// <summary>The steps that the open budgets still allow.</summary>
    public static long Left => _current is { } work ? work._end - work._count.Value : long.MaxValue;

    private bool IsExhausted => _count.Value > _end;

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
        catch (AlgebraLimitException) when (work._outer is not { IsExhausted: true })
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
        if (_current is not { } work)
            return;
        for (var own = work._cancellable; own is not null; own = own._outer?._cancellable)
            own._cancellation.ThrowIfCancellationRequested();
        if ((work._count.Value += steps) > work._end)
            throw new AlgebraLimitException("it needs more algebra than the work budget allows");
    }

    public void Dispose() => _current = _outer;
}

/// <summary>An expression passed a limit of size or work. The message is a clause that can follow "because".</summary>
internal sealed class AlgebraLimitException(string reason) : Exception(reason);
