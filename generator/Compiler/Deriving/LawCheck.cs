using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Tells which requirements of laws a model is seen to break, and how the others are imposed.</summary>
internal sealed class LawCheck(IReadOnlyList<Parameter> parameters, IReadOnlyList<Decision> decisions, Facts facts)
{
    private readonly Dictionary<Symbol, Expr> _defaults = parameters.ToDictionary(own => own.Symbol, own => own.Default);
    private readonly HashSet<Symbol> _decisions = [.. decisions.Select(own => own.Symbol)];

    /// <summary>What to do about a requirement that the model breaks, or null if it is not seen to.</summary>
    public string? Fault(Requirement requirement)
    {
        var counts = Junction.Conjuncts(facts.Decide(requirement.InDoubles)).Where(Comparison.AsksWhole).ToList();
        if (decisions.FirstOrDefault(own => !own.IsInteger && counts.Exists(count => count.DependsOn(own.Symbol))) is { } decision)
            return $"Write 'decide {decision.Name} integer', or round it with floor(...).";
        return IsFalse(requirement.InDoubles, facts) ? "Change its arguments."
            : !requirement.InDoubles.DependsOnAny(_decisions) && IsFalse(requirement.InDoubles.Substitute(_defaults), new())
                ? "Change its arguments, or the values of the parameters in them."
            : null;
    }

    /// <summary>The solver meets an equation to its own tolerance, and could not find the inside of a narrow band.</summary>
    public Expr ToImpose(Requirement requirement) =>
        requirement.Condition is Comparison { Signs: Sign.Zero } equation && equation.DependsOnAny(_decisions)
            ? equation
            : requirement.InDoubles;

    private static bool IsFalse(Expr condition, Facts known) =>
        known.Decide(condition) == Truth.False
        || Junction
            .Conjuncts(condition)
            .Any(part =>
                part is Comparison test && (test.Value.IsUndefined || (Probe.SignOfConstant(test.Value) & test.Signs) == Sign.None)
            );
}
