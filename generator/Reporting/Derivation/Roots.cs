using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Works out <c>solve</c> statements one at a time, as a paper does. Where two use each other's unknowns, the linear one is
/// solved in terms of the other's.
/// </summary>
internal sealed class Roots(FormulaReader reader)
{
    private const int LongestCoefficient = 4;
    private const int LongestWhole = 10;

    private readonly Dictionary<string, Expr> _values = [];

    private Worksheet Sheet => reader.Sheet;

    public Expr Of(SolveSyntax solve, string name)
    {
        if (!_values.ContainsKey(name))
            Solve(solve);
        return _values[name];
    }

    private void Solve(SolveSyntax solve)
    {
        var unknowns = solve.Unknowns.Select(unknown => Symbol.Of(unknown.Name.Name)).ToList();
        if (unknowns.Any(unknown => !ReferenceEquals(reader.Declarations.Find(unknown.Name)?.Statement, solve)))
            throw new CalculusException(CalculusFault.Unsolvable, "a variant replaces some of its unknowns");
        var outer = Sheet.Unknowns.ToHashSet();
        Sheet.Unknowns.UnionWith(unknowns);
        try
        {
            var equations = solve
                .Equations.Select(equation => reader.Read(equation.Operands[0]) - reader.Read(equation.Operands[1]))
                .Select(equation => Sheet.Expand(equation, symbol => Sheet.Reaches(symbol, unknowns.Contains)))
                .ToList();

            // Of several solutions, only the whole system could tell which one is meant.
            if (
                equations.Any(equation => Sheet.Reaches(equation, outer.Contains))
                && !equations.All(equation => equation.Collect(unknowns).All(term => term.Basis is Number or Symbol))
            )
            {
                throw new CalculusException(CalculusFault.Unsolvable, "its equations are coupled and not linear");
            }

            var ranges = solve.Unknowns.Select(unknown =>
                unknown.Range is { } range
                    ? new Bounds(reader.Read(range.Lower), range.LowerOpen, reader.Read(range.Upper), range.UpperOpen)
                    : Bounds.All
            );
            var solution = Equations.Solve(equations, [.. unknowns.Zip(ranges)], reader.Facts);
            foreach (var unknown in unknowns)
                _values[unknown.Name] = reader.Abbreviation.Of(reader.Shortening.Bare(solution[unknown]).ByCases(Compact));
        }
        finally
        {
            Sheet.Unknowns.ExceptWith(unknowns);
        }
    }

    /// <summary>A long polynomial in the decisions gets names for its coefficients.</summary>
    private Expr Compact(Expr value)
    {
        var whole = reader.Shortening.Of(value);
        var terms = whole.Collect(whole.Names().Where(Varies)).OrderBy(term => term.Coefficient.Length()).ToList();
        if (
            whole.Length() <= LongestWhole
            || !terms.All(term => Product.FactorsOf(term.Basis).All(f => Power.Split(f) is (Symbol or Number, Number)))
        )
            return whole;

        return Sum.Of(
            terms
                .Select(term => (term.Basis, Coefficient: reader.Shortening.Of(term.Coefficient)))
                .Select(term => term.Basis * (term.Coefficient.Length() <= LongestCoefficient ? term.Coefficient : Named(term.Coefficient)))
        );

        Expr Named(Expr coefficient) =>
            Sum.TermsOf(coefficient).All(term => Product.Split(term).Coefficient.Sign < 0)
                ? -Named(-coefficient)
                : reader.Abbreviation.Name(coefficient, Worksheet.Numbered("k"));
    }

    private bool Varies(Symbol symbol) =>
        Sheet.Reaches(symbol, leaf =>
            Sheet.Unknowns.Contains(leaf) || reader.Declarations.Find(leaf.Name)?.Statement is DecisionSyntax or RandomSyntax
        );
}
