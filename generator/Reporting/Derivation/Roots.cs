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

    public Expr Of(string name)
    {
        if (!_values.ContainsKey(name))
            Solve((SolveSyntax)reader.Declarations.Find(name)!.Statement, reader.Model.Stated[name].Operands[0]);
        return _values[name];
    }

    /// <param name="solve">The statement.</param>
    /// <param name="system">It, with any statements that it is coupled to.</param>
    private void Solve(SolveSyntax solve, Stated system)
    {
        var unknowns = solve.Unknowns.Select(unknown => Symbol.Of(unknown.Name.Name)).ToList();
        if (unknowns.Any(unknown => !ReferenceEquals(reader.Declarations.Find(unknown.Name)?.Statement, solve)))
            throw new CalculusException(CalculusFault.Unsolvable, "a variant replaces some of its unknowns");
        if (solve.Equations.Count != unknowns.Count)
            throw new CalculusException(CalculusFault.Unsolvable, "its equations alone do not fix its unknowns");
        var places = unknowns.ConvertAll(unknown => system.Variables.TakeWhile(own => own.Variable.Name != unknown.Name).Count());
        var outer = Sheet.Unknowns.ToHashSet();
        Sheet.Unknowns.UnionWith(unknowns);
        try
        {
            var equations = places
                .Select(place => system.Operands[place].Operands)
                .Select(sides => reader.Read(sides[0]) - reader.Read(sides[1].Operands[0]))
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

            var ranges = places
                .Select(place => system.Operands[system.Variables.Count + place])
                .Select(range => new Bounds(
                    reader.Read(range.Operands[0]),
                    range.Open.Lower,
                    reader.Read(range.Operands[1]),
                    range.Open.Upper
                ));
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
        Sheet.Reaches(
            symbol,
            leaf => Sheet.Unknowns.Contains(leaf) || reader.Declarations.Find(leaf.Name)?.Statement is DecisionSyntax or RandomSyntax
        );
}
