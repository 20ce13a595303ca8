namespace ImperfectEpq.Algebra;

/// <summary>
/// Conditions taken as true, and the signs that follow from them by cheap, sound rules. A sign speaks only of points where
/// the expression is defined. An instance is for one thread.
/// </summary>
internal sealed class Facts
{
    private const int MaxChain = 2;

    private readonly Dictionary<Expr, Sign> _stated = [];
    private readonly Dictionary<Expr, List<Expr>> _sumsByTerm = [];
    private readonly Dictionary<(Expr, int), Sign> _signs = [];

    public Facts(params IEnumerable<Expr> conditions)
    {
        Conditions = [.. conditions.SelectMany(Junction.Conjuncts).Distinct()];
        foreach (var fact in Conditions.OfType<Comparison>().Where(fact => fact.Signs != Sign.Any))
        {
            State(fact.Value, fact.Signs);
            State(-fact.Value, fact.Signs.Mirrored());
        }
    }

    public IReadOnlyList<Expr> Conditions { get; }

    /// <summary>The symbols that take whole values only.</summary>
    public IReadOnlyCollection<Symbol> Whole { get; init; } = [];

    public Facts With(params IEnumerable<Expr> conditions) => new([.. Conditions, .. conditions]) { Whole = Whole };

    public Facts WithWhole(Symbol symbol) => new(Conditions) { Whole = [.. Whole, symbol] };

    public Facts Map(Func<Expr, Expr> transform) => new(Conditions.Select(transform)) { Whole = Whole };

    /// <summary>The facts, and that x lies between two ends, if it is known which is the lower.</summary>
    public Facts Between(Symbol x, Expr a, Expr b, bool isOpen) =>
        Decide(Comparison.Of(b, Sign.NonNegative, a)) == Truth.True ? With(new Bounds(a, isOpen, b, isOpen).Contains(x))
        : Decide(Comparison.Of(a, Sign.NonNegative, b)) == Truth.True ? With(new Bounds(b, isOpen, a, isOpen).Contains(x))
        : this;

    public bool IsWhole(Expr value) =>
        value
            .Nodes(node => node is not Call { IsStep: true })
            .All(node =>
                node is Number { Value.IsInteger: true } or Sum or Product or Power { Exponent: Number { Value.Sign: > 0 } }
                || (node is Symbol symbol && Whole.Contains(symbol))
            );

    /// <summary>The facts that say nothing of a symbol.</summary>
    public Facts Without(Symbol symbol) =>
        Whole.Contains(symbol) || Conditions.Any(fact => fact.DependsOn(symbol))
            ? new(Conditions.Where(fact => !fact.DependsOn(symbol))) { Whole = [.. Whole.Where(other => other != symbol)] }
            : this;

    /// <summary>The signs that the value may have.</summary>
    public Sign SignOf(Expr value) => SignOf(value, MaxChain);

    /// <summary>The condition, with the comparisons that the facts settle replaced.</summary>
    public Expr Decide(Expr condition) =>
        condition.Rewrite(
            (node, decide) =>
                node switch
                {
                    Comparison { Value: Power power } when Comparison.AsksWhole(node) && IsWhole(power.Exponent) => Truth.True,
                    Comparison { Signs: Sign.Any } => Conditions.Contains(node) ? Truth.True : node,
                    Comparison comparison when SignOf(comparison.Value) is var signs => signs.Within(comparison.Signs) ? Truth.True
                    : (signs & comparison.Signs) == Sign.None ? Truth.False
                    : node,
                    _ => node.Map(decide),
                }
        );

    /// <summary>An <c>if</c> whose branches are built only when they can be taken, each knowing what holds there.</summary>
    public Expr Branch(Expr condition, Func<Facts, Expr> then, Func<Facts, Expr> otherwise) =>
        Decide(condition) switch
        {
            Truth truth => truth.Value ? then(this) : otherwise(this),
            var open => Choice.Of(open, then(With(open)), otherwise(With(Junction.Not(open)))),
        };

    public static Sign Times(Sign a, Sign b) =>
        ((a | b) & Sign.Zero) | (a.HasFlag(Sign.Positive) ? b : 0) | (a.HasFlag(Sign.Negative) ? b.Mirrored() : 0);

