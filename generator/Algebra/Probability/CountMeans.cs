namespace ImperfectEpq.Algebra;

/// <summary>
/// Means over a count. The counts are parted where a condition in the formula turns. Each part then has a closed form, or is a finite
/// sum, or is an endless sum whose terms are shown to fall at least geometrically.
/// </summary>
internal sealed class CountMeans(CountLaw law, Symbol k)
{
    public Expr Of(Expr value, Facts facts)
    {
        // Terms with different kinks are summed apart, so n of them cost n splits and not 2^n.
        var groups = Terms
            .Of(value, k)
            .All.GroupBy(term => Kinks.First(term.Basis, k)?.Value, term => term.Basis * term.Coefficient)
            .ToList();
        var parts = groups.Count > 1 ? groups.ConvertAll(Sum.Of) : [value];
        return Sum.Of(parts.Select(part => Over(new(part, 0, law.Support.Upper, []), facts)));
    }

    private Facts Inside(Part part, Facts facts) =>
        facts.With([new Bounds(part.First, false, part.Last, false).Contains(k), .. part.Known]).WithWhole(k);

    private Expr Over(Part part, Facts facts)
    {
        if (part.Body.IsZero || part.Body.IsUndefined)
            return part.Body;
        var edges = Junction.Conjuncts(new Domain(Inside(part, facts)).Of(part.Body));
        var tests = edges.Concat(part.Body.Nodes(node => node is not Loop && node.DependsOn(k))).OfType<Comparison>();
        foreach (var test in tests.Where(test => test.Signs != Sign.Any && !part.Known.Any(known => known.Operands.Contains(test.Value))))
        {
            if (Terms.Linear(test.Value, k) is var (level, slope))
                return ByDirection(part, test.Value, level, slope, facts);
        }

        return part.Last.IsInfinite ? Tail((EndlessCountLaw)law, part, facts) : Head(part, facts);
    }

    private Expr ByDirection(Part part, Expr test, Expr level, Expr slope, Facts facts)
    {
        return BySign(
            slope,
            facts,
            (sign, there) => sign == Sign.Zero ? BySign(level, there, Throughout) : Parted(part, test, -level / slope, sign, there)
        );

        Expr Throughout(Sign sign, Facts there) => Over(Given(part, test, sign, there), there);

        static Expr BySign(Expr value, Facts facts, Func<Sign, Facts, Expr> then) =>
            facts.Branch(
                Comparison.Of(value, Sign.Positive),
                above => then(Sign.Positive, above),
                rest => rest.Branch(Comparison.Of(value, Sign.Negative), below => then(Sign.Negative, below), zero => then(Sign.Zero, zero))
            );
    }

    private static Part Given(Part part, Expr test, Sign signs, Facts facts) =>
        part with
        {
            Body = new Domain(facts).Given(part.Body, test, signs),
            Known = [.. part.Known, Comparison.Of(test, signs)],
        };

    /// <summary>The sum of the parts before, at and after the zero of a test that takes the given sign after it.</summary>
    private Expr Parted(Part part, Expr test, Expr turn, Sign later, Facts facts)
    {
        var (before, on, after) = (
            Given(part, test, later.Mirrored(), facts),
            Given(part, test, Sign.Zero, facts),
            Given(part, test, later, facts)
        );
        var (floor, ceiling) = facts.IsWhole(turn) ? (turn, turn) : (Call.Floor(turn), Call.Ceiling(turn));
        if (Joins(before))
            return Within(Closed(before, later.Mirrored()), null, floor, facts) + Within(after, floor + 1, null, facts);
        var head = Within(before, null, ceiling - 1, facts);
        return Joins(after)
            ? head + Within(Closed(after, later), ceiling, null, facts)
            : head
                + facts.Branch(Comparison.Of(floor, Sign.Zero, ceiling), there => Within(on, floor, floor, there), _ => 0)
                + Within(after, floor + 1, null, facts);

        // Whether a side's formula also holds on the turn, as it does for min, max and abs.
        bool Joins(Part side) =>
            side.Body == on.Body
            || (!(side.Body - on.Body).IsUndefined && new ZeroTest(facts).IsZero((side.Body - on.Body).Substitute(k, turn)));

        Part Closed(Part side, Sign sign) => side with { Known = [.. part.Known, Comparison.Of(test, sign | Sign.Zero)] };
    }

