using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Ways to measure a formula and to take it apart.</summary>
internal static class Shapes
{
    private const int MaxExpandedPower = 8;
    private const int MaxLength = 1_000_000;

    /// <summary>About how many names, numbers and brackets a reader sees. A shared part counts each time that it is printed.</summary>
    public static int Length(this Expr value) => Measure()(value);

    /// <summary><see cref="Length"/> for many parts of one graph.</summary>
    public static Func<Expr, int> Measure() =>
        Rewriter.Memoize<int>(
            (node, length) =>
                node switch
                {
                    Number number => (number.Value.IsInteger ? 0 : 1) + (number.Value.Abs().Numerator.IsOne ? 0 : 1),
                    Symbol symbol => symbol.Name[^1] is ')' or ']' ? 2 : 1,
                    Power { Exponent: Number { Value.AsInt: -1 } } power => length(power.Base),
                    _ => Math.Min(
                        MaxLength,
                        node.Operands.Sum(length)
                            + node switch
                            {
                                Product => 0,
                                Sum => 2,
                                _ => 1,
                            }
                    ),
                }
        );

    /// <summary>The first of the shortest.</summary>
    public static Expr Shortest(params IEnumerable<Expr> forms) => forms.MinBy(Length)!;

    /// <summary>The free symbols, in the same order on every run.</summary>
    public static IEnumerable<Symbol> Names(this Expr value) => value.Symbols.OrderBy(symbol => symbol.Name, StringComparer.Ordinal);

    /// <summary>Products of sums multiplied out, in exponents too. Denominators and other functions stay whole.</summary>
    public static Expr MultipliedOut(this Expr value) =>
        value.Rewrite(
            (node, expand) =>
                node switch
                {
                    Sum => node.Map(expand),
                    Product => node.Operands.Select(expand).Aggregate(Distribute),
                    Power { Base: Sum, Exponent: Number { Value.AsInt: > 1 and <= MaxExpandedPower and { } n } } power => Enumerable
                        .Repeat(expand(power.Base), n)
                        .Aggregate(Distribute),
                    Call { Function: Function.Exp } when node.Map(expand) is var mapped => mapped is Call ? mapped : expand(mapped),
                    _ => node,
                }
        );

    /// <summary>A sum of basis * coefficient, where the coefficients are free of the variables.</summary>
    public static IReadOnlyList<(Expr Basis, Expr Coefficient)> Collect(this Expr value, IEnumerable<Symbol> variables)
    {
        List<(Expr Basis, Expr Coefficient)> terms = [(Expr.One, value)];
        foreach (var variable in variables)
        {
            terms =
            [
                .. terms
                    .SelectMany(outer =>
                        Terms.Of(outer.Coefficient, variable).All.Select(inner => (Basis: outer.Basis * inner.Basis, inner.Coefficient))
                    )
                    .GroupBy(term => term.Basis, (basis, same) => (basis, Sum.Of(same.Select(term => term.Coefficient)))),
            ];
        }

        return terms;
    }

    /// <summary>The value with a name in place of its formula, also where that is only some factors of a product.</summary>
    public static Expr Fold(this Expr value, Expr formula, Symbol name) =>
        value.Rewrite(
            (node, fold) =>
                node == formula ? name
                : node is Product
                && formula is Product
                && node / formula * name is var folded
                && folded.Length() < node.Length()
                && !Divisors(folded).Except(Divisors(node)).Any()
                    ? folded.Map(fold)
                : node.Map(fold)
        );

    /// <summary>The conditions of the outermost choices, leaving out min, max and abs.</summary>
    public static IReadOnlyList<Expr> Conditions(this Expr value) =>
        [
            .. value
                .Nodes(node => node is not Loop && !IsCase(node))
                .SelectMany(node => node.Operands)
                .Prepend(value)
                .Where(IsCase)
                .Select(choice => choice.Operands[0])
                .Distinct(),
        ];

    /// <summary>The value where a condition is known to hold, or known not to.</summary>
    public static Expr Where(this Expr value, Expr condition, bool holds) =>
        condition is Comparison test
            ? value.Given(test.Value, holds ? test.Signs : Sign.Any & ~test.Signs)
            : value.Rewrite((node, inner) => node == condition ? Truth.Of(holds) : node.Map(inner));

    /// <summary>Tests the conditions first, up to some depth, and transforms what is left in each case.</summary>
    public static Expr ByCases(this Expr value, Func<Expr, Expr> transform, int depth = 3) =>
        value.Conditions() is [var test, ..] tests && tests.Count <= depth
            ? Choice.Of(test, value.Where(test, true).ByCases(transform, depth - 1), value.Where(test, false).ByCases(transform, depth - 1))
            : transform(value);

    /// <summary>The branches of a chain of choices, each with the condition that leads to it.</summary>
    public static IEnumerable<(Expr When, Expr Value)> Cases(this Expr value) =>
        value is Choice choice && IsCase(choice)
            ? choice
                .Then.Cases()
                .Select(part => (Junction.And(choice.Condition, part.When), part.Value))
                .Concat(choice.Else.Cases().Select(part => (Junction.And(Junction.Not(choice.Condition), part.When), part.Value)))
            : [(Truth.True, value)];

    private static IEnumerable<Expr> Divisors(Expr product) =>
        Product
            .FactorsOf(product)
            .Select(Power.Split)
            .Where(factor => factor.Exponent is Number { Value.Sign: < 0 })
            .Select(factor => factor.Base);

    private static bool IsCase(Expr node) => node is Choice choice && Layout.AsFunction(choice) is null;

    private static Expr Distribute(Expr a, Expr b)
    {
        Work.Spend(Sum.TermsOf(a).Count * Sum.TermsOf(b).Count);
        return Sum.Of(Sum.TermsOf(a).SelectMany(x => Sum.TermsOf(b).Select(y => x * y)));
    }
}
