using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Finds the factors of an objective that a constraint or a range keeps on one side of zero, as a - b*p >= 0 keeps the demand. Computed as
/// a multiple of that very limit, such a factor has its sign in doubles too. Multiplied out, it may be -1e-15 at a feasible point, and a
/// small divisor makes that as large as it likes.
/// </summary>
internal sealed class LimitFactors
{
    private readonly HashSet<Symbol> _decisions;
    private readonly Domain _domain;
    private readonly List<(Expr Row, Dictionary<Expr, Expr> Terms)> _limits;

    /// <param name="model">The model.</param>
    /// <param name="constraints">Its constraints' values, as they are computed.</param>
    /// <param name="facts">What is known.</param>
    public LimitFactors(Model model, IEnumerable<Expr> constraints, Facts facts)
    {
        (_decisions, _domain) = ([.. model.Decisions.Select(own => own.Symbol)], new(facts));
        var ends =
            from decision in model.Decisions
            where !decision.IsInteger
            from end in new[] { decision.Range.Lower, decision.Range.Upper }
            where !end.Nodes().Any(node => node.IsInfinite)
            select decision.Symbol - end;

        // Keeping a factor whole costs speed. It is done where a constant cancels a decision, which leaves rounding that never shrinks.
        _limits =
        [
            .. from row in ends.Concat(constraints).OfType<Sum>()
            let terms = Terms(row)
            where terms.ContainsKey(Expr.One) && terms.Keys.Any(key => key is Symbol) && _domain.Of(row) == Truth.True
            select ((Expr)row, terms),
        ];
    }

    /// <summary>A factor as a multiple of a limit, or null.</summary>
    public (Expr Multiple, Expr Row)? Match(Expr factor)
    {
        if (factor is not Sum || !factor.DependsOnAny(_decisions) || _limits.Count == 0)
            return null;
        var own = Terms(factor);
        foreach (var (row, terms) in _limits.Where(limit => limit.Terms.Count == own.Count && limit.Terms.Keys.All(own.ContainsKey)))
        {
            var pivot = terms.OrderBy(term => term.Value is not Number).First();
            var multiple = own[pivot.Key] / pivot.Value;
            if (_domain.Of(multiple) == Truth.True && terms.All(term => new ZeroTest(new()).IsZero(own[term.Key] - multiple * term.Value)))
                return (multiple, row);
        }

        return null;
    }

    // The coefficient of each product of factors that vary.
    private Dictionary<Expr, Expr> Terms(Expr sum) =>
        Sum.TermsOf(sum)
            .Select(term => Product.FactorsOf(term).ToLookup(factor => factor.DependsOnAny(_decisions)))
            .GroupBy(factors => Product.Of(factors[true]), factors => Product.Of(factors[false]))
            .ToDictionary(same => same.Key, same => Sum.Of(same));
}
