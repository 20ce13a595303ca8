using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Finds the condition under which a node is needed: that some path from a root to it takes only chosen branches.</summary>
internal sealed class Relevance
{
    private readonly HashSet<Expr> _seen = [];
    private readonly Dictionary<Expr, List<(Expr? User, Expr When)>> _uses = [];
    private readonly Dictionary<Expr, Expr> _needed = [];

    /// <summary>Adds a value that is needed always, or whenever its <paramref name="user"/> is.</summary>
    public void Add(Expr root, Expr? user = null)
    {
        Use(root, user, Truth.True);
        foreach (var node in root.Nodes(_seen.Add))
        {
            // A condition on a running variable means nothing outside its loop.
            var test = node is Choice choice && choice.Condition.Symbols.All(symbol => symbol.Level == 0) ? choice.Condition : null;
            for (var i = 0; i < node.Operands.Count; i++)
                Use(
                    node.Operands[i],
                    node,
                    test is null || i == 0 ? Truth.True
                        : i == 1 ? test
                        : Junction.Not(test)
                );
        }
    }

    public Expr Of(Expr node) =>
        _needed.TryGetValue(node, out var known)
            ? known
            : _needed[node] = Junction.Or(UsesOf(node).Select(use => Junction.And(use.When, use.User is null ? Truth.True : Of(use.User))));

    private void Use(Expr node, Expr? user, Expr when) => UsesOf(node).Add((user, when));

    private List<(Expr? User, Expr When)> UsesOf(Expr node) => _uses.TryGetValue(node, out var uses) ? uses : _uses[node] = [];
}
