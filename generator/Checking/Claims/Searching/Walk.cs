using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Explores, in doubles, a goal whose region has no equations. Every run takes the same steps.</summary>
internal sealed class Walk
{
    // An activity stops after so many operations, or for a small program after so many steps.
    private const long MostOperations = 4_000_000;
    private const int MostSteps = 3000;

    private readonly MeritFunction _merit;
    private readonly Moves _moves;
    private readonly double[] _start;

    public Walk(Goal goal)
    {
        Goal = goal;
        _merit = new(goal);
        _start = [.. goal.Region.Free.Select(variable => variable.Start.ToDouble())];
        _moves = new(goal, _start);
        Start = _merit.At(_start);
        Home = Enter();
    }

    public Goal Goal { get; }

    /// <summary>The paper's own numbers, admissible or not.</summary>
    public Reading Start { get; }

    /// <summary>An admissible point at or near the paper's numbers, if one was found.</summary>
    public Reading? Home { get; }

    public Reading At(double[] point) => _merit.At(point);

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

    /// <summary>Admissible points ever farther from home, boundaries included. The first outing keeps the parameters.</summary>
    public IEnumerable<Reading> Wander(int count)
    {
        const int legsPerOuting = 8;
        var current = Home;
        for (var i = 0; current is not null && _moves.HasChoices && i < count; i++)
        {
            current = i % legsPerOuting == 0 ? Home! : current;
            var keepsParameters = i < legsPerOuting && count > 2 * legsPerOuting;
            foreach (var _ in Steps(4 * count).Take(keepsParameters ? legsPerOuting : 2 * _start.Length))
                current = At(_moves.From(current.Point, keepsParameters)) is { IsAdmissible: true } next ? next : current;
            yield return current;
        }
    }

    /// <summary>An admissible point close to another, at which no coordinate is a round number if that can be helped.</summary>
    public Reading Near(Reading reading)
    {
        double[] shares = [0.4, 0.4, 0.1, 0.1, 0.01, 0.01];
        for (var i = 0; i < _start.Length; i++)
            reading = shares.Select(share => At(_moves.Nudged(reading.Point, i, share))).FirstOrDefault(next => next.IsAdmissible)
                ?? reading;
        return reading;
    }

    /// <summary>Climbs towards failure, for a share of the steps. It gives the point that came nearest.</summary>
    public Reading Hunt(Reading from, int share)
    {
        const double clearly = 1e-6;
        foreach (var _ in Steps(share).TakeWhile(_ => from.Failure < clearly))
            from = At(_moves.From(from.Point)) is { IsAdmissible: true } next && next.Failure >= from.Failure ? next : from;
        return from;
    }

    /// <summary>
    /// A point with the same property that keeps more of the paper's numbers, stays nearer to the others, and has few digits.
    /// </summary>
    public Reading Simplified(Reading reading, Func<Reading, bool> keeps)
    {
        for (var pass = 0; pass < 3; pass++)
        {
            for (var i = 0; i < _start.Length; i++)
            {
                var (point, at) = (reading.Point, i);
                reading = (pass == 2 ? Simpler(_start[i], point[i]) : [_start[i]])
                    .TakeWhile(value => value != point[at])
                    .Where(value => !Goal.Region.Free[at].IsInteger || double.IsInteger(value))
                    .Select(value => At([.. point[..at], value, .. point[(at + 1)..]]))
                    .FirstOrDefault(keeps)
                    ?? reading;
            }
        }

        return reading;
    }

    private static IEnumerable<double> Simpler(double start, double value)
    {
        const int mostDigits = 6;
        double[] shares = [0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75];
        var between = shares.Select(share => start * value > 0 ? start * Math.Pow(value / start, share) : start + (value - start) * share);
        return between
            .SelectMany(own => Enumerable.Range(1, 2).Select(digits => Decimals.Round(own, digits)))
            .Concat(Enumerable.Range(1, mostDigits).Select(digits => Decimals.Round(value, digits)))
            .Prepend(start)
            .Distinct();
    }

    /// <summary>Counts steps until a share of an activity's allowance is used.</summary>
    private IEnumerable<int> Steps(int share)
    {
        var limit = _merit.Operations + MostOperations / share;
        return Enumerable.Range(0, _moves.HasChoices ? MostSteps / share : 0).TakeWhile(_ => _merit.Operations <= limit);
    }

    // The first attempt keeps the parameters.
    private Reading? Enter()
    {
        int[] shares = [16, 4, 2, 2];
        foreach (var share in Start.IsAdmissible ? [] : shares)
        {
            var best = Start;
            foreach (var _ in Steps(share).TakeWhile(_ => !best.IsAdmissible))
                best =
                    At(_moves.From(best.Point, keepsParameters: share == shares[0])) is var next && next.Shortfall <= best.Shortfall
                        ? next
                        : best;
            if (best.IsAdmissible)
                return Simplified(best, reading => reading.IsAdmissible);
        }

        return Start.IsAdmissible ? Start : null;
    }
}
