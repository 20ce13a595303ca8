using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Tells an edit that an author could have meant from one that merely makes the claim true.</summary>
internal sealed class Plausibility(Sieve sieve, IReadOnlyList<ExpressionSyntax> formulas)
{
    /// <summary>
    /// Whether a change leaves what an author would have gathered, as in <c>Q^2*Q</c> or <c>a - 3*a/2</c>. It is offered last.
    /// </summary>
    public static bool IsUntidy(Change change) => Clutter(change.Formula) > Clutter(change.Target.Formula);

    /// <summary>Whether the changes make the claim, or a part of it, say nothing: 0 = 0, x - x or x/x.</summary>
    public bool IsTrivial(Change[] changes)
    {
        var (before, after) = (sieve.Values(sieve.Failing[0]), sieve.Values(sieve.Failing[0], changes));
        var vanishes = after.Sum(Math.Abs) <= Sieve.Rounding * before.Min(Math.Abs) && !before.Contains(0);
        return vanishes || Array.Exists(changes, change => IsCopy(change) || Voids(change.Formula) > Voids(change.Target.Formula));
    }

    /// <summary>Whether a change makes one side a copy of the other. Any larger edit then only disguises that copy.</summary>
    public bool IsCopy(Change change) =>
        formulas
            .Where((_, i) => i != change.Target.Index)
            .Any(other => other is not NumberSyntax && Spelling(other) == Spelling(change.Formula));

    private static string Spelling(ExpressionSyntax syntax) =>
        syntax is GroupSyntax group ? Spelling(group.Inner) : string.Concat(syntax.Location.Text.Where(c => !char.IsWhiteSpace(c)));

    private static IEnumerable<(ExpressionSyntax Base, bool IsInverse)> Factors(ExpressionSyntax syntax, bool isInverse) =>
        syntax switch
        {
            ProductSyntax product => product.Factors.SelectMany(own => Factors(own.Value, isInverse != own.IsInverse)),
            GroupSyntax group => Factors(group.Inner, isInverse),
            NegationSyntax negation => Factors(negation.Operand, isInverse),
            PowerSyntax power => Factors(power.Base, isInverse != power.Exponent is NegationSyntax),
            _ => [(syntax, isInverse)],
        };

    private static int Repeats(ExpressionSyntax formula, Func<List<(ExpressionSyntax Base, bool IsInverse)>, bool> counts) =>
        formula
            .Descendants()
            .OfType<ProductSyntax>()
            .SelectMany(product => Factors(product, false).GroupBy(own => own.Base is NumberSyntax ? "" : Spelling(own.Base)))
            .Count(same => same.Key != "" && same.Count() > 1 && counts([.. same]));

    private static int Clutter(ExpressionSyntax formula) =>
        Repeats(formula, _ => true)
        + formula.Descendants().OfType<ExpectationSyntax>().Count(mean => mean.Operand.Descendants().Any(node => node is ExpectationSyntax))
        + formula
            .Descendants()
            .OfType<SumSyntax>()
            .Sum(sum => sum.Terms.Count - sum.Terms.DistinctBy(term => Monomial(term.Value)).Count());

    /// <summary>A term without its numbers, and in one order.</summary>
    private static string Monomial(ExpressionSyntax term) =>
        string.Concat(
            (term is ProductSyntax product ? product.Factors : [new(null, false, term)])
                .Where(own => own.Value is not NumberSyntax)
                .Select(own => (own.IsInverse ? "/" : "*") + Spelling(own.Value))
                .Order(StringComparer.Ordinal)
        );

    /// <summary>How many parts cancel: opposite terms, a factor above and below the line, and what is zero at every point.</summary>
    private int Voids(ExpressionSyntax formula) =>
        Repeats(formula, same => same.DistinctBy(own => own.IsInverse).Count() > 1)
        + formula
            .Descendants()
            .OfType<SumSyntax>()
            .Count(sum => sum.Terms.GroupBy(own => Monomial(own.Value)).Any(same => same.DistinctBy(own => own.IsInverse).Count() > 1))
        + formula
            .Descendants()
            .Count(node =>
                (
                    node is SumSyntax
                        ? Spelling(node) != Spelling(formula)
                        : node is CallSyntax { Function.Name: "diff" or "integral" or "sum" }
                ) && IsZero(node)
            );

    private bool IsZero(ExpressionSyntax part) =>
        sieve.Places.All(place =>
            Math.Abs(sieve.Screen.At(place, part, null))
            <= Sieve.Rounding * ((part as SumSyntax)?.Terms.Sum(own => Math.Abs(sieve.Screen.At(place, own.Value, null))) ?? 0)
        );
}
