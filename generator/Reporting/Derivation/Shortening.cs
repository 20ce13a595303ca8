using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Finds a short way to write a formula. The result has the formula's value wherever both are defined.</summary>
internal sealed class Shortening(Facts facts)
{
    private const long StepBudget = 40_000;
    private const long FormulaBudget = 400_000;
    private const int LongestHint = 3;

    private readonly HashSet<Expr> _written = [];
    private readonly Dictionary<Expr, Expr> _shortest = [];

    /// <summary>Notes the sums that the user wrote, so that 1 - p does not come back as -(p - 1).</summary>
    public void Learn(Expr formula) => _written.UnionWith(formula.Nodes().OfType<Sum>());

    /// <summary>Without the tests that only say where a value exists, or that the assumptions settle.</summary>
    public Expr Bare(Expr value) =>
        value.Rewrite(
            (node, bare) =>
                node switch
                {
                    Loop => node.Map(operand => operand.Rewrite((inner, settle) => Settled(inner.Map(settle)))),
                    _ => Settled(node.Map(bare)) is var mapped && mapped is Choice { IsGuard: true } guard ? guard.Then : mapped,
                }
        );

    public Expr Of(Expr value)
    {
        var plain = Bare(value).WithoutTails();
        return Work.Try(FormulaBudget, () => plain.ByCases(part => Oriented(Shorten(part))), plain);
    }

    /// <summary>Each bracket with the sign that reads best.</summary>
    public Expr Oriented(Expr value) =>
        value.Rewrite(
            (node, orient) =>
            {
                var mapped = node.Map(orient);
                if (mapped is not (Product or Power))
                    return mapped;
                var product = Product.Of(
                    Product.FactorsOf(mapped).SelectMany(Whole).SelectMany(factor => Flipped(factor, Preference(factor) < 0))
                );
                var free = Product.FactorsOf(product).FirstOrDefault(factor => factor is Sum && Preference(factor) is 0 or 1);
                return Product.Split(product).Coefficient.Sign > 0 || free is null
                    ? product
                    : Product.Of(Product.FactorsOf(product).SelectMany(factor => Flipped(factor, factor == free)));
            }
        );

    // (1/2 - x + y/2)*z = (1 - 2*x + y)*z/2
    private static IEnumerable<Expr> Whole(Expr factor) =>
        Power.Split(factor) is (Sum sum, Number { Value.IsInteger: true } exponent)
        && Grouping.Read(sum).SplitContent().Number.Abs() is var content
        && (sum / content).Length() <= sum.Length()
            ? [Power.Of(content, exponent), (sum / content).Pow(exponent)]
            : [factor];

    private static IEnumerable<Expr> Flipped(Expr factor, bool flip) =>
        flip && Power.Split(factor) is var (sum, exponent) ? [Power.Of(-1, exponent), (-sum).Pow(exponent)] : [factor];

    /// <summary>Positive when a bracket reads better than its negative, and above 1 when that is more than a count of signs.</summary>
    private int Preference(Expr factor)
    {
        if (Power.Split(factor) is not (Sum sum, Number { Value.IsInteger: true }))
            return 2;
        var signs = facts.SignOf(sum);
        var balance = sum.Operands.Sum(term => Product.Split(term).Coefficient.Sign);
        return signs.Within(Sign.NonNegative) ? 2
            : signs.Within(Sign.NonPositive) ? -2
            : Math.Abs(balance) == sum.Operands.Count ? 2 * Math.Sign(balance)
            : _written.Contains(sum) ? 2
            : _written.Contains(-sum) ? -2
            : sum.Operands is [Number constant, var other] ? (other.Nodes().OfType<Call>().Any() ? 1 : 2) * constant.Value.Sign
            : Math.Sign(balance);
    }

    private Expr Settled(Expr node) => node is Comparison ? facts.Decide(node) : node;

    private Expr Shorten(Expr node)
    {
        if (_shortest.TryGetValue(node, out var known))
            return known;
        var mapped = node is Comparison ? node : node.Map(Shorten);
        if (mapped is Sum || (mapped is Product && mapped.Operands.Any(factor => Power.Split(factor).Base is Sum)))
        {
            var grouping = new Grouping([
                .. mapped
                    .Nodes()
                    .Where(part => part is Sum { Operands.Count: <= LongestHint })
                    .Select(sum => Grouping.Read(sum).SplitContent().Primitive)
                    .Distinct(),
            ]);
            mapped = Shapes.Shortest(
                mapped,
                Work.Try(StepBudget, () => grouping.Of(Grouping.Read(mapped)), mapped),
                Work.Try(StepBudget, () => WithShortExponents(grouping.Of(Grouping.Read(mapped.MultipliedOut()))), mapped),
                Work.Try(StepBudget, () => OverOneDenominator(mapped, grouping), mapped)
            );
        }

        return _shortest[node] = mapped;
    }

    private Expr WithShortExponents(Expr value) =>
        value.Rewrite(
            (node, inner) =>
                node is Call { Function: Function.Exp } ? node.Map(Shorten)
                : node is Loop ? node
                : node.Map(inner)
        );

    private static Expr OverOneDenominator(Expr value, Grouping grouping)
    {
        var atoms = new Dictionary<Symbol, Expr>();
        var divides = false;
        var rational = value.Rewrite(
            (node, hide) =>
            {
                divides |= node is Power { Base: Sum, Exponent: Number { Value.AsInt: < 0 } };
                if (node is Number or Symbol or Sum or Product or Power { Exponent: Number { Value.IsInteger: true } })
                    return node.Map(hide);
                var atom = Symbol.Of(FormattableString.Invariant($"$whole{atoms.Count}"));
                atoms[atom] = node;
                return atom;
            }
        );
        if (!divides || new NormalForm(_ => Sign.Any).Simplify(rational) is not { IsUndefined: false } fraction)
            return value;
        return Product
            .Of(
                Product
                    .FactorsOf(fraction)
                    .Select(Power.Split)
                    .Select(factor => grouping.Of(Grouping.Read(factor.Base)).Pow(factor.Exponent))
            )
            .Substitute(atoms);
    }
}
