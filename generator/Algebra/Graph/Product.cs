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
        var all = new List<Expr>();
        foreach (var factor in factors)
        {
            if (factor.IsUndefined)
                return factor;
            var (number, rest) = Split(factor);
            coefficient *= number;
            if (rest is Product)
                all.AddRange(OperandsOf(rest));
            else if (rest != One)
                all.Add(rest);
        }

        if (coefficient.IsZero)
            return Zero;
        Work.Spend(all.Count);
        if (MayMerge(all))
        {
            coefficient *= Merge(all);
            if (NeedsAnotherPass(all))
                return Of([coefficient, .. all]);
        }

        all.Sort(static (a, b) => a.Hash.CompareTo(b.Hash));
        return Scale(
            coefficient,
            all.Count switch
            {
                0 => One,
                1 => all[0],
                _ => Interner.Intern(new Product([.. all], null)),
            }
        );
    }

    /// <summary>A multiple, for which no factors need to be merged.</summary>
    public static Expr Times(Rational number, Expr value) =>
        value.IsUndefined || number.IsOne ? value
        : Split(value) is var (own, factors) && number * own is { IsZero: false } coefficient ? Scale(coefficient, factors)
        : Zero;

    public static IReadOnlyList<Expr> FactorsOf(Expr value) => value is Product ? value.Operands : [value];

    /// <summary>A term as a number times the rest.</summary>
    public static (Rational Coefficient, Expr Factors) Split(Expr term) =>
        term switch
        {
            Number number => (number.Value, One),
            Product { _withoutNumber: { } rest } => (((Number)OperandsOf(term)[0]).Value, rest),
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
            Sum => Sum.Of(Array.ConvertAll(OperandsOf(factors), term => Times(coefficient, term))),
            Product => Interner.Intern(new Product([coefficient, .. OperandsOf(factors)], factors)),
            _ => Interner.Intern(new Product([coefficient, factors], factors)),
        };

    protected override Expr With(Expr[] operands) => Of(operands);

    /// <summary>Whether two factors are exponentials, or have the same base, or bases that may be in proportion.</summary>
    private static bool MayMerge(List<Expr> factors)
    {
        factors.Sort(static (a, b) => KindOf(a).CompareTo(KindOf(b)));
        for (var i = 1; i < factors.Count; i++)
        {
            if (KindOf(factors[i - 1]) == KindOf(factors[i]))
                return true;
        }

        return false;

        static ulong KindOf(Expr factor) =>
            (factor is Power ? OperandsOf(factor)[0] : factor) switch
            {
                Call { Function: Function.Exp } => 0,
                Sum sum => sum.ShapeHash,
                var other => other.Hash,
            };
    }

    /// <summary>Merges the factors in place, and gives the number that comes out of them.</summary>
    private static Rational Merge(List<Expr> factors)
    {
        var exponents = new Dictionary<Expr, Expr>();
        var exponentials = new List<Expr>();
        foreach (var factor in factors)
        {
            if (factor is Call { Function: Function.Exp })
                exponentials.Add(factor);
            else
                Include(exponents, Power.Split(factor));
        }

        var scale = MergeProportionalSums(exponents);
        factors.Clear();
        foreach (var entry in exponents)
            factors.Add(Power.Of(entry.Key, entry.Value));

        // e^x * e^y = e^(x + y)
        factors.AddRange(exponentials.Count < 2 ? exponentials : [Call.Exp(Sum.Of(exponentials.Select(call => call.Operands[0])))]);
        factors.RemoveAll(factor => factor == One);
        return scale;
    }

    // x^a * x^b = x^(a + b)
    private static void Include(Dictionary<Expr, Expr> exponents, (Expr Base, Expr Exponent) power) =>
        exponents[power.Base] = exponents.TryGetValue(power.Base, out var earlier) ? earlier + power.Exponent : power.Exponent;

    // Merging can expose more to merge: sqrt(x*y)*sqrt(x*y) is a product, and exp(ln(x)) is x.
    private static bool NeedsAnotherPass(List<Expr> factors) =>
        factors.Any(factor => factor is Number or Product || factor.IsUndefined)
        || (
            MayMerge(factors)
            && factors
                .GroupBy(factor => factor is Call { Function: Function.Exp } ? null : Power.Split(factor).Base)
                .Any(same => same.Count() > 1)
        );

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
        foreach (var alike in sums.OrderBy(sum => sum.Hash).GroupBy(sum => sum.ShapeHash))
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
