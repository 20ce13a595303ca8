using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>A coefficient in which nothing varies, times a product of factors that do. That product is 1 in a constant term.</summary>
internal readonly record struct Summand(Expr Coefficient, Expr Factors);

/// <summary>
/// Multiplies a formula out into unlike terms in some symbols. A power of a sum stays one factor, since (Q - B)^2/Q shows its shape and
/// its terms do not. The terms add up to the formula wherever that has a value.
/// </summary>
internal sealed class Summands
{
    // A formula with more terms is too irregular for each of them to have the right sign.
    private const int MostTerms = 64;
    private const int HighestOpened = 4;

    private readonly HashSet<Symbol> _varying;
    private readonly bool _opensPowers;
    private readonly Func<Expr, List<Summand>> _of;

    /// <param name="varying">The symbols that vary.</param>
    /// <param name="opensPowers">Whether small whole powers of sums are multiplied out too, so that more cancels.</param>
    public Summands(IEnumerable<Symbol> varying, bool opensPowers = false) =>
        (_varying, _opensPowers, _of) = ([.. varying], opensPowers, Rewriter.Memoize<List<Summand>>((node, _) => Expand(node)));

    public bool Varies(Expr value) => value.DependsOnAny(_varying);

    /// <exception cref="AlgebraLimitException">There are too many terms.</exception>
    public IReadOnlyList<Summand> Of(Expr value) => _of(value);

    /// <summary>The formula with its terms multiplied out, and like ones joined.</summary>
    public Expr Expanded(Expr value) => Sum.Of(Of(value).Select(term => term.Coefficient * term.Factors));

    /// <summary>A product as one term, with none of its factors multiplied out.</summary>
    public Summand Split(Expr product) =>
        new(Product.Of(Product.FactorsOf(product).Where(factor => !Varies(factor))), Product.Of(Product.FactorsOf(product).Where(Varies)));

    private List<Summand> Expand(Expr node) =>
        node switch
        {
            _ when !Varies(node) => Merge([new(node, 1)]),
            Sum => Merge(node.Operands.SelectMany(_of)),
            Product => node.Operands.Select(_of).Aggregate(Times),
            Power { Base: Sum, Exponent: Number { Value.AsInt: > 1 and <= HighestOpened and var n } } power when _opensPowers => Enumerable
                .Repeat(_of(power.Base), n)
                .Aggregate(Times),
            Choice choice when !Varies(choice.Condition) => OfBranches(choice),
            _ => [new(1, node)],
        };

    private List<Summand> OfBranches(Choice choice)
    {
        var (then, otherwise) = (_of(choice.Then), _of(choice.Else));
        return Merge(
            then.Concat(choice.IsGuard ? [] : otherwise)
                .Select(term => term.Factors)
                .Distinct()
                .Select(factors => new Summand(
                    Choice.Of(choice.Condition, In(then, factors), choice.IsGuard ? choice.Else : In(otherwise, factors)),
                    factors
                ))
        );

        static Expr In(List<Summand> terms, Expr factors) => terms.Find(term => term.Factors == factors).Coefficient ?? 0;
    }

    private List<Summand> Times(List<Summand> left, List<Summand> right) => Merge(left.SelectMany(_ => right, Times));

    // Factors that merge may leave a constant, as sqrt(k*x)*sqrt(k*x) does.
    private Summand Times(Summand a, Summand b)
    {
        var (constant, factors) =
            a.Factors == Expr.One || b.Factors == Expr.One ? new(1, a.Factors * b.Factors) : Split(a.Factors * b.Factors);
        return new(Product.Of([a.Coefficient, b.Coefficient, constant]), factors);
    }

    private static List<Summand> Merge(IEnumerable<Summand> terms)
    {
        var merged = terms
            .GroupBy(term => term.Factors, term => term.Coefficient)
            .Select(same => new Summand(Sum.Of(same), same.Key))
            .Where(term => !term.Coefficient.IsZero)
            .ToList();
        return merged.Count <= MostTerms ? merged : throw new AlgebraLimitException($"it has more than {MostTerms} terms");
    }
}
