using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Multiplies out far enough to bare the terms that cancel around some calls. Powers of sums stay whole, since (q - 1000)^2 would lose
/// its digits, and so does a product of two factors that both hold such calls.
/// </summary>
/// <param name="isWanted">Which calls to bare.</param>
internal sealed class Expansion(Func<Call, bool> isWanted)
{
    // A product that would have more terms than this stays whole.
    private const int MaxTerms = 96;
    private const int MaxPower = 6;

    private readonly Dictionary<Expr, bool> _holdsCall = [];
    private readonly List<Expr> _conditions = [];

    /// <summary>The guards that were opened. The terms add up to the value only where this holds.</summary>
    public Expr Domain => Junction.And(_conditions);

    /// <summary>The nodes of one kind that are reached through sums, products and guards alone.</summary>
    public static IEnumerable<T> Bare<T>(Expr value) =>
        value.Nodes(IsOpen).SelectMany(node => node.Operands).Append(value).OfType<T>().Distinct();

    public bool HoldsCall(Expr node) =>
        _holdsCall.TryGetValue(node, out var known)
            ? known
            : _holdsCall[node] = node is Call call ? isWanted(call) : IsOpen(node) && node.Operands.Any(HoldsCall);

    /// <summary>The value as a sum of coefficient * call. The call is null in the terms that have none.</summary>
    public IEnumerable<(Expr Coefficient, Call? Call)> ByCall(Expr node)
    {
        Work.Spend();
        if (!HoldsCall(node))
            return [(node, null)];
        if (node is Call call)
            return [(1, call)];
        if (node is not Product)
            return Parts(node).SelectMany(ByCall).ToList();
        var holds = node.Operands.ToLookup(HoldsCall);
        if (holds[true].Count() > 1)
            return [(node, null)];
        var rest = Product.Of(holds[false].Select(Factored));
        return [.. ByCall(holds[true].Single()).Select(term => (rest * Factored(term.Coefficient), term.Call))];
    }

    /// <summary>The terms of a value with every sum that is a factor multiplied out, and if asked its low powers too.</summary>
    public IReadOnlyList<Expr> Monomials(Expr node, bool opensPowers = false)
    {
        Work.Spend();
        if (opensPowers && node is Power { Base: Sum, Exponent: Number { Value.AsInt: > 0 and <= MaxPower and { } n } } power)
            return MultipliedOut(node, [.. Enumerable.Repeat(Monomials(power.Base, opensPowers), n)]);
        if (!IsOpen(node))
            return [node];
        var parts = Parts(node).Select(part => Monomials(part, opensPowers)).ToList();
        return node is Product ? MultipliedOut(node, parts) : [.. parts.SelectMany(monomials => monomials)];

        static IReadOnlyList<Expr> MultipliedOut(Expr node, List<IReadOnlyList<Expr>> factors) =>
            factors.Aggregate(1.0, (count, factor) => count * factor.Count) > MaxTerms
                ? [node]
                : factors.Aggregate((a, b) => [.. a.SelectMany(_ => b, (x, y) => x * y)]);
    }

    /// <summary>A sum with the factors that all its terms share taken out, so that k*T - k*t can cancel against T - t.</summary>
    public static Expr Factored(Expr value)
    {
        if (value is not Sum)
            return value;
        var shared = Product.Of(
            value.Operands.Select(term => Product.FactorsOf(Product.Split(term).Factors).AsEnumerable()).Aggregate(Enumerable.Intersect)
        );
        return shared == Expr.One ? value : shared * Sum.Of(value.Operands.Select(term => Without(term, shared)));

        static Expr Without(Expr term, Expr shared) => Product.Of(Product.FactorsOf(term).Except(Product.FactorsOf(shared)));
    }

    /// <summary>Of some terms and their monomials, those that hold the calls, and those that share a monomial with them.</summary>
    public List<Expr> Involved(Dictionary<Expr, List<Expr>> monomials)
    {
        var shared = new HashSet<Expr>(monomials.Where(term => HoldsCall(term.Key)).SelectMany(term => term.Value).Select(Shape));
        return [.. monomials.Where(term => term.Value.Select(Shape).Any(shared.Contains)).Select(term => term.Key)];
    }

    /// <summary>A monomial without its number.</summary>
    public static Expr Shape(Expr monomial) => Product.Split(monomial).Factors;

    public static bool IsOpen(Expr node) => node is Sum or Product or Choice { IsGuard: true };

    private IReadOnlyList<Expr> Parts(Expr node)
    {
        if (node is not Choice guard)
            return node.Operands;
        _conditions.Add(guard.Condition);
        return [guard.Then];
    }
}