    /// <summary>The sum over those counts of a part that lie between two more ends, if there are any.</summary>
    private Expr Within(Part part, Expr? first, Expr? last, Facts facts) =>
        part.Body.IsZero ? 0
        : first is not null
            ? facts.Branch(
                Comparison.Of(first - 1, Sign.NonNegative, part.First),
                there => Within(part with { First = first }, null, last, there),
                there => Within(part, null, last, there)
            )
        : last is not null
            ? facts.Branch(
                Comparison.Of(last, Sign.Negative, part.Last),
                there => Within(part with { Last = last }, null, null, there),
                there => Within(part, null, null, there)
            )
        : facts.Branch(Comparison.Of(part.Last, Sign.NonNegative, part.First), there => Over(part, there), _ => 0);

    private Expr Head(Part part, Facts facts)
    {
        if (part.First == part.Last)
            return new Domain(facts).Restrict(
                part.Body.Substitute(k, part.First) * law.Mass(part.First, part.Last),
                new Domain(facts).Of(part.Body).Substitute(k, part.First)
            );
        var closed = CountTerm
            .Of(part.Body, k)
            .ConvertAll(term =>
                part.First.IsZero && term.Degree is { } degree && UpTo(degree, term.Ratio) is { } sum ? term.Coefficient * sum : null
            );
        return closed.Contains(null) || !IsTotal(part, facts)
            ? Summation.Of(part.Body * law.Mass(k, part.Last), k, part.First, part.Last, facts)
            : Sum.Of(closed.OfType<Expr>());

        Expr? UpTo(int degree, Expr ratio) =>
            part.Last == law.Support.Upper ? law.Moment(degree, ratio).Result
            : facts.SignOf(ratio).Within(Sign.NonNegative) ? law.UpTo(part.Last, degree, ratio)
            : null;
    }

    private Expr Tail(EndlessCountLaw endless, Part part, Facts facts)
    {
        var terms = CountTerm.Of(part.Body, k);
        if (terms.TrueForAll(term => term.Degree is not null) && IsTotal(part, facts))
            return Sum.Of(terms.Select(term => Integration.Scaled(term.Coefficient, law.Converges(term.Ratio), Closed(term), facts)));

        var growth = new SlowGrowth(k, Inside(part, facts));
        if (!terms.TrueForAll(term => growth.IsBounded(term.Others)))
            throw new CalculusException(CalculusFault.UnboundedTail, "the formula may grow faster than any exponential of the count");

        // Terms may have poles that cancel, so those with one ratio share a sum.
        var sums = terms.GroupBy(term => term.Ratio, term => term.Coefficient * term.Others).ToList();
        return Sum.Of(
            from sum in sums
            let tilted = endless.Tilted(k, sum.Key)
            let body = sums.Count == 1 && sum.Key == Expr.One ? part.Body : Sum.Of(sum)
            let series = Loop.Of(LoopKind.Sum, body * tilted.Weight, k, part.First, Constant.Infinity)
            select Integration.Scaled(tilted.Factor, law.Converges(sum.Key), series, facts)
        );

        Expr Closed(CountTerm term) =>
            part.First.IsZero
                ? law.Moment(term.Degree!.Value, term.Ratio).Result
                : endless.Beyond(part.First - 1, term.Degree!.Value, term.Ratio);
    }

    private bool IsTotal(Part part, Facts facts) => !new Domain(Inside(part, facts)).Of(part.Body).DependsOn(k);

    /// <summary>A formula on the counts from the first to the last, and the signs that the tests which parted them have there.</summary>
    private sealed record Part(Expr Body, Expr First, Expr Last, IReadOnlyList<Expr> Known);
}
