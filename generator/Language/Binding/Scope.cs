using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// The values worked out so far. To differentiate in a definition or solve for an unknown, its name is held as a symbol in an
/// inner scope, where only the declarations that depend on it are worked out again.
/// </summary>
internal sealed class Scope(Scope? outer, IReadOnlyCollection<string> held, HashSet<Declaration> affected, Facts facts)
{
    private readonly Dictionary<(Declaration, string), (IReadOnlyList<Expr> Arguments, object Value)> _values = [];
    private readonly Dictionary<string, Scope> _inner = [];

    public Facts Facts => facts;

    public bool Holds(string name) => held.Contains(name) || outer?.Holds(name) == true;

    public Scope Holding(IEnumerable<string> names, Declarations declarations)
    {
        var added = names.Where(name => !Holds(name)).ToList();
        return Inner("hold", added, () => new(this, added, declarations.DependentsOf(added), facts));
    }

    /// <summary>A scope that knows nothing of some symbols, so that its values are right wherever those lie.</summary>
    public Scope Forgetting(IReadOnlyList<Symbol> symbols, Declarations declarations)
    {
        var names = symbols.Select(symbol => symbol.Name).ToList();
        return Inner("forget", names, () =>
            new(this, [], declarations.DependentsOf(names), symbols.Aggregate(facts, (f, x) => f.Without(x)))
        );
    }

    /// <summary>The outermost scope in which the declaration has the value that it has here.</summary>
    public Scope OwnerOf(Declaration declaration) => outer is null || affected.Contains(declaration) ? this : outer.OwnerOf(declaration);

    public T? Recall<T>(Declaration declaration, IReadOnlyList<Expr> arguments)
        where T : class =>
        _values.TryGetValue((declaration, Key<T>(arguments)), out var known) && known.Arguments.SequenceEqual(arguments)
            ? (T)known.Value
            : null;

    public T Remember<T>(Declaration declaration, IReadOnlyList<Expr> arguments, T value)
        where T : class
    {
        _values[(declaration, Key<T>(arguments))] = (arguments, value);
        return value;
    }

    private static string Key<T>(IReadOnlyList<Expr> arguments) =>
        typeof(T).Name + string.Join(",", arguments.Select(argument => argument.Hash));

    private Scope Inner(string purpose, List<string> names, Func<Scope> create)
    {
        var key = string.Join(",", names.Prepend(purpose));
        return names.Count == 0 ? this
            : _inner.TryGetValue(key, out var known) ? known
            : _inner[key] = create();
    }
}
