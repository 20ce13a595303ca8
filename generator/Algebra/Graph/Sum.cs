namespace ImperfectEpq.Algebra;

/// <summary>Two or more unlike terms, none of them a sum. A number comes first.</summary>
internal sealed class Sum : Expr
{
    private static readonly ulong Tag = Interner.Tag("sum");

    private Sum(Expr[] terms)
        : base(Tag, terms)
    {
        foreach (var term in terms)
            ShapeHash = Interner.Mix(ShapeHash, Product.Split(term).Factors.Hash);
    }

    /// <summary>A hash that sums in proportion share.</summary>
    public ulong ShapeHash { get; }

    public static Expr Of(IEnumerable<Expr> terms)
    {
        var all = new List<Expr>();
        foreach (var term in terms)
        {
            if (term.IsUndefined)
                return term;
            if (term is Sum)
                all.AddRange(OperandsOf(term));
            else if (!term.IsZero)
                all.Add(term);
        }

        Work.Spend(all.Count);
        all.Sort(static (a, b) => RankOf(a).CompareTo(RankOf(b)));
        var count = 0;
        for (int first = 0, next; first < all.Count; first = next)
        {
            // a*x + b*x = (a + b)*x
            var (coefficient, rest) = Product.Split(all[first]);
            for (next = first + 1; next < all.Count && Product.Split(all[next]) is var like && like.Factors == rest; next++)
                coefficient += like.Coefficient;
            if (!coefficient.IsZero)
                all[count++] = next == first + 1 ? all[first] : Product.Scale(coefficient, rest);
        }

        all.RemoveRange(count, all.Count - count);
        return count switch
        {
            0 => Zero,
            1 => all[0],
            _ => Interner.Intern(new Sum([.. all])),
        };

        static ulong RankOf(Expr term) => term is Number ? 0 : Product.Split(term).Factors.Hash;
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

    protected override Expr With(Expr[] operands) => Of(operands);
}
