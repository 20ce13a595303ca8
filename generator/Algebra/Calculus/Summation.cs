namespace ImperfectEpq.Algebra;

/// <summary>Sums over from, from + 1, ... up to a bound.</summary>
internal static class Summation
{
    private const int MaxWrittenOut = 64;
    private const int MaxDegree = 12;
    private const string NotGeometric = "an infinite sum must be geometric, with or without a polynomial factor";

    /// <summary>The sum up to a bound that may be infinite. The facts say nothing of the index.</summary>
    public static Expr Of(Expr body, Symbol index, Expr from, Expr to, Facts facts)
    {
        var (shifted, domain) = (body.Substitute(index, from + index), new Domain(facts));
        var counting = new Facts([.. facts.Conditions, Comparison.Of(index, Sign.NonNegative)]) { Whole = [.. facts.Whole, index] };
        var needs = Junction.Conjuncts(new Domain(counting).Of(shifted)).ToLookup(need => need.DependsOn(index));
        if (to.IsInfinite)
        {
            if (needs[true].Any(need => !need.Nodes().Any(node => node is Comparison { Signs: Sign.Any })))
                throw new CalculusException(CalculusFault.Divergent, NotGeometric);
            var terms = Terms.Of(shifted, index).All.Select(term => (term.Coefficient, Sum: Geometric(term.Basis, index, facts)));
            var total = Sum.Of(terms.Select(term => Integration.Scaled(term.Coefficient, term.Sum.Precondition, term.Sum.Result, facts)));
            return domain.Restrict(total, Junction.And(needs[false]));
        }

        // A whole number and a fraction count as many terms as the whole number.
        var count = to - from + 1;
        if (Sum.TermsOf(count)[0] is Number offset)
            count += (Rational)offset.Value.Floor() - offset.Value;
        if (count is Number { Value: var length } && length <= MaxWrittenOut)
        {
            var indices = Enumerable.Range(0, length.Sign < 0 ? 0 : (int)length.Floor()).ToList();
            var all = Junction.And(needs.SelectMany(some => some));
            return domain.Restrict(
                Sum.Of(indices.Select(i => shifted.Substitute(index, i))),
                Junction.And(indices.Select(i => Junction.And(all.Substitute(index, i), domain.Of(shifted.Substitute(index, i)))))
            );
        }

        var closed =
            !facts.IsWhole(count) || needs[true].Any() ? null
            : Terms.Polynomial(shifted, index) is { Count: <= MaxDegree } coefficients
                ? Sum.Of(PowerSums(count, coefficients.Count).Zip(coefficients, (sum, coefficient) => sum * coefficient))
            : FiniteGeometric(shifted, index, count, facts);

        // The closed form is right for no terms too, but only an empty sum has a value whatever its body.
        var isTotal = !needs[false].Any() && shifted.Symbols.All(symbol => Domain.HasNoPole(shifted, symbol, counting));
        return closed is null
            ? Loop.Of(LoopKind.Sum, body, index, from, to)
            : Choice.Of(
                facts.Decide(Comparison.Of(count, isTotal ? Sign.NonNegative : Sign.Positive)),
                domain.Restrict(closed, Junction.And(needs[false])),
                0
            );
    }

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
    private static Provided<Expr> Geometric(Expr basis, Symbol index, Facts facts)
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
            throw new CalculusException(CalculusFault.Divergent, NotGeometric);

        var first = Product.Of(powers).Substitute(index, 0);
        var ratio = Product.Of(powers).Substitute(index, 1) / first;
        var sum = 1 / (1 - index);
        for (var i = 0; i < k; i++)
            sum = index * sum.Derivative(index);
        var converges = facts.Decide(new Bounds(-1, true, 1, true).Contains(ratio));
        return converges != Truth.False
            ? new(converges, first * sum.Substitute(index, ratio))
            : throw new CalculusException(CalculusFault.Divergent, "its terms do not shrink");
    }
}
