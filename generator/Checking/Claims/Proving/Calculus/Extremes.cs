using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Proves a sign by finding where the value is least along one variable, and proving it there.</summary>
/// <param name="prover">It proves the simpler claims that result.</param>
/// <param name="region">A region in which the value has no choices left.</param>
/// <param name="samples">Points of it.</param>
/// <param name="wanted">Positive, not negative, or zero.</param>
internal sealed class Extremes(Prover prover, Region region, Samples samples, Sign wanted)
{
    private const int MostVariables = 5;

    private bool IsStrict => wanted == Sign.Positive;

    /// <summary>The signs that the slope may have on the way up from the least point.</summary>
    private Sign Rising => wanted == Sign.Zero ? Sign.Zero : Sign.NonNegative;

    public bool Show(Expr value)
    {
        // A variable in which the value is a polynomial is within the reach of algebra, so the others come first.
        var lines = region
            .Free.Where(variable => value.DependsOn(variable.Symbol))
            .OrderBy(variable => variable.Role == Role.Parameter)
            .ThenBy(variable => LoopsLeft(() => value.Derivative(variable.Symbol)))
            .ThenBy(variable => Terms.Polynomial(value, variable.Symbol)?.Count <= 2)
            .Take(MostVariables)
            .Select(variable => new Lazy<Line>(() => new(prover, region, variable.Symbol)))
            .ToList();
        return lines.Exists(line => prover.Tries(() => FromOnePoint(line.Value, value)))
            || lines.Take(2).Any(line => prover.Tries(() => ByPlaceOfTurn(line.Value, value)))
            || (wanted != Sign.Zero && lines.Take(2).Any(line => prover.Tries(() => AtEndsAndTurns(line.Value, value))));
    }

    private bool FromOnePoint(Line line, Expr value) =>
        prover
            .FormsOf(region, value, line.X)
            .Where(form =>
                form.DependsOn(line.X)
                && !form.Nodes(node => node.DependsOn(line.X)).Any(node => node is Loop { Kind: not LoopKind.Integral })
            )
            .Any(form =>
                form.Derivative(line.X) is var slope
                && (
                    InTurn(Anchors(line, form, slope).Distinct(), form, line.X)
                        .Any(anchor => prover.Tries(() => FromPoint(line, form, slope, anchor)))
                    || (
                        (wanted != Sign.Zero || form.Nodes().Any(node => node is Loop loop && loop.IsEndless))
                        && line.Ends.Where(end => end.IsOpen)
                            .Concat([End.Infinite(true), End.Infinite(false)])
                            .Any(end => prover.Tries(() => FromLimit(line, form, slope, end)))
                    )
                )
            );

    // An identity is soonest shown along the variable, and from the point, that leave the fewest integrals.
    private int LoopsLeft(Func<Expr> rest) => wanted == Sign.Zero ? rest().Nodes().Count(node => node is Loop) : 0;

    private IEnumerable<Expr> InTurn(IEnumerable<Expr> anchors, Expr value, Symbol x) =>
        wanted == Sign.Zero ? anchors.OrderBy(anchor => LoopsLeft(() => value.Substitute(x, anchor))) : anchors;

    /// <summary>Points at which the value may be least. They are guesses, and each is put to the proof.</summary>
    private IEnumerable<Expr> Anchors(Line line, Expr value, Expr slope)
    {
        var x = line.X;
        var named = prover
            .Hints.Where(hint => hint.Key == x)
            .Select(hint => region.Apply(hint.Value))
            .Concat(value.Nodes().OfType<Loop>().Where(loop => loop.Kind == LoopKind.Root && loop.Symbols.All(value.DependsOn)))
            .Concat(value.Symbols.OrderBy(symbol => symbol.Hash))
            .Concat([0, 1])
            .Where(point => !point.DependsOn(x) && samples.SignsOf(slope).HasFlag(Sign.NonZero) && IsLevel(point));
        foreach (var point in named.Concat(line.Ends.Select(end => end.At)))
            yield return point;
        foreach (var point in wanted == Sign.Zero ? [0] : prover.ZerosOf(region, slope, x) ?? [])
            yield return point;

        bool IsLevel(Expr point) => slope.Substitute(x, point) is { IsUndefined: false } there && samples.SignsOf(there).Within(Sign.Zero);
    }

    /// <summary>The value does not fall on the way from a point, to either side.</summary>
    private bool FromPoint(Line line, Expr value, Expr slope, Expr anchor)
    {
        var (x, least) = (line.X, value.Substitute(line.X, anchor));
        if (
            least.IsUndefined
            || !samples.SignsOf((x - anchor) * slope).Within(Rising)
            || !samples.SignsOf(least).Within(Rising)
            || !prover.HasValue(region, anchor, beside: value)
        )
            return false;

        // The way keeps to the bounds that the point meets too.
        var ends = line
            .Ends.SelectMany(end =>
                new[] { end, end with { IsOpen = false } }.Where(own => prover.Holds(region, own.Admits(anchor))).Take(1)
            )
            .ToList();
        var sides = new[] { new End(anchor, true, false), new End(anchor, false, false) }
            .Where(side => !prover.Holds(region, Comparison.Of(x, Sign.Any & ~side.Inward, anchor)))
            .ToList();
        if (!sides.TrueForAll(side => IsRegular(line, value, [.. ends, side])))
            return false;

        prover.Outline.Note(() => Step(x, anchor, sides.Count));
        if (
            samples.SignsOf(least).Within(wanted)
            && (!IsStrict || samples.SignsOf(least) == Sign.Positive)
            && prover.Shows(region, Comparison.Of(least, wanted))
        )
            return sides.TrueForAll(side => Climbs(line, slope, ends, side, Rising));
        return IsStrict
            && prover.Holds(region, Comparison.Of(x, Sign.NonZero, anchor))
            && prover.Shows(region, Comparison.Of(least, Sign.NonNegative))
            && sides.TrueForAll(side => Climbs(line, slope, ends, side, Sign.Positive));
    }

