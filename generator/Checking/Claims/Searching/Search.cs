using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>A confirmed counterexample.</summary>
/// <param name="Result">The verdict, with the point and both sides.</param>
/// <param name="Link">The comparison that fails, if one can be named.</param>
/// <param name="Walk">The walk that found it.</param>
/// <param name="Reading">The point.</param>
internal sealed record Refutation(ClaimResult Result, Link? Link, Walk Walk, Reading Reading);

/// <summary>Looks for a counterexample in one slice of a goal's region: doubles suggest points, and balls judge them.</summary>
internal sealed class Search(Goal goal, Region slice)
{
    private const int FirstPoints = 24;
    private const int MaxFalseAlarms = 6;
    private const int MaxUnconfirmed = 3;
    private const long ExaminingBudget = 1_000_000;
    private const long ShorteningBudget = 300_000;
    private const int Digits = 10;
    private const int MaxDigits = 80;

    private readonly Walk _walk = new(goal.On(slice));
    private readonly HashSet<string> _examined = [];
    private Examiner? _examiner;
    private int _falseAlarms;
    private int _unconfirmed;
    private Rational[]? _witness;

    /// <summary>The admissible points at which the goal was seen to hold in high precision.</summary>
    public int Agreements { get; private set; }

    /// <summary>The first of them.</summary>
    public IReadOnlyDictionary<Symbol, double>? Witness { get; private set; }

    /// <summary>Whether the goal was shown to have a value at one of them. An estimate may miss a pole.</summary>
    public bool HasValue { get; private set; }

    /// <summary>Whether the goal seemed to fail at a point where an integral or a root could not be enclosed well enough.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>Whether the reference evaluator has rejected a counterexample.</summary>
    public bool IsDisputed { get; private set; }

    /// <summary>Whether the goal failed at a point where that was not shown to refute the claim.</summary>
    public bool IsUnconfirmed => _unconfirmed > 0;

    public Goal Goal => goal;

    public bool IsSinglePoint =>
        slice.Free.All(variable => !_walk.Goal.Sides.Append(_walk.Goal.Condition).Any(side => side.DependsOn(variable.Symbol)));

    private bool HasLoops => goal.Sides.Concat(slice.Conditions).Any(value => value.LoopDepth > 0);
    private Examiner Examiner => _examiner ??= new(_walk.Goal, goal.Region);

    /// <summary>The paper's own numbers, then a few points around them.</summary>
    public Refutation? Glance()
    {
        // Doubles may misjudge a boundary, or overflow, where exact numbers do not.
        if (_walk.Home is not { } home)
            return Examine(_walk.Start);
        var near = _walk.Near(home);
        return Examine(home)
            ?? Confirm(near)
            ?? First(_walk.Wander(FirstPoints), Confirm)
            ?? (!HasValue || !HasLoops ? Examine(near) : null);
    }

    /// <summary>Climbs towards failure from several points.</summary>
    public Refutation? Hunt(int starts) =>
        _walk.Home is not { } home
            ? null
            : First(_walk.Wander(starts - 1).Prepend(home).Select(start => _walk.Hunt(start, Math.Max(starts / 4, 1))), Confirm);

    /// <summary>Examines many points in high precision.</summary>
    public Refutation? Survey(int count) =>
        First(_walk.Wander(count).Select((reading, i) => i % 2 == 0 ? _walk.Near(reading) : reading), reading => Examine(reading));

    /// <summary>Examines two points at the highest precision, for differences that are tiny everywhere.</summary>
    public Refutation? LookClosely() =>
        _walk.Home is { } home ? First([home, _walk.Near(home)], reading => Examine(reading, closely: true)) : null;

    /// <summary>Tries a point that gives some of the variables, and climbs from it.</summary>
    public Refutation? Try(IReadOnlyDictionary<Symbol, double> values)
    {
        const int share = 16;
        var rest = (_walk.Home ?? _walk.Start).Point;
        var reading = _walk.At([.. slice.Free.Select((variable, i) => values.GetValueOrDefault(variable.Symbol, rest[i]))]);
        return reading.IsAdmissible ? Confirm(reading) ?? Examine(reading) ?? Confirm(_walk.Hunt(reading, share)) : null;
    }

    /// <summary>Asks for a second opinion around the witness.</summary>
    public ClaimResult? Doubts(Statement statement, Region region) => new SecondOpinion(statement, slice).Doubts(_witness!, region);

    private static Refutation? First(IEnumerable<Reading> readings, Func<Reading, Refutation?> judge) =>
        readings.Select(judge).FirstOrDefault(refutation => refutation is not null);

    private Refutation? Confirm(Reading reading)
    {
        const double clearly = 1e-6;
        if (!reading.SeemsToFail || _falseAlarms >= MaxFalseAlarms)
            return null;
        var simple = _walk.Simplified(reading, other => other.SeemsToFail && other.Failure >= Math.Min(reading.Failure / 2, clearly));
        var refutation = Examine(simple) ?? Examine(reading);
        _falseAlarms += refutation is null ? 1 : 0;
        return refutation;
    }

