namespace ImperfectEpq.Algebra;

/// <summary>Two or more unlike terms, none of them a sum. A number comes first.</summary>
internal sealed class Sum : Expr
{
    private static readonly ulong Tag = Interner.Tag("sum");

    private Sum(Expr[] terms)
        : base(Tag, terms) { }

    public static Expr Of(IEnumerable<Expr> terms)
    {
        var coefficients = new Dictionary<Expr, Rational>();
        foreach (var term in terms.SelectMany(TermsOf))
        {
            if (term.IsUndefined)
                return term;

            // a*x + b*x = (a + b)*x
            var (coefficient, rest) = Product.Split(term);
            coefficients[rest] = coefficients.TryGetValue(rest, out var earlier) ? earlier + coefficient : coefficient;
        }

        Expr[] merged =
        [
            .. coefficients
                .Where(entry => !entry.Value.IsZero)
                .OrderBy(entry => entry.Key == One ? 0 : entry.Key.Hash)
                .Select(entry => Product.Scale(entry.Value, entry.Key)),
        ];
        return merged.Length switch
        {
            0 => Zero,
            1 => merged[0],
            _ => Interner.Intern(new Sum(merged)),
        };
    }

    public static IReadOnlyList<Expr> TermsOf(Expr value) => value is Sum ? value.Operands : [value];

    /// <summary>The number k with this = k*other, if there is one.</summary>
    public Rational? RatioTo(Sum other)
    {
        if (Operands.Count != other.Operands.Count)
            return null;
        var ratio = Product.Split(Operands[0]).Coefficient / Product.Split(other.Operands[0]).Coefficient;
        for (var i = 0; i < Operands.Count; i++)
        {
            var (mine, theirs) = (Product.Split(Operands[i]), Product.Split(other.Operands[i]));
            if (mine.Factors != theirs.Factors || mine.Coefficient != ratio * theirs.Coefficient)
                return null;
        }

        return ratio;
    }

    /// <summary>A hash that sums in proportion share.</summary>
    public ulong ShapeHash() => Operands.Aggregate(0UL, (hash, term) => Interner.Mix(hash, Product.Split(term).Factors.Hash));

    protected override Expr With(Expr[] operands) => Of(operands);
}
