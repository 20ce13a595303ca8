using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>An objective as a sum of powers of some decisions with named coefficients, such as A - B/t - C*t.</summary>
/// <param name="Variables">The decisions that the coefficients are free of, but for their conditions.</param>
/// <param name="Value">The sum.</param>
internal sealed record PowerForm(IReadOnlyList<Symbol> Variables, Expr Value)
{
    private const int MaxTerms = 12;
    private const int LongestUnnamed = 2;
    private const int LongestCoefficient = 400;
    private const long Budget = 3_000_000;

    /// <summary>Names for coefficients, without those that read as a mean, a stock, a lot size, a cycle or zero.</summary>
    public static IEnumerable<string> Letters { get; } =
        "ABCDFGHJKLNPRSUVWXYZ".Select(letter => letter.ToString()).Concat(Worksheet.Numbered("A"));

    /// <summary>The form in as many decisions as allow it, or null.</summary>
    public static PowerForm? Of(Expr objective, FormulaReader reader) => Work.Try(Budget, () => Find(objective, reader), null);

    private static PowerForm? Find(Expr objective, FormulaReader reader)
    {
        List<Symbol> variables = [];
        var form = (Expr?)null;
        foreach (
            var decision in reader.Model.Decisions.Select(decision => decision.Symbol).Where(x => reader.Sheet.Reaches(objective, x.Equals))
        )
        {
            if (Opened(objective, [.. variables, decision], reader) is { } opened)
                (variables, form) = ([.. variables, decision], opened);
        }

        if (form is null)
            return null;
        var terms = form.Cases()
            .SelectMany(part => part.Value.Collect(variables))
            .Select(term => term.Basis)
            .Distinct()
            .OrderBy(basis => basis == Expr.One ? -1 : Product.FactorsOf(basis).Max(factor => factor.Depth))
            .ThenBy(basis => basis.Length())
            .ThenBy(reader.Print, StringComparer.Ordinal)
            .Select(basis => (Basis: basis, Sign: reader.Model.Objective.Maximize && basis != Expr.One ? -1 : 1))
            .Select(term => (term.Basis, term.Sign, Coefficient: Coefficient(form, term.Basis, term.Sign)))
            .Where(term => !term.Coefficient.IsZero)
            .ToList();
        if (terms.Any(term => term.Coefficient.Length() > LongestCoefficient))
            return null;
        return new(
            variables,
            Sum.Of([
                .. terms.Select(term =>
                    term.Sign
                    * term.Basis
                    * (term.Coefficient.Length() <= LongestUnnamed ? term.Coefficient : reader.Abbreviation.Name(term.Coefficient, Letters))
                ),
            ])
        );

        Expr Coefficient(Expr cases, Expr basis, int sign) =>
            cases.ByCases(part =>
                reader.Shortening.Of(
                    sign * Sum.Of(part.Collect(variables).Where(term => term.Basis == basis).Select(term => term.Coefficient))
                )
            );
    }

    /// <summary>The power of x in a product, or null when x stands in it in any other way.</summary>
    public static Rational? Degree(Expr basis, Symbol x) =>
        Product.FactorsOf(basis).Where(factor => factor.DependsOn(x)).Select(Power.Split).ToList() switch
        {
            [] => Rational.Zero,
            [(Symbol, Number exponent)] => exponent.Value,
            _ => null,
        };

    /// <summary>
    /// The objective with all that depends on the variables written out, if each case is then a short sum of their powers.
    /// </summary>
    private static Expr? Opened(Expr objective, List<Symbol> variables, FormulaReader reader)
    {
        var open = reader.Sheet.Expand(objective, symbol => reader.Sheet.Reaches(symbol, variables.Contains));
        if (open.Nodes().Any(node => node is Call or Loop && variables.Any(node.DependsOn)))
            return null;

        // A denominator such as t - p*t is a power of t only once it is factored.
        var cases = open.ByCases(part =>
            part.Rewrite(
                (node, inner) =>
                    node is Power { Exponent: Number { Value.Sign: < 0 } } power
                        ? reader.Shortening.Of(power.Base).Pow(power.Exponent)
                        : node.Map(inner)
            )
        );
        var bases = cases.Cases().SelectMany(part => part.Value.Collect(variables)).Select(term => term.Basis).Distinct().ToList();
        return bases.Count <= MaxTerms && bases.All(basis => variables.All(x => Degree(basis, x) is not null)) ? cases : null;
    }
}