    public static Sign Plus(Sign a, Sign b) => ((a | b) & Sign.NonZero) == Sign.NonZero ? Sign.Any : ((a | b) & Sign.NonZero) | (a & b);

    public static Sign OfPower(Sign @base, Expr exponent)
    {
        var zero = exponent is Number { Value.Sign: < 0 } ? Sign.None : @base & Sign.Zero;
        return exponent switch
        {
            Number { Value: { IsInteger: true, Numerator.IsEven: false } } => (@base & Sign.NonZero) | zero,
            Number => Sign.Positive | zero,
            _ => Sign.Positive | @base,
        };
    }

    private void State(Expr value, Sign signs)
    {
        if (_stated.TryGetValue(value, out var earlier))
        {
            _stated[value] = earlier & signs;
            return;
        }

        _stated[value] = signs;
        foreach (var term in Sum.TermsOf(value).Select(Product.Split).Where(term => term.Coefficient.Sign > 0 && term.Factors != Expr.One))
        {
            if (!_sumsByTerm.TryGetValue(term.Factors, out var sums))
                _sumsByTerm[term.Factors] = sums = [];
            sums.Add(value);
        }
    }

    private Sign SignOf(Expr value, int chain)
    {
        if (_signs.TryGetValue((value, chain), out var known))
            return known;
        var signs = FromStructure(value, chain) & (_stated.TryGetValue(value, out var stated) ? stated : Sign.Any);
        if (chain > 0 && signs is not (Sign.Positive or Sign.Negative or Sign.Zero))
            signs &= FromChaining(value, chain);

        // No sign at all means that the value is nowhere defined; claim nothing about it.
        return _signs[(value, chain)] = signs == Sign.None ? Sign.Any : signs;
    }

    private Sign FromStructure(Expr value, int chain) =>
        value switch
        {
            Number number => number.Value.ToSign(),
            Constant => value == Constant.NegativeInfinity ? Sign.Negative
            : value.IsUndefined ? Sign.Any
            : Sign.Positive,
            Sum => value.Operands.Select(term => SignOf(term, chain)).Aggregate(Plus) & FromWave(value, chain),
            Product => value.Operands.Select(factor => SignOf(factor, chain)).Aggregate(Times),
            Power power => OfPower(SignOf(power.Base, chain), power.Exponent),
            Call call => call.Rules.Signs(call.Site, part => SignOf(part, chain)),
            Choice choice => SignOf(choice.Then, chain) | (choice.IsGuard ? Sign.None : SignOf(choice.Else, chain)),
            Loop { IsSearch: true } root => Plus(SignOf(root.From, chain), Sign.NonNegative)
                & Plus(SignOf(root.To, chain), Sign.NonPositive),
            _ => Sign.Any,
        };

    // a + b*cos(t) lies between a - b and a + b.
    private Sign FromWave(Expr sum, int chain)
    {
        foreach (var term in sum.Operands)
        {
            if (Product.FactorsOf(term).FirstOrDefault(factor => factor is Call { Function: Function.Sin or Function.Cos }) is not { } wave)
                continue;
            var ends = SignOf(sum - term + term / wave, chain) | SignOf(sum - term - term / wave, chain);
            return ends.HasFlag(Sign.NonZero) ? Sign.Any : ends;
        }

        return Sign.Any;
    }

    // With a fact f that shares a term, value = k*f + rest: from M - a > 0 and a > 0, M = (M - a) + a > 0.
    private Sign FromChaining(Expr value, int chain)
    {
        const int maxTerms = 8;
        var signs = Sign.Any;
        foreach (var (coefficient, factors) in Sum.TermsOf(value).Take(maxTerms).Select(Product.Split))
        {
            foreach (var fact in _sumsByTerm.TryGetValue(factors, out var sums) ? Tried(sums) : [])
            {
                var k = coefficient / Sum.TermsOf(fact).Select(Product.Split).First(term => term.Factors == factors).Coefficient;
                signs &= Plus(Times(k.ToSign(), _stated[fact]), SignOf(value - k * fact, chain - 1));
            }
        }

        return signs;

        // The first facts are the assumptions, and the last ones the narrowest.
        static IEnumerable<Expr> Tried(List<Expr> sums) => sums.Take(maxTerms).Concat(sums.Skip(Math.Max(maxTerms, sums.Count - maxTerms)));
    }
}