    private Refutation? Examine(Reading reading, bool closely = false)
    {
        var point = _walk.Exact(reading);
        var isNew = _examined.Add(string.Join(' ', point));
        if (IsDisputed || (!isNew && !closely))
            return null;
        var (finding, valueOf) = Work.Try(ExaminingBudget, () => Examiner.Examine(point, closely), default);
        if (finding is Observation.Holds or Observation.SeemsToHold && isNew)
            (Agreements, Witness, _witness) = (Agreements + 1, Witness ?? _walk.Named(reading), _witness ?? point);
        HasValue |= finding == Observation.Holds;
        IsInDoubt |= finding == Observation.SeemsToFail;
        if (finding != Observation.Fails || _unconfirmed >= MaxUnconfirmed)
            return null;
        (reading, valueOf) = Shortened(reading, valueOf, closely);
        if (IsConfirmed(reading))
            return Describe(reading, _walk.Exact(reading), valueOf);
        _unconfirmed++;
        return null;
    }

    /// <summary>The failing point with each coordinate rounded to as few digits as still fail.</summary>
    private (Reading Reading, Func<Expr, Ball> ValueOf) Shortened(Reading reading, Func<Expr, Ball> valueOf, bool closely)
    {
        const int fewEnough = 3;
        Work.Try(ShorteningBudget, () => Enumerable.Range(0, reading.Point.Length).Count(Shortens), 0);
        return (reading, valueOf);

        // A number that the search has chosen with three digits is as near to the paper's as it could get.
        bool Shortens(int i)
        {
            var (start, value) = (_walk.Start.Point[i], reading.Point[i]);
            if (value == start || Decimals.Round(value, fewEnough) == value || slice.Free[i].IsInteger)
                return false;
            var shorter = Enumerable
                .Range(1, Decimals.MaxDigits)
                .Select(digits => Decimals.Round(value, digits))
                .TakeWhile(own => own != value);
            foreach (
                var trial in shorter
                    .Prepend(start)
                    .Distinct()
                    .Select(own => _walk.At([.. reading.Point[..i], own, .. reading.Point[(i + 1)..]]))
            )
            {
                if (trial.IsAdmissible && Examiner.Examine(_walk.Exact(trial), closely) is (Observation.Fails, var values))
                {
                    (reading, valueOf) = (trial, values);
                    return true;
                }
            }

            return false;
        }
    }

    private bool IsConfirmed(Reading reading) =>
        goal.Confirms?.Invoke(value => Examiner.Settled(slice.Apply(value), _walk.Exact(reading))) != false;

    private Refutation? Describe(Reading reading, Rational[] point, Func<Expr, Ball> valueOf)
    {
        var result = new ClaimResult(Verdict.Refuted, goal.Meaning ?? "by a counterexample, confirmed in high precision")
        {
            Counterexample = [.. slice.Variables.Where(IsShown).Select(variable => CoordinateOf(variable, point, valueOf))],
        };
        var links = _walk.Goal.Links;
        var index = Enumerable.Range(0, links.Count).OrderBy(i => Gap(links[i]).Sign is null).FirstOrDefault(i => Breaks(links[i]), -1);
        var (left, right, gap) =
            index < 0
                ? (Ball.Unknown, Ball.Unknown, Ball.Unknown)
                : (valueOf(links[index].Left), valueOf(links[index].Right), Gap(links[index]));
        var shared =
            gap.IsFinite && gap.Sign is not (null or 0) ? (Math.Max(left.SizeBits, right.SizeBits) - gap.SizeBits) * Math.Log10(2) : 0;
        IsDisputed = goal.Statement is { } stated && shared <= stated.Digits && new SecondOpinion(stated, slice).Rejects(point, index, gap);
        if (IsDisputed || index < 0)
            return IsDisputed ? null : new(result, null, _walk, reading);

        var digits = (int)Math.Clamp(shared + 4, Digits, MaxDigits);
        return new(result with { Left = Text(left, digits), Right = Text(right, digits) }, goal.Links[index], _walk, reading);

        Ball Gap(Link link) =>
            link.Left.IsInfinite || link.Right.IsInfinite ? valueOf(link.Left) - valueOf(link.Right) : valueOf(link.Left - link.Right);
        bool Breaks(Link link) => !link.Signs.HasFlag(((Rational)(Gap(link).Sign ?? 0)).ToSign());
    }

    // The enclosure of an integral may have fewer digits than are asked for.
    private static string Text(Ball value, int digits) =>
        value is { IsFinite: true, Sign: null } ? "0"
        : !value.IsFinite || value.IsExact ? BallText.Format(value, digits)
        : BallText.Format(value, (int)Math.Clamp((value.SizeBits - value.Radius.SizeBits) * Math.Log10(2), 1, digits));

    // A random variable that the claim only averages has no value to show.
    private bool IsShown(Variable variable) =>
        variable.Role != Role.Random || goal.Region.Conditions.Concat(goal.Sides).Any(value => value.DependsOn(variable.Symbol));

    private Coordinate CoordinateOf(Variable variable, Rational[] point, Func<Expr, Ball> valueOf)
    {
        // A value that an equation fixes follows from the others, which are exact.
        const int digits = 7,
            longestExact = 40,
            longestSolved = 12;
        var value = slice.Apply(variable.Symbol);
        if (
            Examiner.Settled(value, point) is Number { Value: var exact }
            && TextPrinter.Print(exact) is var text
            && (value is Symbol || text.Length <= longestSolved)
        )
        {
            var shown = text.Length <= longestExact ? text : Text(Ball.FromRational(exact, Precisions.Usual), Decimals.MaxDigits + 2);
            return new(variable.Symbol.Name, exact.ToDouble(), shown, variable.Role == Role.Parameter && exact == variable.Start);
        }

        return new(variable.Symbol.Name, valueOf(value).ToDouble(), Text(valueOf(value), digits), false);
    }
}
