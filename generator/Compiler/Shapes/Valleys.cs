using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Why every local minimum of a cost is global.</summary>
internal enum ValleyKind
{
    /// <summary>The cost and the feasible set are convex.</summary>
    Convex,

    /// <summary>They are convex in the logarithms of the positive decisions.</summary>
    ConvexInLogarithms,

    /// <summary>The cost is a convex function over a positive linear one, on a convex set.</summary>
    Ratio,

    /// <summary>There is one decision, on an interval, and the slope can change sign only from minus to plus.</summary>
    OneTurn,
}

/// <summary>That a regime has one valley, for the parameters that meet a condition.</summary>
internal sealed record Valley(ValleyKind Kind, Expr Condition);

/// <summary>
/// Proves that a regime has one valley: wherever the optimality conditions hold in it, the cost is the least of the regime. That stays true
/// when decisions are held, ranges are narrowed or constraints are dropped. Whole decisions count as continuous.
/// </summary>
internal sealed class Valleys
{
    // Steps of algebra. A lot-size formula takes a few hundred, and a model that is proved for 30 price breaks about 20,000.
    private const long ModelWork = 60_000,
        AttemptWork = 8_000;

    // A limit such as B <= Q has few terms, and each is tried as a divisor.
    private const int MostDivisors = 4;

    private readonly IReadOnlyList<Symbol> _decisions;
    private readonly RangeSigns _signs;
    private readonly Curvatures _linear,
        _logarithmic;
    private readonly SlopeSigns _slopes;
    private readonly bool _hasLogarithms;

    private Valleys(IReadOnlyList<Decision> decisions, IEnumerable<Expr> known)
    {
        _decisions = [.. decisions.Select(own => own.Symbol)];
        _signs = new(decisions, known);
        var positive = _decisions.Where(x => _signs.Positive(x).Condition == Truth.True).ToList();
        (_linear, _logarithmic, _hasLogarithms) = (new(_signs, []), new(_signs, positive), positive.Count > 0);
        _slopes = new(_signs, _decisions);
    }

    /// <summary>For each regime, the proofs that were found. Any one whose condition holds is enough.</summary>
    /// <param name="model">The model.</param>
    /// <param name="regimes">Its regimes.</param>
    /// <param name="decisions">Its decisions, with the ranges that are searched.</param>
    public static IReadOnlyList<IReadOnlyList<Valley>> Of(Model model, RegimeSet regimes, IReadOnlyList<Decision> decisions)
    {
        var found = regimes.All.Select(_ => new List<Valley>()).ToList();
        return Work.Try(ModelWork, Prove, found);

        List<List<Valley>> Prove()
        {
            var prover = new Valleys(decisions, model.Known);
            for (var regime = 0; regime < found.Count; regime++)
            {
                var rows = regimes.RowsIn(regime);
                var limits = rows.Skip(1)
                    .Zip(model.Constraints.Select(own => own.Signs).Concat(regimes.All[regime]), (row, signs) => (Row: row, Signs: signs))
                    .Where(limit => limit.Signs != Sign.Any && prover._signs.Terms.Varies(limit.Row));
                found[regime].AddRange(prover.Prove(model.Objective.Maximize ? -rows[0] : rows[0], [.. limits]));
            }

            return found;
        }
    }

    private static When Try(Func<When> attempt) => Work.Try(AttemptWork, attempt, false);

    private IEnumerable<Valley> Prove(Expr cost, List<(Expr Row, Sign Signs)> limits)
    {
        var smooth = Try(() => _signs.Smooth(cost) && When.All(limits, limit => _signs.Smooth(limit.Row)));
        (ValleyKind Kind, Func<When> Attempt)[] attempts =
        [
            (ValleyKind.Convex, () => Convex(cost) && ConvexSet(_linear)),
            (ValleyKind.ConvexInLogarithms, () => _hasLogarithms && _logarithmic.Convex(cost) && ConvexSet(_logarithmic)),
            (ValleyKind.Ratio, () => When.Any(Denominators(cost), IsRatioOver) && ConvexSet(_linear)),
            (ValleyKind.OneTurn, () => _decisions.Count == 1 && _slopes.TurnsOnce(cost) && ConvexSet(_linear)),
        ];
        List<Expr> tried = [Truth.False];
        foreach (var (kind, attempt) in attempts)
        {
            // A condition that asks for all that an earlier one does adds nothing.
            var condition = (smooth && Try(attempt)).Condition;
            if (!tried.Exists(earlier => Junction.Conjuncts(earlier).All(Junction.Conjuncts(condition).Contains)))
                yield return new(kind, condition);
            if (condition == smooth.Condition)
                yield break;
            tried.Add(condition);
        }

        When ConvexSet(Curvatures coordinates) => When.All(limits, limit => KeepsConvex(limit.Row, limit.Signs, coordinates));

        When IsRatioOver(Expr divisor) =>
            _signs.Positive(divisor) && Convex(Sum.Of(_signs.Terms.Of(cost).Select(term => term.Coefficient * (term.Factors * divisor))));
    }

    private When Convex(Expr value) => _linear.Convex(value) || Try(() => _slopes.Convex(value));

    private IEnumerable<Expr> Denominators(Expr cost) =>
        _signs
            .Terms.Of(cost)
            .SelectMany(term => Product.FactorsOf(term.Factors).Select(Power.Split))
            .Where(power => power.Exponent == -Expr.One && _signs.IsAffine(power.Base))
            .Select(power => power.Base)
            .Distinct();

    // A limit on one decision that leaves it an interval is convex in any coordinates.
    private When KeepsConvex(Expr row, Sign signs, Curvatures coordinates) =>
        _decisions.Count(row.DependsOn) > 1
            ? KeepsConvexIn(row, signs, coordinates)
            : KeepsConvexIn(row, signs, _linear) || KeepsConvexIn(row, signs, _logarithmic) || Try(() => _slopes.Monotone(row));

    // Dividing by a positive term changes no sign: Q - B >= 0 is 1 - B/Q >= 0, which is concave in the logarithms.
    private When KeepsConvexIn(Expr row, Sign signs, Curvatures coordinates)
    {
        var divisors = _signs.Terms.Of(row).Select(term => term.Factors).Take(MostDivisors).Prepend(1).Distinct();
        return When.Any(divisors, divisor => _signs.Positive(divisor) && Bends(_signs.Terms.Expanded(row / divisor)));

        When Bends(Expr scaled) =>
            (signs.HasFlag(Sign.Negative) || coordinates.Concave(scaled)) && (signs.HasFlag(Sign.Positive) || coordinates.Convex(scaled));
    }
}