    private string Step(Symbol x, Expr anchor, int sides) =>
        (
            wanted == Sign.Zero ? $"the difference has no slope in {x.Name}, so it is enough to take "
            : sides == 2 ? $"the slope in {x.Name} changes sign once, so the difference is least at "
            : $"the difference is monotone in {x.Name}, so it is least at "
        ) + $"{x.Name} = {Outline.Show(anchor, "that point")}";

    /// <summary>The value does not fall on the way from an end at which it may have only a limit.</summary>
    private bool FromLimit(Line line, Expr value, Expr slope, End end)
    {
        if (!samples.SignsOf(end.IsLower ? slope : -slope).Within(Rising))
            return false;
        List<End> opposite = [.. line.Ends.Where(other => other.IsLower != end.IsLower)];
        return IsRegular(line, value, [.. opposite, end])
            && prover.LimitSign(line, WithoutTails(value, line.X, end), end) is { } limit
            && prover.Outline.Note(() =>
                wanted == Sign.Zero
                    ? $"the difference has no slope in {line.X.Name}, so it is its limit at {Outline.Show(end.At, "the end")}"
                    : $"the difference is monotone in {line.X.Name}, so its limit at {Outline.Show(end.At, "the end")} bounds it"
            )
            && prover.Shows(region, Comparison.Of(limit, Rising))
            && Climbs(
                line,
                slope,
                opposite,
                end,
                IsStrict && !prover.Holds(region, Comparison.Of(limit, Sign.Positive)) ? Sign.Positive : Rising
            );
    }

    /// <summary>A value with the same limit. The tail of an integral that has a value tends to zero.</summary>
    private static Expr WithoutTails(Expr value, Symbol x, End end)
    {
        return end.At.IsInfinite ? Sum.Of(Sum.TermsOf(value).Where(term => !IsTail(term))) : value;

        bool IsTail(Expr term) =>
            Product.FactorsOf(term).Where(factor => factor.DependsOn(x)).ToList() is [Loop { Kind: LoopKind.Integral } tail]
            && !tail.Body.DependsOn(x)
            && ((tail.From, tail.To) == (x, end.At) || (tail.From, tail.To) == (end.At, x));
    }

    /// <summary>The turning point may lie beyond a bound, which is then the least point.</summary>
    private bool ByPlaceOfTurn(Line line, Expr value)
    {
        if (wanted == Sign.Zero || prover.ZerosOf(region, value.Derivative(line.X), line.X) is not { } turns)
            return false;
        var gap = turns
            .SelectMany(turn => line.Ends.Select(end => turn - end.At))
            .FirstOrDefault(own => samples.SignsOf(own).HasFlag(Sign.NonZero) && prover.HasValue(region, own));
        return gap is not null
            && prover.Outline.Note($"the turning point in {line.X.Name} lies inside its range or beyond it")
            && Cases.BySign(region, gap, Sign.NonNegative).All(part => prover.Shows(part.Region, Comparison.Of(value, wanted)));
    }

    /// <summary>A smooth value that is not negative towards either end can be least only where its slope is zero.</summary>
    private bool AtEndsAndTurns(Line line, Expr value)
    {
        var x = line.X;
        if (value.Nodes(node => node.DependsOn(x)).Any(node => node is Loop { Kind: not LoopKind.Integral }))
            return false;
        List<End> ends = [line.Side(isLower: true)[^1], line.Side(isLower: false)[^1]];
        return IsRegular(line, value, ends)
            && ends.TrueForAll(end =>
                (end.IsOpen ? prover.LimitSign(line, value, end) : value.Substitute(x, end.At)) is { IsUndefined: false } there
                && prover.Outline.Aside(() => prover.Shows(region, Comparison.Of(there, end.IsOpen ? Sign.NonNegative : wanted)))
            )
            && prover.Outline.Note($"it holds at both ends of the range of {x.Name}, so only points of zero slope are left")
            && prover.Shows(line.Inside(ends).With(Comparison.Of(value.Derivative(x), Sign.Zero)), Comparison.Of(value, wanted));
    }

    private bool IsRegular(Line line, Expr value, List<End> ends) =>
        prover.IsSmooth(line.Inside(ends), value, line.X) && prover.IsContinuous(line.Within(ends), value, line.X);

    private bool Climbs(Line line, Expr slope, List<End> ends, End from, Sign signs) =>
        prover.Outline.Aside(() => prover.Shows(line.Inside([.. ends, from]), Comparison.Of(from.IsLower ? slope : -slope, signs)));
}
