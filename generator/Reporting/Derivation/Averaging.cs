using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Takes expectations term by term, so that they come out in moments and in the means of named quantities.</summary>
internal sealed class Averaging(FormulaReader reader)
{
    private Worksheet Sheet => reader.Sheet;

    public Expr Of(Stated operand) =>
        Sum.Of(
            Layout
                .Terms(reader.Read(operand))
                .Select(term =>
                    (term.IsNegative ? -1 : 1)
                    * (Product.Split(term.Size) is (var number, Symbol name) && IsRandom(name) ? number * Mean(name) : OfFormula(term.Size))
                )
        );

    /// <summary>The quantity E[value].</summary>
    public Expr Mean(Expr value) =>
        Sheet.Add(
            $"E[{reader.Print(value)}]",
            Power.Split(value) is (Symbol variable, Number { Value.AsInt: > 0 }) && IsVariable(variable)
                ? Origin.Moment
                : Origin.Expectation,
            () => value is Symbol name && IsTransparent(name) ? Shortened(name) : Integrated(value)
        );

    /// <summary>The mean of a formula, by powers of the decisions unless one bracket for all is much shorter.</summary>
    public Expr Shortened(Expr formula)
    {
        var whole = reader.Shortening.Of(OfFormula(reader.Shortening.Bare(formula)));
        var byPowers = whole.ByCases(part =>
            Sum.Of(
                part.Collect(part.Names().Where(Varies))
                    .Select(term => reader.Shortening.Oriented(term.Basis * reader.Shortening.Of(term.Coefficient)))
            )
        );
        return reader.Abbreviation.Of(3 * byPowers.Length() <= 4 * whole.Length() ? byPowers : whole);

        bool Varies(Symbol symbol) =>
            Sheet.OriginOf(symbol) != Origin.Moment && Sheet.Reaches(symbol, leaf => reader.Model.Decisions.Any(d => d.Symbol == leaf));
    }

    private bool IsVariable(Symbol symbol) => reader.Declarations.Find(symbol.Name)?.Statement is RandomSyntax;

    private bool IsRandom(Symbol symbol) =>
        Sheet.OriginOf(symbol) is not (Origin.Moment or Origin.Expectation) && Sheet.Reaches(symbol, IsVariable);

    /// <summary>Whether a random quantity is written out before averaging. A root that is no polynomial keeps its name.</summary>
    private bool IsTransparent(Symbol symbol) =>
        IsRandom(symbol)
        && Sheet.FormulaOf(symbol) is { } formula
        && (
            Sheet.OriginOf(symbol) != Origin.Solved
            || (
                Sheet.Expand(formula, IsRandom) is var whole
                && whole.Symbols.Where(IsVariable).All(variable => Terms.Polynomial(whole, variable) is not null)
            )
        );

    private Expr OfFormula(Expr formula)
    {
        // Exponents that are written in two ways would otherwise give two means.
        var open = Sheet
            .Expand(formula, IsTransparent)
            .Rewrite(
                (node, inner) =>
                    node is Call { Function: Function.Exp }
                        ? node.Map(exponent => reader.Shortening.Of(exponent.MultipliedOut()))
                        : node.Map(inner)
            );
        return Sum.Of(
            open.Collect(open.Names().Where(IsRandom)).Select(term => term.Coefficient * (term.Basis == Expr.One ? 1 : Mean(term.Basis)))
        );
    }

    /// <summary>A law whose arguments keep their names, where they are plain numbers that are not random.</summary>
    private Distribution LawOf(RandomVariable random)
    {
        var stated = reader.Model.Stated[random.Symbol.Name];
        return stated.Law.Form is LawForm.OfLaw or LawForm.OfFormula || random.Distribution.Symbols.Any(IsVariable)
            ? random.Distribution
            : stated.Law.Create(new([.. stated.Operands.Select(reader.Read)], reader.Facts));
    }

    private Expr Integrated(Expr value)
    {
        value = Sheet.Expand(value, IsRandom);
        var used = new JointLaw(
            [.. reader.Model.Randoms.Select(random => (random.Symbol, random.Distribution))],
            reader.Facts
        ).WithAncestors(value.Names());
        var randoms = reader
            .Model.Randoms.Where(random => used.Contains(random.Symbol))
            .OrderBy(random => random.Symbol.Name, StringComparer.Ordinal);
        var facts = reader
            .Model.Decisions.Where(own => own.IsInteger)
            .Select(own => own.Symbol)
            .Concat(reader.Model.Parameters.Where(own => own.IsInteger).Select(own => own.Symbol))
            .Aggregate(reader.Facts, (known, whole) => known.WithWhole(whole));
        value = new JointLaw([.. randoms.Select(random => (random.Symbol, LawOf(random)))], facts).Expectation(value).Result;
        return reader.Shortening.Of(reader.Abbreviation.Of(reader.Shortening.Bare(value)));
    }
}
