using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Finds the parts of a loop's body whose zeros and extrema tell where it can have a peak, a dip, a step or a pole.</summary>
internal static class Features
{
    /// <summary>Each feature once, inner ones first.</summary>
    public static IEnumerable<(FeatureKind Kind, Expr Value)> Of(Loop loop, Facts facts)
    {
        var x = loop.Variable;
        var signs = (facts.SignOf(loop.From) | facts.SignOf(loop.To)) & Sign.NonZero;
        var inRange = facts.Without(x).With(signs is Sign.Positive or Sign.Negative ? Comparison.Of(x, signs) : Truth.True);
        return In(loop.Body, x)
            .Concat(loop.Kind == LoopKind.Integral ? [] : OfWaves(loop.Body, x))
            .Distinct()
            .Where(feature => feature.Kind == FeatureKind.Exponent || !IsFeatureless(feature.Value));

        // A base that is monotone and has no zero inside the range leaves the body's extremes at the ends, where they are seen.
        bool IsFeatureless(Expr @base) =>
            Terms.Linear(@base, x) is not null && loop.Operands.Skip(1).Any(end => !end.IsInfinite && @base.Substitute(x, end).IsZero)
            || (HasOneSign(@base) && HasOneSign(@base.Derivative(x)));

        bool HasOneSign(Expr value) => (inRange.SignOf(value) & Sign.NonZero) != Sign.NonZero;
    }

    /// <summary>The features of a body in a variable, wherever that may run.</summary>
    public static IEnumerable<(FeatureKind Kind, Expr Value)> In(Expr body, Symbol x)
    {
        var nodes = body.Nodes(node => node is not Loop && node.DependsOn(x));
        var loops = Loop.Outermost(body, x);
        return nodes
            .SelectMany(node => OfNode(node, x))
            .Concat(loops.SelectMany(loop => OfInnerLoop(loop, x).Concat(OfAllTerms(loop, x))))
            .Where(f => f.Value.DependsOn(x));
    }

    // Quadrature notices a wave, but a search for the first root or the lowest point can step over any number of its crests.
    private static IEnumerable<(FeatureKind Kind, Expr Value)> OfWaves(Expr body, Symbol x) =>
        from call in body.Nodes(node => node is not Loop && node.DependsOn(x)).OfType<Call>()
        where call.Rules is { Breaks: Breaks.None, Turns: not null } && call.Argument.DependsOn(x)
        from feature in Bases(call.Rules.Turns!(call.Site))
        select feature;

    // An inner integral or sum changes quickly where a feature of its body passes one of its ends. An inner root that passes one jumps
    // or ceases to exist.
    private static IEnumerable<(FeatureKind Kind, Expr Value)> OfInnerLoop(Loop loop, Symbol x) =>
        loop
            .Operands.Skip(1)
            .Where(end => !end.IsInfinite)
            .Select(end => loop.Body.Substitute(loop.Variable, end))
            .SelectMany(atEnd => loop.Kind == LoopKind.Root ? Bases(atEnd) : In(atEnd, x));

    // The harmonic sum of 1 + |exponent| over the terms of a sum has a dip wherever one of them has a peak or a step.
    private static IEnumerable<(FeatureKind Kind, Expr Value)> OfAllTerms(Loop loop, Symbol x) =>
        loop.Kind != LoopKind.Sum || loop.From.DependsOn(x) || loop.To.DependsOn(x)
            ? []
            : from feature in In(loop.Body, x)
              where feature.Kind == FeatureKind.Exponent && feature.Value.DependsOn(loop.Variable)
              select (FeatureKind.Base, 1 / loop.Over(1 / (1 + Choice.Abs(feature.Value))));

    private static IEnumerable<(FeatureKind Kind, Expr Value)> OfNode(Expr node, Symbol x) =>
        node switch
        {
            Call call => OfCall(call),
            Comparison comparison when !Safeguard.IsMarker(comparison) => Bases(comparison.Value),
            Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } => Logarithm([node], x),
            Power power => [.. Bases(power.Base), .. Logarithm([node], x)],
            Product => Logarithm(
                [.. node.Operands.Where(factor => factor is Power or Call { Function: Function.Exp } && factor.DependsOn(x))],
                x
            ),
            _ => [],
        };

    // A function changes quickly at the ends of its domain, and where its pace passes zero.
    private static IEnumerable<(FeatureKind Kind, Expr Value)> OfCall(Call call)
    {
        var (rules, domain) = (call.Rules, call.Rules.Domain);
        Expr[] edges = [.. new[] { domain.Lower, domain.Upper }.Where(end => !end.IsInfinite).Select(end => call.Argument - end)];
        Expr[] paces =
            rules.Pace is { } pace ? [pace(call.Site)]
            : domain.IsAll ? [.. call.Operands]
            : [];
        return edges
            .Concat(rules.Breaks != Breaks.None && rules.Turns is { } turns ? [turns(call.Site)] : [])
            .SelectMany(Bases)
            .Concat(paces.Select(own => (FeatureKind.Exponent, own)));
    }

    private static IEnumerable<(FeatureKind Kind, Expr Value)> Bases(Expr value) =>
        Product
            .FactorsOf(value)
            .Where(factor => factor is not Call { Function: Function.Exp })
            .Select(factor => (FeatureKind.Base, Power.Split(factor).Base));

    // High powers make a peak where no base or exponent has one, as in x^199*(1 - x)^3799. It is the peak of their logarithm.
    private static IEnumerable<(FeatureKind Kind, Expr Value)> Logarithm(IReadOnlyList<Expr> factors, Symbol x) =>
        !factors.Any(Extremes.IsHighPower) || (factors is [Power lone] && lone.Base == x && !lone.Exponent.DependsOn(x))
            ? []
            :
            [
                (
                    FeatureKind.Exponent,
                    Sum.Of(factors.Select(f => f is Power power ? power.Exponent * Call.Ln(power.Base.Pow(2)) / 2 : f.Operands[0]))
                ),
            ];
}
