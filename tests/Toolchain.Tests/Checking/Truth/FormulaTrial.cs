using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests.Checking;

internal enum Outcome
{
    SameValue,
    BothWithout,
    SameSlope,
    SoundVerdict,

    /// <summary>The model has an error, as for a limit that cannot be taken.</summary>
    Refused,

    /// <summary>The reference evaluator cannot tell.</summary>
    Unknown,

    /// <summary>The algebra gives no value where it says that it does not know one, or at a removable singularity.</summary>
    Gap,

    /// <summary>The derived formula gives no value on a thin set where there is one, as 0*(1/0) does.</summary>
    Lost,

    /// <summary>The derived formula has no value either, but in doubles an infinity such as ln(0) vanishes in a later step.</summary>
    Absorbed,

    /// <summary>The derived formula is right, but the point is on an edge that rounding can cross.</summary>
    IllConditioned,

    NoVerdict,
    Wrong,
}

/// <summary>Holds what the toolchain makes of one random formula against the reference evaluator.</summary>
internal sealed class FormulaTrial(int seed)
{
    private const int Points = 3;
    private const int PointsForVerdicts = 24;

    // Off every tie, where a program's gradient is only that of one branch.
    private const double OffTies = 0.0166015625;

    private static readonly string[] Claims =
    [
        "f >= 0",
        "f <= a + x^2",
        "diff(f, x) >= 0",
        "f != 0",
        "f = subs(f, x = 1)",
        "convex(f, x)",
        "concave(f, x)",
    ];

    private readonly Random _random = new(seed);
    private readonly StatedModel _stated = new(RandomFormulas.Text(seed));
    private readonly List<(Outcome, string)> _outcomes = [];

    public List<(Outcome Outcome, string Detail)> Run(bool withVerdict)
    {
        if (ModelBinder.Bind(_stated.Declarations, new()) is not { } model)
            return [(Outcome.Refused, "")];
        var compiled = new CompiledModel(model);
        for (var i = 0; i < Points; i++)
        {
            var point = RandomFormulas.Point(_random);
            if (CheckValue(compiled, point) == Outcome.SameValue && i == 0)
                CheckSlope(compiled, [.. point[..^1], point[^1] + OffTies]);
        }

        if (withVerdict)
            CheckVerdict(Claims[_random.Next(Claims.Length)]);
        return _outcomes;
    }

    private Outcome CheckValue(CompiledModel compiled, double[] point)
    {
        var (expected, tookLimit) = _stated.At("f", point);
        if (!expected.IsFinite && !expected.IsUndefined)
            return Note(Outcome.Unknown);

        // A law that lacks what it needs is ruled out by an assumption or a constraint, and not by the value.
        var isRuledOut = compiled.Assumptions.Evaluate(point).Contains(0) || compiled.Feasible.Evaluate(point)[0] == 0;
        var actual = isRuledOut ? double.NaN : compiled.Value.Evaluate(point)[0];
        return Note(
            expected.IsUndefined && !double.IsFinite(actual) ? Outcome.BothWithout
                : expected.IsFinite && (StatedModel.Matches(expected, actual) || !double.IsFinite(expected.Ball.ToDouble()))
                    ? Outcome.SameValue
                : !double.IsFinite(actual) && (tookLimit || IsInGap(compiled.Model, point)) ? Outcome.Gap
                : !double.IsFinite(actual) && IsThinLoss(compiled, point) ? Outcome.Lost
                : (expected.IsUndefined || tookLimit) && MeetsInfinity(compiled, point) ? Outcome.Absorbed
                : IsRoundedAway(compiled, point, expected) ? Outcome.IllConditioned
                : Outcome.Wrong,
            $"f is {expected}, not {actual:R}",
            point
        );
    }

    private void CheckSlope(CompiledModel compiled, double[] point)
    {
        var (expected, tookLimit) = _stated.At("diff(f, x)", point);
        var jet = compiled.Gradient.Evaluate(point);
        Note(
            !expected.IsFinite || !double.IsFinite(expected.Ball.ToDouble()) ? Outcome.Unknown
                : StatedModel.Matches(expected, jet[1]) ? Outcome.SameSlope
                : !double.IsFinite(jet[1]) ? Outcome.Gap
                : Outcome.Wrong,
            $"the slope is {expected}{(tookLimit ? " in the limit" : "")}, not {jet[1]:R}",
            point
        );
    }

