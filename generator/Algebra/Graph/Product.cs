namespace ImperfectEpq.Algebra;

/// <summary>Two or more factors with distinct bases, none of them a product. A number comes first.</summary>
internal sealed class Product : Expr
{
    private static readonly ulong Tag = Interner.Tag("product");

    // Kept from construction, so that splitting costs the same work whatever was asked before.
    private readonly Expr? _withoutNumber;

    private Product(Expr[] factors, Expr? withoutNumber)
        : base(Tag, factors) => _withoutNumber = withoutNumber;

    public static Expr Of(IEnumerable<Expr> factors)
    {
        var coefficient = Rational.One;
        var exponents = new Dictionary<Expr, Expr>();
        var exponentials = new List<Expr>();
        foreach (var factor in factors.SelectMany(FactorsOf))
        {
            if (factor.IsUndefined)
                return factor;
            if (factor is Number number)
                coefficient *= number.Value;
            else if (factor is Call { Function: Function.Exp })
                exponentials.Add(factor);
            else
                Include(exponents, Power.Split(factor));
        }

        if (coefficient.IsZero)
            return Zero;
        coefficient *= MergeProportionalSums(exponents);

        List<Expr> merged = [.. exponents.Select(entry => Power.Of(entry.Key, entry.Value))];

        // e^x * e^y = e^(x + y)
        merged.Add(exponentials.Count == 1 ? exponentials[0] : Call.Exp(Sum.Of(exponentials.Select(call => call.Operands[0]))));
        merged.RemoveAll(factor => factor == One);
        if (NeedsAnotherPass(merged))
            return Of([coefficient, .. merged]);

        merged.Sort((a, b) => a.Hash.CompareTo(b.Hash));
        return Scale(
            coefficient,
            merged.Count switch
            {
                0 => One,
                1 => merged[0],
                _ => Interner.Intern(new Product([.. merged], null)),
            }
        );
    }

    public static IReadOnlyList<Expr> FactorsOf(Expr value) => value is Product ? value.Operands : [value];

    /// <summary>A term as a number times the rest.</summary>
    public static (Rational Coefficient, Expr Factors) Split(Expr term) =>
        term switch
        {
            Number number => (number.Value, One),
            Product { _withoutNumber: { } rest } => (((Number)term.Operands[0]).Value, rest),
            _ => (Rational.One, term),
        };

    /// <summary>The inverse of <see cref="Split"/>, for a nonzero coefficient.</summary>
    public static Expr Scale(Rational coefficient, Expr factors) =>
        factors switch
        {
            _ when coefficient.IsOne => factors,
            _ when factors == One => coefficient,
            _ when factors.IsInfinite => coefficient.Sign > 0 == (factors == Constant.Infinity)
                ? Constant.Infinity
                : Constant.NegativeInfinity,

            // k*(x + y) = k*x + k*y
            Sum => Sum.Of(factors.Operands.Select(Split).Select(term => Scale(coefficient * term.Coefficient, term.Factors))),
            _ => Interner.Intern(new Product([coefficient, .. FactorsOf(factors)], factors)),
        };

    protected override Expr With(Expr[] operands) => Of(operands);

    // x^a * x^b = x^(a + b)
    private static void Include(Dictionary<Expr, Expr> exponents, (Expr Base, Expr Exponent) power) =>
        exponents[power.Base] = exponents.TryGetValue(power.Base, out var earlier) ? earlier + power.Exponent : power.Exponent;

    // Merging can expose more to merge: sqrt(x*y)*sqrt(x*y) is a product, and exp(ln(x)) is x.
    private static bool NeedsAnotherPass(List<Expr> factors) =>
        factors.Any(factor => factor is Number or Product || factor.IsUndefined)
        || factors.Count(factor => factor is Call { Function: Function.Exp }) > 1
        || factors
            .Where(factor => factor is not Call { Function: Function.Exp })
            .GroupBy(factor => Power.Split(factor).Base)
            .Any(same => same.Count() > 1);

    // (k*s)^n * s^m = k^n * s^(n + m), so (b - a)/(a - b) = -1
    private static Rational MergeProportionalSums(Dictionary<Expr, Expr> exponents)
    {
        var scale = Rational.One;
        var sums = exponents
            .Where(entry => entry.Value is Number { Value.AsInt: not null })
            .Select(entry => entry.Key)
            .OfType<Sum>()
            .ToList();
        if (sums.Count < 2)
            return scale;
        foreach (var alike in sums.OrderBy(sum => sum.Hash).GroupBy(sum => sum.ShapeHash()))
        {
            var kept = alike.First();
            foreach (var other in alike.Skip(1))
            {
                if (other.RatioTo(kept) is not { } ratio)
                    continue;
                scale *= ((Number)Power.Of(ratio, exponents[other])).Value;
                Include(exponents, (kept, exponents[other]));
                exponents.Remove(other);
            }
        }

        return scale;
    }
}
