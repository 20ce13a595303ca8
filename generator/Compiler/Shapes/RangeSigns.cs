using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Shows that a formula keeps a sign, or is smooth, throughout the ranges of the decisions. It relies on no constraint, so what it shows
/// still holds when one is relaxed.
/// </summary>
internal sealed class RangeSigns
{
    private readonly IReadOnlyList<Decision> _decisions;
    private readonly Facts _facts;
    private readonly Dictionary<(Expr, bool), When> _known = [];

    /// <param name="decisions">The decisions, with the ranges that are searched.</param>
    /// <param name="known">What is known. Only what it says of the parameters is used.</param>
    public RangeSigns(IReadOnlyList<Decision> decisions, IEnumerable<Expr> known)
    {
        _decisions = [.. decisions.Select(own => own with { Range = WithPlainEnds(own.Range) })];
        Terms = new(decisions.Select(own => own.Symbol));
        _facts = new([
            .. known.SelectMany(Junction.Conjuncts).Where(fact => !Terms.Varies(fact)),
            .. _decisions.Select(own => own.Range.Contains(own.Symbol)),
        ]);
    }

    public Summands Terms { get; }

    /// <summary>That a formula is above zero. Like the other signs, it speaks only of points where the formula has a value.</summary>
    public When Positive(Expr value) => Above(value, strictly: true);

    public When NonNegative(Expr value) => Above(value, strictly: false);

    public When KeepsClearOfZero(Expr value) => Positive(value) || Positive(-value);

    public bool IsAffine(Expr value) => Terms.Of(value).All(term => term.Factors is Symbol or Number);

    /// <summary>That a formula is continuous on the ranges, and analytic inside them, if its constants have values.</summary>
    public When Smooth(Expr value) => When.All(value.Nodes(Terms.Varies), SmoothStep);

    // An end that is infinite only for some parameters cannot be put into a formula. The whole line holds any range.
    private static Bounds WithPlainEnds(Bounds range) =>
        new[] { range.Lower, range.Upper }.Any(end => !end.IsInfinite && end.Nodes().Any(node => node.IsInfinite)) ? Bounds.All : range;

    private When SmoothStep(Expr node) =>
        node switch
        {
            Product => HasOneSteepFactor(node.Operands),
            Symbol or Sum or Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } => true,
            Power { Exponent: Number { Value.IsInteger: true } } power => KeepsClearOfZero(power.Base),

            // An affine base can reach zero only at the ends of the ranges, as in sqrt(r).
            Power power when !Terms.Varies(power.Exponent) && IsAffine(power.Base) => Positive(power.Base)
                || (NonNegative(power.Base) && Positive(power.Exponent)),
            Power power => Positive(power.Base),
            Call call => Holds(call.Rules.AnalyticWhere(call.Site)),
            Choice choice => !Terms.Varies(choice.Condition),
            _ => false,
        };

    // Where two roots are zero together there is no gradient: sqrt(x)*sqrt(y) is level along both axes, and rises between them.
    private When HasOneSteepFactor(IReadOnlyList<Expr> factors)
    {
        var rooted = factors.Where(factor => Roots(factor).Any()).ToList();
        return rooted.Count < 2
            || When.Any(rooted, one => When.All(rooted.Where(other => other != one).SelectMany(Roots), root => Positive(root.Base)));

        IEnumerable<Power> Roots(Expr factor) =>
            factor.Nodes(Terms.Varies).OfType<Power>().Where(power => power.Exponent is not Number { Value.IsInteger: true });
    }

    private When Holds(Expr condition) =>
        condition switch
        {
            Truth truth => truth.Value,
            Junction { IsAnd: true } => When.All(condition.Operands, Holds),
            Junction => When.Any(condition.Operands, Holds),
            Comparison { Signs: Sign.Positive or Sign.NonNegative } test => Above(test.Value, test.Signs == Sign.Positive),
            Comparison { Signs: Sign.Negative or Sign.NonPositive } test => Above(-test.Value, test.Signs == Sign.Negative),
            _ => false,
        };

    private When Above(Expr value, bool strictly) =>
        _known.TryGetValue((value, strictly), out var known) ? known : _known[(value, strictly)] = Show(value, strictly);

    private When Show(Expr value, bool strictly)
    {
        var (wanted, signs) = (strictly ? Sign.Positive : Sign.NonNegative, _facts.SignOf(value));
        if (signs.Within(wanted))
            return true;

        // What holds only when a coefficient is exactly zero is not worth a test.
        if (!signs.HasFlag(Sign.Positive) || value.IsUndefined)
            return false;
        if (!Terms.Varies(value))
            return new(Comparison.Of(value, wanted));
        var terms = Terms.Of(value);
        if (IsAffine(value))
            return AtEnds(terms, strictly);
        return When.All(terms, term => OfTerm(term, strictly: false))
            && (!strictly || When.Any(terms, term => OfTerm(term, strictly: true)));
    }

    private When OfTerm(Summand term, bool strictly) =>
        Above(term.Coefficient, strictly) && When.All(Product.FactorsOf(term.Factors), factor => OfFactor(factor, strictly));

    private When OfFactor(Expr factor, bool strictly) =>
        _facts.SignOf(factor).Within(strictly ? Sign.Positive : Sign.NonNegative)
        || factor switch
        {
            Symbol or Sum => Above(factor, strictly),
            Power power => Above(power.Base, strictly),
            Call { Function: Function.Ln } log => Above(log.Argument - 1, strictly),
            _ => (When)false,
        };

    // rest + slope*x is least at an end of the range of x. It may be zero at an end that is open, if it is not zero throughout.
    private When AtEnds(IReadOnlyList<Summand> terms, bool strictly)
    {
        if (_decisions.FirstOrDefault(own => terms.Any(term => term.Factors == own.Symbol)) is not { Range: var range } decision)
            return Above(Sum.Of(terms.Select(term => term.Coefficient)), strictly);
        var slope = terms.First(term => term.Factors == decision.Symbol).Coefficient;
        var rest = Sum.Of(terms.Where(term => term.Factors != decision.Symbol).Select(term => term.Coefficient * term.Factors));
        return From(range.Lower, range.LowerOpen, slope) || From(range.Upper, range.UpperOpen, -slope);

        When From(Expr end, bool isOpen, Expr inwards) =>
            !end.IsInfinite
            && NonNegative(inwards)
            && (Above(rest + slope * end, strictly) || (strictly && isOpen && Positive(inwards) && NonNegative(rest + slope * end)));
    }
}
