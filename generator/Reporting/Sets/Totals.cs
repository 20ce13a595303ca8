using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A sum, product, minimum or maximum of a term over the members for which a condition holds.</summary>
internal sealed record Total(string Function, Expr Term, Expr When, IReadOnlyList<Slot> Inner);

/// <summary>The totals of a derivation, each of which the algebra takes as one symbol, and the calculus that looks inside them.</summary>
/// <param name="generic">The model.</param>
/// <param name="reader">Its worksheet.</param>
/// <param name="formulaOf">The formula of a definition.</param>
internal sealed class Totals(GenericModel generic, FormulaReader reader, Func<string, Expr> formulaOf)
{
    private readonly Dictionary<string, Aggregate> _stated = generic.Aggregates.All.ToDictionary(own => own.Name.Name);
    private readonly Dictionary<Symbol, Total> _all = [];

    private Worksheet Sheet => reader.Sheet;

    public Total? this[Symbol symbol] =>
        _all.GetValueOrDefault(symbol)
        ?? (
            _stated.TryGetValue(symbol.Name, out var own)
                ? _all[symbol] = new(own.Reduction.Function, formulaOf(own.Term), reader.Shortening.Bare(generic[own.Condition]), own.Inner)
                : null
        );

    /// <summary>A value with the term of each total changed, innermost first.</summary>
    public Expr Map(Expr value, Func<Expr, Expr> change) =>
        Replace(value, (_, total) => Of(total with { Term = change(Map(total.Term, change)) }));

    /// <summary>The symbols of a value, and those inside its totals.</summary>
    public IEnumerable<Symbol> Inside(Expr value) =>
        value.Names().SelectMany(symbol => this[symbol] is { } total ? Inside(total.Term) : [symbol]);

    /// <summary>Writes a line, and then the new names that it uses, inside totals too.</summary>
    public void Write(Transcript transcript, LineKind kind, string left, Expr right, Expr? when = null)
    {
        transcript.Write(kind, left, right, when);
        WriteNames(transcript, right);
        WriteNames(transcript, when ?? Truth.True);
    }

    public void WriteNames(Transcript transcript, Expr value)
    {
        foreach (
            var name in Inside(value)
                .Where(own => Sheet.OriginOf(own) == Origin.Coined)
                .Distinct()
                .OrderBy(own => own.Name, StringComparer.Ordinal)
                .ToList()
        )
        {
            transcript.Write(name);
            WriteNames(transcript, Sheet.FormulaOf(name)!);
        }
    }

    /// <summary>Whether a value depends on any member of a family, however indirectly.</summary>
    public bool Moves(Expr value, Declaration family) =>
        Sheet.Reaches(
            value,
            symbol =>
                this[symbol] is { } total ? Moves(total.Term, family)
                : IsRecurrence(symbol)
                    ? generic.Aggregates.Uses.Of(new NameSyntax(default, symbol.Name)).Names.Any(name => FamilyOf(name) == family)
                : FamilyOf(symbol.Name) == family
        );

    /// <summary>
    /// The derivative in a decision at its own indices. It is null where a member's decision reaches other members' terms, or passes
    /// through a recurrence or a total that is not a sum.
    /// </summary>
    /// <param name="value">What is differentiated.</param>
    /// <param name="x">The decision.</param>
    /// <param name="unbound">Those of its indices that do not yet stand for its own member in the value.</param>
    public Expr? Derivative(Expr value, Symbol x, IReadOnlyList<Slot> unbound)
    {
        var (family, own) = (FamilyOf(x.Name)!, generic.Members.Instances[x.Name].Slots.ToList());
        var open = Opened(value, family);
        List<Expr> parts = [];
        foreach (var symbol in open.Names().Where(symbol => Moves(symbol, family)).ToList())
        {
            // Of a sum over a decision's index, only that member's term is left. A second such sum would run over the others too.
            var inner = this[symbol] switch
            {
                null => symbol == x && unbound.Count == 0 ? Expr.One : null,
                { Function: "sum" } sum when !sum.Inner.Intersect(own.Except(unbound)).Any() => Derivative(
                    sum.Term,
                    x,
                    [.. unbound.Except(sum.Inner)]
                )
                    is { } term
                    ? Of(sum with { Term = term, Inner = [.. sum.Inner.Except(own)] })
                    : null,
                _ => null,
            };
            if (inner is null)
                return null;
            parts.Add(open.Derivative(symbol) * inner);
        }

        return Sum.Of(parts);
    }

    /// <summary>A value with a shared decision taken out of each sum that is a short sum of its functions.</summary>
    public Expr Separated(Expr value, Symbol x) =>
        Replace(
            Opened(value, FamilyOf(x.Name)!),
            (symbol, total) =>
                total.Function == "sum"
                && Moves(symbol, FamilyOf(x.Name)!)
                && Separated(total.Term, x).Collect([x]) is var terms
                && terms.All(term => term.Basis.Symbols.All(x.Equals))
                    ? Sum.Of([.. terms.Select(term => term.Basis * Scaled(total, reader.Shortening.Of(term.Coefficient)))])
                    : symbol
        );

    private Expr Scaled(Total sum, Expr term) =>
        Product.Split(term).Coefficient is { IsZero: false } number ? number * Of(sum with { Term = term / number }) : 0;

    private Expr Opened(Expr value, Declaration family) => Sheet.Expand(value, symbol => Moves(symbol, family));

    private Expr Replace(Expr value, Func<Symbol, Total, Expr> replace) =>
        value.Substitute(
            value.Names().Where(own => this[own] is not null).ToList().ToDictionary(own => own, own => replace(own, this[own]!))
        );

    private Declaration? FamilyOf(string name) => generic.Members.Instances.GetValueOrDefault(name)?.Declaration;

    private bool IsRecurrence(Symbol symbol) => FamilyOf(symbol.Name) is { } family && generic.Members.Recurrences.ContainsKey(family);

    private Expr Of(Total total)
    {
        if (total.Function == "sum" && (total.Inner.Count == 0 || total.Term.IsZero))
            return Choice.Of(total.When, total.Term, 0);
        var same = _all.FirstOrDefault(own =>
            own.Value with { Inner = total.Inner } == total && own.Value.Inner.SequenceEqual(total.Inner)
        );
        var symbol = same.Key ?? Symbol.Of(FormattableString.Invariant($"total#{_all.Count}"));
        _all[symbol] = total;
        return symbol;
    }
}
