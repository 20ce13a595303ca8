using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// What the variables in scope stand for, and what is known of them. Facts belong to a symbol in a scope: a variable that is bound
/// anew takes none of those that held of its name outside.
/// </summary>
internal sealed class Context(Facts facts, Context? outer = null, Dictionary<Stated, Derived>? bound = null)
{
    public Facts Facts => facts;
    public Domain Domain { get; } = new(facts);
    public Dictionary<Stated, Derived> Values { get; } = [];

    /// <summary>Whether this, or a context around it, is a second try in which values stand as symbols.</summary>
    public bool TakesLimits { get; init; } = outer?.TakesLimits == true;

    /// <summary>The value that a variable is bound to, or null when it stands for itself.</summary>
    public Derived? Find(Stated variable) => bound?.TryGetValue(variable, out var value) == true ? value : outer?.Find(variable);

    /// <summary>Whether a value uses a symbol that runs here, and so is not held to what the model imposes.</summary>
    public bool Runs(Expr value) =>
        outer is not null
        && (bound!.Any(own => own.Value == OwnSymbol(own.Key) && own.Value.Value.Symbols.Any(value.DependsOn)) || outer.Runs(value));

    /// <summary>The outermost context in which a formula has the value that it has here.</summary>
    public Context OwnerOf(Stated formula) => outer is null || bound!.Keys.Any(formula.DependsOn) ? this : outer.OwnerOf(formula);

    /// <summary>The symbol of a variable's own name, unless something that its scope can see already uses that.</summary>
    public Symbol SymbolFor(Stated variable, Stated scope, params Expr[] avoid)
    {
        var (name, copy) =
            variable.Form == Form.Variable ? (variable.Variable.Name, variable.Variable.Copy) : (variable.Declaration.Name, 0);
        var seen = scope.Free.Where(other => other != variable).Select(other => Find(other) ?? OwnSymbol(other)).ToList();
        for (; ; copy++)
        {
            var symbol = Symbol.Of(copy == 0 ? name : FormattableString.Invariant($"{name}${copy}"));
            if (
                !avoid.Any(own => own.DependsOn(symbol)) && !seen.Exists(own => own.Value.DependsOn(symbol) || own.Domain.DependsOn(symbol))
            )
                return symbol;
        }
    }

    public static Derived OwnSymbol(Stated variable) => Derived.Of(variable.Form == Form.Variable ? Symbol.Of(variable.Variable.Name) : 0);

    /// <summary>The context in which variables stand for symbols, of which the given facts are known.</summary>
    public Context Running(IReadOnlyList<Stated> variables, IReadOnlyList<Symbol> symbols, Facts known) =>
        known == facts && variables.Select(own => (Find(own) ?? OwnSymbol(own)).Value).SequenceEqual(symbols)
            ? this
            : new(known, this, variables.Zip(symbols, (own, symbol) => (own, symbol)).ToDictionary(x => x.own, x => Derived.Of(x.symbol)));
}
