namespace ImperfectEpq.Algebra;

/// <summary>
/// Finds the divisors that may go to zero without harm, such as a rate or the gap between two rates, and divides them out.
/// </summary>
internal static class Singularities
{
    // Each divisor costs a pass over the graph.
    private const int MaxDivisors = 48;

    public static Expr Remove(Expr value, Facts facts) => OfTheWhole(InsideLoops(ForFreeSymbols(value, facts), facts), facts);

    /// <summary>The same, but a divisor stays if dividing it out would take one more integral.</summary>
    public static Expr RemoveWithoutLoops(Expr value, Facts facts) => ForFreeSymbols(value, facts, mayAddLoops: false);

    /// <summary>The value with a symbol replaced, or its limit where that divides by zero and the singularity is removable.</summary>
    public static Expr Substitute(Expr value, Symbol symbol, Expr replacement, Facts facts)
    {
        var meetsPole = value
            .Nodes(node => node.DependsOn(symbol))
            .Any(node => node is Power { Exponent: Number { Value.Sign: < 0 } } pole && pole.Base.Substitute(symbol, replacement).IsZero);
        return (meetsPole ? Remove(value, facts) : value).Substitute(symbol, replacement);
    }

    // Inside a larger sum the lost digits of e^(k*t) - 1 do no harm, but they do when it is the whole result. A function
    // that is zero at zero, as the sine is, loses none.
    private static Expr OfTheWhole(Expr value, Facts facts) =>
        value.IsCondition || value.LoopDepth > 0
            ? value
            : value
                .Nodes()
                .OfType<Call>()
                .Where(call => call.IsTail || !call.At(0).IsZero)
                .SelectMany(call => call.Symbols)
                .Distinct()
                .OrderBy(symbol => symbol.Name, StringComparer.Ordinal)
                .Take(MaxDivisors)
                .Where(rate => value.Nodes(node => node.DependsOn(rate)).Any(node => node is Sum or Call { Function: Function.Ln }))
                .Where(rate => value.Substitute(rate, 0) is { IsUndefined: false } start && !Probe.ShowsNonzero(start))
                .ToList()
                .Aggregate(value, (result, rate) => new LaurentForm(rate, facts).Factor(result));

    private static Expr InsideLoops(Expr value, Facts facts) =>
        value.Rewrite(
            (node, inside) =>
                node.LoopDepth == 0 ? node
                : node.Map(inside) is var mapped && mapped is Loop loop
                    ? loop.Over(new LaurentForm(loop.Variable, facts).Regularise(loop.Body))
                : mapped
        );

    private static Expr ForFreeSymbols(Expr value, Facts facts, bool mayAddLoops = true)
    {
        var tried = new HashSet<Expr>();
        while (tried.Count < MaxDivisors && Divisors(value).FirstOrDefault(divisor => !tried.Contains(divisor)) is { } next)
        {
            tried.Add(next);
            var regular = next is Symbol rate ? new LaurentForm(rate, facts).Regularise(value) : ForGap(value, next, facts);
            value = mayAddLoops || Loops(regular) <= Loops(value) ? regular : value;
        }

        return value;

        static int Loops(Expr whole) => whole.Nodes().Count(node => node is Loop);
    }

    /// <summary>The likeliest first: a rate stands in many functions, and under a high power.</summary>
    private static IEnumerable<Expr> Divisors(Expr value)
    {
        var nodes = value.Nodes();
        var inFunctions = nodes.Where(IsTranscendental).SelectMany(node => node.Symbols).ToLookup(symbol => symbol);
        var poles = nodes
            .OfType<Power>()
            .Where(power => power.Exponent is Number { Value.Sign: < 0 })
            .OrderBy(power => ((Number)power.Exponent).Value)
            .ToList();
        var bases = poles.Select(pole => pole.Base).ToList();
        var symbols = bases.OfType<Symbol>().OrderByDescending(symbol => inFunctions[symbol].Count());
        var hidden = bases
            .Where(divisor => divisor is not Symbol)
            .SelectMany(divisor => divisor.Symbols)
            .Where(inFunctions.Contains)
            .OrderBy(symbol => symbol.Name, StringComparer.Ordinal);
        var gaps = bases.Where(divisor => divisor is Sum && Pivots(divisor).Any(pivot => inFunctions.Contains(pivot.Symbol)));
        return symbols.Concat(gaps).Concat(hidden).Where(divisor => divisor.Symbols.All(value.DependsOn));
    }

    public static bool IsTranscendental(Expr node) => node is Call or Power { Exponent: not Number { Value.IsInteger: true } };

    /// <summary>The symbols that stand once in a sum, as a factor of a term.</summary>
    private static IEnumerable<(Symbol Symbol, Expr Term)> Pivots(Expr sum) =>
        from term in sum.Operands
        from symbol in Product.FactorsOf(term).OfType<Symbol>()
        where !(sum - term).DependsOn(symbol) && !(term / symbol).DependsOn(symbol)
        select (symbol, term);

    // With gap = theta - lambda as a variable in place of theta, two rates that coincide are a rate that is zero.
    private static Expr ForGap(Expr value, Expr divisor, Facts facts)
    {
        if (StaysClear(divisor, facts))
            return value;
        var inFunctions = new HashSet<Symbol>(value.Nodes().Where(IsTranscendental).SelectMany(node => node.Symbols));
        var (pivot, term) = Pivots(divisor)
            .Where(p => inFunctions.Contains(p.Symbol))
            .OrderBy(p => Product.FactorsOf(p.Term).Count)
            .First();
        var gap = Symbol.Of("$gap");
        var shifted = value.Substitute(pivot, (gap - (divisor - term)) / (term / pivot));
        var regular = new LaurentForm(gap, facts).Regularise(shifted);
        if (regular == shifted)
            return value;

        // The change of variable divides by the pivot's cofactor. If that stays, it is a pole that the value did not have.
        var result = regular.Substitute(gap, divisor);
        var added = Poles(result).Except(Poles(value)).Intersect(Poles(1 / (term / pivot)));
        return added.All(pole => facts.SignOf(pole).Within(Sign.NonZero)) && !Edges(result).Except(Edges(value)).Any() ? result : value;

        // An integrand at gap = 0 may have a pole, or leave its domain, where the integrand itself does not.
        IEnumerable<Expr> Edges(Expr whole) =>
            whole
                .Nodes()
                .Where(node =>
                    node is Call { Function: Function.Ln } or Power { Exponent: not Number { Value: { IsInteger: true, Sign: > 0 } } }
                )
                .Select(node => node.Operands[0])
                .Where(edge => edge is not Symbol && edge.Symbols.Any(symbol => symbol.Level > 0) && facts.SignOf(edge) != Sign.Positive);
    }

    /// <summary>Whether a sum is as far from zero as its constant term, as 1 + r is for r >= 0.</summary>
    private static bool StaysClear(Expr sum, Facts facts) =>
        sum.Operands[0] is Number constant && facts.SignOf(sum - constant).Within(constant.Value.ToSign() | Sign.Zero);

    private static IEnumerable<Expr> Poles(Expr value) =>
        value.Nodes().OfType<Power>().Where(power => power.Exponent is Number { Value.Sign: < 0 }).Select(power => power.Base);
}
