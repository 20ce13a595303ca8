using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Explores, in doubles, a goal whose region has no equations. Every run takes the same steps.</summary>
internal sealed class Walk
{
    // Each activity stops after so many operations, or so many steps for a small program.
    private const long Operations = 3_000_000;
    private const int MostSteps = 3000;
    private const int FewestSteps = 60;

    private readonly Gauge _gauge;
    private readonly Moves _moves;
    private readonly double[] _start;
    private readonly int _steps;

    public Walk(Goal goal)
    {
        Goal = goal;
        _gauge = new(goal);
        _start = [.. goal.Region.Free.Select(variable => variable.Start.ToDouble())];
        _moves = new(goal, _start);
        _steps = _moves.HasChoices ? (int)Math.Clamp(Operations / _gauge.Cost, FewestSteps, MostSteps) : 0;
        Start = _gauge.At(_start);
        Home = Enter();
    }

    public Goal Goal { get; }

    /// <summary>The paper's own numbers, admissible or not.</summary>
    public Reading Start { get; }

    /// <summary>An admissible point at or near the paper's numbers, if one was found.</summary>
    public Reading? Home { get; }

    public Reading At(double[] point) => _gauge.At(point);

    public Rational[] Exact(Reading reading) =>
        [.. reading.Point.Select((value, i) => value == _start[i] ? Goal.Region.Free[i].Start : Decimals.Exact(value))];

    /// <summary>The value of every variable, the solved ones included.</summary>
    public Dictionary<Symbol, double> Named(Reading reading)
    {
        var point = Goal.Region.Free.Select(variable => variable.Symbol).Zip(reading.Point).ToDictionary();
        foreach (var (symbol, value) in Goal.Region.Solved)
            point[symbol] = Evaluator.At(value, point);
        return point;
    }

    /// <summary>Admissible points ever farther from home, boundaries included.</summary>
    public IEnumerable<Reading> Wander(int count)
    {
        const int legsPerOuting = 8;
        var current = Home;
        for (var i = 0; current is not null && _steps > 0 && i < count; i++)
        {
            current = i % legsPerOuting == 0 ? Home! : current;
            for (var step = Math.Clamp(_steps / count, 2, 3 * _start.Length); step > 0; step--)
                current = At(_moves.From(current.Point)) is { IsAdmissible: true } next ? next : current;
            yield return current;
        }
    }

    /// <summary>An admissible point close to another, at which no coordinate is a round number if that can be helped.</summary>
    public Reading Near(Reading reading)
    {
        double[] shares = [0.4, 0.4, 0.1, 0.1, 0.01, 0.01];
        for (var i = 0; i < _start.Length; i++)
            reading = shares.Select(share => At(_moves.Nudged(reading.Point, i, share))).FirstOrDefault(next => next.IsAdmissible) ?? reading;
        return reading;
    }

    /// <summary>Climbs towards failure, for a share of the steps. It gives the point that came nearest.</summary>
    public Reading Hunt(Reading from, int share)
    {
        const double clearly = 1e-6;
        for (var step = _steps / share; step > 0 && from.Failure < clearly; step--)
            from = At(_moves.From(from.Point)) is { IsAdmissible: true } next && next.Failure >= from.Failure ? next : from;
        return from;
    }

    /// <summary>A point with the same property that keeps more of the paper's numbers, and has fewer digits in the others.</summary>
    public Reading Simplified(Reading reading, Func<Reading, bool> keeps)
    {
        const int mostDigits = 6;
        for (var pass = 0; pass < 3; pass++)
        {
            for (var i = 0; i < _start.Length; i++)
            {
                var (point, at) = (reading.Point, i);
                var simpler = Enumerable.Range(1, pass < 2 ? 0 : mostDigits).Select(digits => Decimals.Round(point[at], digits)).Prepend(_start[i]);
                reading = simpler.TakeWhile(value => value != point[at])
                    .Select(value => At([.. point[..at], value, .. point[(at + 1)..]])).FirstOrDefault(keeps) ?? reading;
            }
        }

        return reading;
    }

    private Reading? Enter()
    {
        const int attempts = 4;
        var best = Start;
        for (var step = 1; step <= _steps && !best.IsAdmissible; step++)
        {
            var restarts = step % (_steps / attempts) == 0;
            var next = At(_moves.From(restarts ? _start : best.Point));
            best = restarts || next.Shortfall <= best.Shortfall ? next : best;
        }

        return best.IsAdmissible ? Simplified(best, reading => reading.IsAdmissible) : null;
    }
}
