using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>Seeded random changes to a point: steps of every size, and leaps to the values at which claims tend to break.</summary>
internal sealed class Moves
{
    private const int Seed = 20_130_701;
    private const int MaxLandmarks = 40;

    private readonly Random _random = new(Seed);
    private readonly IReadOnlyList<Variable> _variables;
    private readonly double[] _start;
    private readonly Interval[] _ranges;
    private readonly double[] _landmarks;
    private readonly int[] _inClaim;
    private readonly int[] _inUse;
    private readonly int[] _others;

    public Moves(Goal goal, double[] start)
    {
        (_variables, _start) = (goal.Region.Free, start);
        var ranges = new Ranges(goal.Region);
        _ranges = [.. _variables.Select(variable => ranges[variable.Symbol])];
        List<Expr> claim = [goal.Condition, .. goal.Sides, .. goal.Region.Solved.Select(solved => solved.Value)];
        _inClaim = UsedBy(claim);
        _inUse = UsedBy([.. claim, .. goal.Region.Conditions]);
        _others = Array.FindAll(_inUse, i => _variables[i].Role != Role.Parameter);
        var numbers = goal.Region.Conditions.Prepend(goal.Condition).SelectMany(condition => condition.Nodes()).OfType<Number>();
        _landmarks =
        [
            1,
            .. numbers.Select(number => Math.Abs(number.Value.ToDouble())).Where(double.IsNormal).Distinct().Take(MaxLandmarks),
        ];
    }

    public bool HasChoices => _inUse.Length > 0;

    /// <summary>The point with one coordinate changed, or now and then a few.</summary>
    public double[] From(double[] point, bool keepsParameters = false)
    {
        double[] moved = [.. point];
        do
        {
            var i = Pick(
                keepsParameters && _others.Length > 0 ? _others
                : _inClaim.Length > 0 && _random.Next(3) > 0 ? _inClaim
                : _inUse
            );
            Set(moved, i, Next(moved, i));
        } while (_random.Next(4) == 0);
        return moved;
    }

    /// <summary>The point with one coordinate moved by up to a share of its size, to a number that is nothing special.</summary>
    public double[] Nudged(double[] point, int i, double share)
    {
        const int digits = 9;
        double[] moved = [.. point];
        var size =
            _variables[i].IsInteger ? Math.Abs(point[i]) + 8
            : point[i] == 0 ? 0.1
            : Math.Abs(point[i]);
        Set(moved, i, Decimals.Round(point[i] + Signed() * Between(0.2, 1) * share * size, digits));
        return moved;
    }

    private int[] UsedBy(List<Expr> values) =>
        [.. Enumerable.Range(0, _variables.Count).Where(i => values.Exists(value => value.DependsOn(_variables[i].Symbol)))];

    private void Set(double[] point, int i, double value)
    {
        if (double.IsFinite(value))
            point[i] = (_variables[i].IsInteger ? Math.Round(value) : value) + 0;
    }

    private double Next(double[] point, int i)
    {
        var (x, range) = (point[i], _ranges[i]);
        return _random.Next(20) switch
        {
            < 3 when _variables[i].IsInteger => x + Signed(),
            < 7 when x != 0 => Step(x, Math.Abs(x) * Size(-2, 0)),
            < 9 when x != 0 => Step(x, Math.Abs(x) * Size(-9, -2)),
            < 12 when x != 0 => Decimals.Round(x * Size(-2, 2), 2),
            < 14 when range.IsBounded => Step(range.Middle, range.Width / 2),
            < 14 => Decimals.Round(Signed() * Size(-4, 6), 2),
            14 => Decimals.Round(_random.Next(2) == 0 ? range.Lower : range.Upper, Decimals.MaxDigits),
            15 => 0,
            16 => Signed() * Pick(_landmarks),
            17 => point[Pick(_inUse)],
            18 => -x,
            _ => _start[i],
        };
    }

    /// <summary>A number within a distance, with no more digits than that distance calls for.</summary>
    private double Step(double from, double reach)
    {
        var to = from + Between(-reach, reach);
        return Decimals.Round(to, (int)Math.Clamp(Math.Log10(Math.Abs(to) / (reach + double.Epsilon)) + 3, 2, Decimals.MaxDigits));
    }

    private double Between(double low, double high) => low + _random.NextDouble() * (high - low);

    private double Size(double fewestDigits, double mostDigits) => Math.Pow(10, Between(fewestDigits, mostDigits));

    private int Signed() => 2 * _random.Next(2) - 1;

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];
}
