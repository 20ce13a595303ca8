namespace ImperfectEpq.Algebra;

/// <summary>Sums over from, from + 1, ... up to a bound.</summary>
internal static class Summation
{
    private const int MaxWrittenOut = 64;
    private const int MaxDegree = 12;

    /// <param name="body">The term.</param>
    /// <param name="index">The running variable.</param>
    /// <param name="from">The first index.</param>
    /// <param name="to">The bound, which may be infinite.</param>
    /// <param name="wholeSymbols">The symbols that take whole values only.</param>
    /// <param name="facts">What is known.</param>
    public static Expr Of(Expr body, Symbol index, Expr from, Expr to, ISet<Symbol> wholeSymbols, Facts facts)
    {
        var shifted = body.Substitute(index, from + index);
        if (to.IsInfinite)
            return Sum.Of(Terms.Of(shifted, index).All.Select(term => term.Coefficient * Geometric(term.Basis, index, facts)));

        var count = to - from + 1;
        if (count is Number number && number.Value <= MaxWrittenOut)
            return Sum.Of(
                Enumerable.Range(0, number.Value.Sign < 0 ? 0 : (int)number.Value.Floor()).Select(i => shifted.Substitute(index, i))
            );
        if (!IsWhole(count, wholeSymbols))
            return Loop.Of(LoopKind.Sum, body, index, from, to);

        var closed = Terms.Polynomial(shifted, index) is { Count: <= MaxDegree } coefficients
            ? Sum.Of(PowerSums(count, coefficients.Count).Zip(coefficients, (sum, coefficient) => sum * coefficient))
            : FiniteGeometric(shifted, index, count, facts);
        return closed is null
            ? Loop.Of(LoopKind.Sum, body, index, from, to)
            : Choice.Of(facts.Decide(Comparison.Of(count, Sign.NonNegative)), closed, 0);
    }

    private static bool IsWhole(Expr value, ISet<Symbol> wholeSymbols) =>
        value
            .Nodes()
            .All(node =>
                node is Number { Value.IsInteger: true } or Sum or Product or Power { Exponent: Number { Value.Sign: > 0 } }
                || (node is Symbol symbol && wholeSymbols.Contains(symbol))
            );

    // S(k) = 0^k + ... + (n - 1)^k satisfies n^(k + 1) = sum over j <= k of C(k + 1, j)*S(j).
    private static List<Expr> PowerSums(Expr n, int count)
    {
        var sums = new List<Expr>();
        for (var k = 0; k < count; k++)
            sums.Add((n.Pow(k + 1) - Sum.Of(sums.Select((sum, j) => Combinatorics.Binomial(k + 1, j) * sum))) / (k + 1));
        return sums;
    }

    // The sum of e^(z*i) over 0 <= i < n is (e^(n*z) - 1)/(e^z - 1), which in tails holds at z = 0 too.
    private static Expr? FiniteGeometric(Expr body, Symbol index, Expr n, Facts facts)
    {
        var sums = new List<Expr>();
        foreach (var term in Terms.Of(body, index).All)
        {
            var rates = Product.FactorsOf(term.Basis).Select(factor => GrowthRate(factor, index, facts)).ToList();
            if (rates.Contains(null))
                return null;
            var z = Sum.Of(rates.OfType<Expr>());
            sums.Add(term.Coefficient * term.Basis.Substitute(index, 0) * n * Call.ExpTail(1, n * z) / Call.ExpTail(1, z));
        }

        return Sum.Of(sums);
    }

    /// <summary>The z for which a factor is a constant times e^(z*index); null when there is none.</summary>
    private static Expr? GrowthRate(Expr factor, Symbol index, Facts facts) =>
        factor switch
        {
            Number => Expr.Zero,
            Call { Function: Function.Exp } call when Terms.Linear(call.Argument, index) is var (_, slope) => slope,
            Power power
                when !power.Base.DependsOn(index)
                    && facts.SignOf(power.Base) == Sign.Positive
                    && Terms.Linear(power.Exponent, index) is var (_, slope) => slope * Call.Ln(power.Base),
            _ => null,
        };

    // The sum of i^k * q^i over i >= 0 is (q*d/dq)^k of 1/(1 - q), for |q| < 1.
    private static Expr Geometric(Expr basis, Symbol index, Facts facts)
    {
        var degree = Product.FactorsOf(basis).Select(Power.Split).FirstOrDefault(factor => factor.Base == index).Exponent ?? 0;
        var powers = Product.FactorsOf(basis / index.Pow(degree));
        var isGeometric = powers.All(factor =>
            factor switch
            {
                Call { Function: Function.Exp } call => Terms.Linear(call.Argument, index) is not null,
                Power power => !power.Base.DependsOn(index) && Terms.Linear(power.Exponent, index) is not null,
                _ => false,
            }
        );
        if (!isGeometric || degree is not Number { Value.AsInt: >= 0 and <= MaxDegree and { } k })
            throw new CalculusException(CalculusFault.Divergent, "an infinite sum must be geometric, with or without a polynomial factor");

        var first = Product.Of(powers).Substitute(index, 0);
        var ratio = Product.Of(powers).Substitute(index, 1) / first;
        var sum = 1 / (1 - index);
        for (var i = 0; i < k; i++)
            sum = index * sum.Derivative(index);
        var converges = facts.Decide(new Bounds(-1, true, 1, true).Contains(ratio));
        return converges != Truth.False
            ? Choice.Guard(converges, first * sum.Substitute(index, ratio))
            : throw new CalculusException(CalculusFault.Divergent, "its terms do not shrink");
    }
}
