namespace ImperfectEpq.Algebra;

/// <summary>Transformations that visit each distinct node once, so that work grows with the graph and not the unfolded tree.</summary>
internal static class Rewriter
{
    /// <summary>A function of nodes that remembers its results. The rule gets the node and the function itself.</summary>
    public static Func<Expr, T> Memoize<T>(Func<Expr, Func<Expr, T>, T> rule)
    {
        var results = new Dictionary<Expr, T>();
        return Apply;

        T Apply(Expr node) => results.TryGetValue(node, out var known) ? known : results[node] = rule(node, Apply);
    }

    public static Expr Rewrite(this Expr value, Func<Expr, Func<Expr, Expr>, Expr> rule) => Memoize(rule)(value);

    public static Expr Substitute(this Expr value, Symbol symbol, Expr replacement) =>
        symbol == replacement || !value.DependsOn(symbol)
            ? value
            : value.Substitute(new Dictionary<Symbol, Expr> { [symbol] = replacement });

    /// <summary>Replaces free symbols, all at once.</summary>
    public static Expr Substitute(this Expr value, IReadOnlyDictionary<Symbol, Expr> replacements)
    {
        var replaced = new HashSet<Symbol>(replacements.Keys);
        return value.Rewrite(
            (node, substitute) =>
                node switch
                {
                    _ when !node.DependsOnAny(replaced) => node,
                    Symbol symbol => replacements[symbol],
                    Loop loop when replaced.Contains(loop.Variable) || replacements.Values.Any(other => other.DependsOn(loop.Variable)) =>
                        SubstituteRenamed(loop, substitute),
                    _ => node.Map(substitute),
                }
        );

        // The loop's variable would be replaced, or would capture one in a replacement.
        Expr SubstituteRenamed(Loop loop, Func<Expr, Expr> substitute)
        {
            var fresh = Symbol.Fresh([loop, .. replaced, .. replacements.Values]);
            return Loop.Of(
                loop.Kind,
                substitute(loop.Body.Substitute(loop.Variable, fresh)),
                fresh,
                substitute(loop.From),
                substitute(loop.To)
            );
        }
    }

    /// <summary>The expression where <paramref name="tested"/> has one of the signs: comparisons that this settles are replaced.</summary>
    public static Expr Given(this Expr value, Expr tested, Sign signs) =>
        value.Rewrite(
            (node, given) =>
                node switch
                {
                    Comparison comparison when comparison.Value == tested && signs.Within(comparison.Signs) => Truth.True,
                    Comparison comparison when comparison.Value == tested && (signs & comparison.Signs) == Sign.None => Truth.False,
                    Loop loop when tested.DependsOn(loop.Variable) => Loop.Of(
                        loop.Kind,
                        loop.Body,
                        loop.Variable,
                        given(loop.From),
                        given(loop.To)
                    ),
                    _ => node.Depth <= tested.Depth ? node : node.Map(given),
                }
        );

    /// <summary>Writes tails and the like in terms of other functions: all of them, or those that depend on one symbol.</summary>
    public static Expr WithoutTails(this Expr value, Symbol? dependingOn = null) =>
        value.Rewrite(
            (node, write) =>
                dependingOn is not null && !node.DependsOn(dependingOn) ? node
                : node.Map(write) is var mapped && mapped is Call call ? call.Written()
                : mapped
        );
}
