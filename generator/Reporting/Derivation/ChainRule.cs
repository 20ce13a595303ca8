using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Differentiates quantities in the decisions through the names that they use, with a line for each name's derivative.</summary>
internal sealed class ChainRule(FormulaReader reader)
{
    // A derivative this short is written where it is used, and so is one that is just another derivative.
    private const int LongestAlias = 2;
    private const int LongestInline = 3;

    // A derivative in terms of the quotient itself is less direct, so it must be this much shorter.
    private const int QuotientPenalty = 4;

    private readonly Dictionary<Symbol, (Symbol Of, Symbol In)> _firsts = [];
    private readonly Dictionary<Symbol, Expr> _working = [];
    private readonly List<Symbol> _decisions = [.. reader.Model.Decisions.Select(decision => decision.Symbol)];

    private Worksheet Sheet => reader.Sheet;

    /// <summary>The quantity <c>diff(quantity, x)</c>. Of a first derivative it is a second.</summary>
    public Symbol Of(Symbol quantity, Symbol x)
    {
        if (!_firsts.TryGetValue(quantity, out var first))
        {
            var derivative = Sheet.Add($"diff({quantity.Name}, {x.Name})", Origin.Derivative, () => Differentiate(quantity, x));
            _firsts[derivative] = (quantity, x);
            return derivative;
        }

        var (one, other) = _decisions.IndexOf(x) < _decisions.IndexOf(first.In) ? (x, first.In) : (first.In, x);
        return Sheet.Add($"diff({first.Of.Name}, {one.Name}, {(one == other ? "2" : other.Name)})", Origin.Derivative, () =>
            Shorter(one, other)
        );

        // Starting from the shorter first derivative gives the shorter second.
        Expr Shorter(Symbol a, Symbol b) =>
            Sheet.FormulaOf(Of(first.Of, a))!.Length() <= Sheet.FormulaOf(Of(first.Of, b))!.Length()
                ? Differentiate(Of(first.Of, a), b)
                : Differentiate(Of(first.Of, b), a);
    }

    private Expr Inner(Symbol symbol, Symbol x) =>
        symbol == x ? 1
        : !Sheet.Reaches(symbol, x.Equals) ? 0
        : Brief(Of(symbol, x));

    private Expr Brief(Symbol derivative) =>
        Sheet.FormulaOf(derivative)! is var formula
        && formula.Length() <= (formula.Symbols.Any(IsDerivative) ? LongestAlias : LongestInline)
            ? formula
            : derivative;

    private bool IsDerivative(Symbol symbol) => Sheet.OriginOf(symbol) == Origin.Derivative;

    private Expr Differentiate(Symbol quantity, Symbol x)
    {
        var formula = Working(quantity);
        if (formula is Loop { Kind: LoopKind.Root } root)
        {
            // F(u, x) = 0 gives u' = -F_x/F_u
            var body = reader.Shortening.Bare(root.Body);
            var slope = reader.Abbreviation.Name(
                reader.Shortening.Of(body.Derivative(root.Variable).Substitute(root.Variable, quantity)),
                Worksheet.Numbered("w")
            );
            return reader.Abbreviation.Of(reader.Shortening.Of(-Chain(body, x).Substitute(root.Variable, quantity) / slope));
        }

        return reader.Abbreviation.Of(formula.ByCases(part => Shortened(part, quantity, x)));
    }

    // Moving every name at once keeps the terms of an integrand under one integral sign.
    private Expr Chain(Expr formula, Symbol x)
    {
        var moving = formula.Names().Select(symbol => (Name: symbol, Rate: Inner(symbol, x))).Where(pair => !pair.Rate.IsZero).ToList();
        var step = Symbol.Of("$step");
        return formula.LoopDepth == 0
            ? Sum.Of(moving.Select(pair => formula.Derivative(pair.Name) * pair.Rate))
            : formula
                .Substitute(moving.ToDictionary(pair => pair.Name, pair => pair.Name + step * pair.Rate))
                .Derivative(step)
                .Substitute(step, 0);
    }

    /// <summary>
    /// The shortest of: one bracket for all, a term for each inner derivative, and the quotient rule in terms of the quotient.
    /// </summary>
    private Expr Shortened(Expr formula, Symbol quantity, Symbol x)
    {
        var derivative = Chain(formula, x);
        if (!Sum.TermsOf(derivative).Any(term => term.Nodes().OfType<Sum>().Any()) && formula is Sum)
            return derivative;
        var byInner = Sum.Of(
            derivative
                .Collect(derivative.Names().Where(IsDerivative))
                .Select(term => reader.Shortening.Oriented(term.Basis * reader.Shortening.Of(term.Coefficient)))
        );
        var plain = Shapes.Shortest(byInner, reader.Shortening.Of(byInner), reader.Shortening.Of(derivative));

        // With q = n/d, q' = (n' - q*d')/d.
        var divisor =
            1
            / Product.Of(
                Product.FactorsOf(formula).Where(factor => factor is Power { Exponent: Number { Value.Sign: < 0 } } && Varies(factor))
            );
        var quotient =
            divisor == Expr.One ? plain : reader.Shortening.Of((Chain(formula * divisor, x) - quantity * Chain(divisor, x)) / divisor);
        return quotient.Length() + QuotientPenalty < plain.Length() ? quotient : plain;
    }

    /// <summary>The formula to differentiate: plain arithmetic that the model names is written out where that adds no length.</summary>
    private Expr Working(Symbol quantity)
    {
        if (_working.TryGetValue(quantity, out var known))
            return known;
        var formula = Sheet.FormulaOf(quantity)!;
        for (
            var tried = new HashSet<Symbol>();
            formula.Names().FirstOrDefault(symbol => tried.Add(symbol) && IsPolynomial(symbol)) is { } inner;

        )
        {
            var opened = formula.Substitute(inner, Sheet.FormulaOf(inner)!);
            if (opened.Length() <= formula.Length() + Sheet.FormulaOf(inner)!.Length() + LongestInline)
                formula = opened;
        }

        return _working[quantity] = formula;
    }

    private bool IsPolynomial(Symbol symbol) =>
        Sheet.OriginOf(symbol) is Origin.Stated or Origin.Worked or Origin.Expectation
        && Varies(symbol)
        && Sheet
            .FormulaOf(symbol)!
            .Nodes()
            .All(node => node is Number or Symbol or Sum or Product or Power { Exponent: Number { Value.AsInt: > 0 } } || !Varies(node));

    private bool Varies(Expr value) => Sheet.Reaches(value, _decisions.Contains);
}