    private void CheckVerdict(string claim)
    {
        var syntax = (ClaimSyntax)Parser.ParseFile(new("claim.epq", $"check M\nclaim \"it\": {claim}"), new()).Checks[0].Items[0];
        var result = new ClaimChecker(_stated.Declarations).Check(syntax.Assertion, syntax.Clauses, new());
        var condition =
            claim.Contains("ave(", StringComparison.Ordinal) ? "2*f >= subs(f, x = x - 0.25) + subs(f, x = x + 0.25)"
            : claim.Contains("vex(", StringComparison.Ordinal) ? "2*f <= subs(f, x = x - 0.25) + subs(f, x = x + 0.25)"
            : claim;

        // A counterexample has had a second opinion already, and a dispute shows in the reason.
        var points = Enumerable
            .Range(0, result.Verdict == Verdict.Proved ? PointsForVerdicts : 0)
            .Select(_ => RandomFormulas.Point(_random));
        var opinions = points.Select(point => (Point: point, Reference: _stated.At(condition, point))).ToList();
        var failure = opinions.Find(opinion => opinion.Reference is ({ Truth: false }, false)).Point;
        if (opinions.Exists(opinion => opinion.Reference.Value is { Truth: null, IsUndefined: false }))
            Note(Outcome.Unknown);
        Note(
            failure is not null || result.Reason.Contains("at fault", StringComparison.Ordinal) ? Outcome.Wrong
                : result.Verdict is Verdict.Proved or Verdict.Refuted ? Outcome.SoundVerdict
                : Outcome.NoVerdict,
            $"{claim} is {result.Verdict}: {result.Reason}",
            failure
        );
    }

    private bool IsThinLoss(CompiledModel compiled, double[] point)
    {
        double[] near = [.. point.Select((x, i) => x + Math.Sqrt(i + 2) * OffTies)];
        return double.IsFinite(compiled.Value.Evaluate(near)[0]) || !_stated.At("f", near).Value.IsFinite;
    }

    private static bool MeetsInfinity(CompiledModel compiled, double[] point)
    {
        var parts = compiled
            .Model.Objective.Value.Nodes()
            .Where(part => !part.IsCondition && !part.IsInfinite && part.Symbols.All(compiled.Inputs.Contains));
        return Lowering.Plain(compiled.Inputs, [.. parts]).Evaluate(point).Any(double.IsInfinity);
    }

    private bool IsInGap(Model model, double[] point)
    {
        var binder = new Binder(_stated.Declarations, new(model.Known), new());
        binder.Number(_stated.Declarations.Objective!.Name);
        return Evaluator.At(binder.Gap, RandomFormulas.Names.Select(Symbol.Of).Zip(point).ToDictionary()) != 0;
    }

    /// <summary>Whether rounding can cross an edge at the point, and the derived formula is right there in exact arithmetic.</summary>
    private static bool IsRoundedAway(CompiledModel compiled, double[] point, Real expected)
    {
        var inputs = compiled.Inputs.Zip(point).ToDictionary(own => own.First, own => (Expr)Rational.FromDouble(own.Second));
        var exact = Work.Try(
            Limits.ModelWork,
            () => new Evaluator([], [compiled.Objective.Substitute(inputs)]).Run([], Real.Bits)[0],
            Ball.Unknown
        );
        var box = new Evaluator(compiled.Inputs, [compiled.Objective]).Run([.. point.Select(x => new Interval(x, x))])[0];
        var isSharp = box.IsUndefined || (box.IsContinuous && box.Width <= 1e-7 * Math.Max(1, box.Magnitude));
        return !isSharp
            && compiled.Objective.LoopDepth == 0
            && (expected.IsUndefined ? !exact.IsFinite : !exact.IsUndefined && !expected.DiffersFrom(exact));
    }

    private Outcome Note(Outcome outcome, FormattableString? detail = null, double[]? point = null)
    {
        var place = point is null
            ? ""
            : $" at {string.Join(", ", RandomFormulas.Names.Zip(point, (name, x) => FormattableString.Invariant($"{name} = {x}")))}";
        _outcomes.Add(
            (outcome, outcome == Outcome.Wrong ? $"{FormattableString.Invariant(detail!)}{place} in\n{RandomFormulas.Text(seed)}" : "")
        );
        return outcome;
    }
}
