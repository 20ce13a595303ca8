namespace ImperfectEpq.Language;

/// <summary>
/// The declarations resolved so far. To differentiate in a definition or solve for an unknown, its name stands for a variable in an
/// inner scope, where only the declarations that depend on it are resolved again.
/// </summary>
internal sealed class Scope(Scope? outer, Dictionary<string, Stated> held, HashSet<Declaration> affected)
{
    private readonly Dictionary<Stated, Stated> _values = [];
    private readonly Dictionary<string, Scope> _inner = [];

    /// <summary>The variable that a name stands for here, or null when it has its declared meaning.</summary>
    public Stated? Held(string name) => held.TryGetValue(name, out var variable) ? variable : outer?.Held(name);

    public Scope Holding(IReadOnlyList<Stated> variables, Declarations declarations)
    {
        if (variables.Count == 0)
            return this;
        var key = string.Join(",", variables.Select(variable => variable.Variable));
        var names = variables.ToDictionary(variable => variable.Variable.Name);
        return _inner.TryGetValue(key, out var known) ? known : _inner[key] = new(this, names, declarations.DependentsOf(names.Keys));
    }

    /// <summary>The outermost scope in which the declaration has the value that it has here.</summary>
    public Scope OwnerOf(Declaration declaration) => outer is null || affected.Contains(declaration) ? this : outer.OwnerOf(declaration);

    /// <param name="call">A node that stands for a declaration with its arguments.</param>
    public Stated? Recall(Stated call) => _values.TryGetValue(call, out var known) ? known : null;

    public Stated Remember(Stated call, Stated value) => _values[call] = value;
}
