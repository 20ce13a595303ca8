using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// The values worked out so far. To differentiate in a definition or solve for an unknown, its name is held as a symbol in an
/// inner scope, where only the declarations that depend on it are worked out again.
/// </summary>
internal sealed class Scope(Scope? outer, IReadOnlyCollection<string> held, HashSet<Declaration> affected)
{
    private readonly Dictionary<(Declaration, string), (IReadOnlyList<Expr> Arguments, object Value)> _values = [];
    private readonly Dictionary<string, Scope> _inner = [];

    public bool Holds(string name) => held.Contains(name) || outer?.Holds(name) == true;

    public Scope Holding(IEnumerable<string> names, Declarations declarations)
    {
        var added = names.Where(name => !Holds(name)).ToList();
        var key = string.Join(",", added);
        return added.Count == 0 ? this : _inner.TryGetValue(key, out var known) ? known : _inner[key] = new(this, added, declarations.DependentsOf(added));
    }

    /// <summary>The outermost scope in which the declaration has the value that it has here.</summary>
    public Scope OwnerOf(Declaration declaration) => outer is null || affected.Contains(declaration) ? this : outer.OwnerOf(declaration);

    public T? Recall<T>(Declaration declaration, IReadOnlyList<Expr> arguments) where T : class =>
        _values.TryGetValue((declaration, Key<T>(arguments)), out var known) && known.Arguments.SequenceEqual(arguments) ? (T)known.Value : null;

    public T Remember<T>(Declaration declaration, IReadOnlyList<Expr> arguments, T value) where T : class
    {
        _values[(declaration, Key<T>(arguments))] = (arguments, value);
        return value;
    }

    private static string Key<T>(IReadOnlyList<Expr> arguments) => typeof(T).Name + string.Join(",", arguments.Select(argument => argument.Hash));
}
