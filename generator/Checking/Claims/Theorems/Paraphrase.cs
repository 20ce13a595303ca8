using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A claim in the words that the kinds of claim know, with the setting to bind it in.</summary>
/// <param name="Assertion">The claim. It has no <c>optimal</c> and no infinite limit, and a root's variable is one of its own.</param>
/// <param name="Setting">Its setting.</param>
/// <param name="IsLiteral">Whether it is still the text that was written, and so can be repaired.</param>
internal sealed record Paraphrase(AssertionSyntax Assertion, Setting Setting, bool IsLiteral)
{
    /// <summary>Why it cannot be decided at all, if so.</summary>
    public ClaimResult? Refusal { get; init; }

    public Optima? Optima { get; init; }

    /// <summary>Steps that come before those of its proof.</summary>
    public IReadOnlyList<string> Steps { get; init; } = [];

    private bool IsOfLimit { get; init; }

    public static Paraphrase Of(
        Declarations section,
        AssertionSyntax written,
        ClausesSyntax clauses,
        DefaultOptimum optimum,
        DiagnosticBag errors
    )
    {
        // A model's own function comes before a word of the language.
        if (
            written is ShapeAssertion { IsStrict: false } shape and not CurvatureAssertion
            && section.Find(shape.Shape) is { Variables.Count: > 0 }
        )
            written = new ConditionAssertion(
                shape.Location,
                new CallSyntax(shape.Location, new(shape.Location, shape.Shape), [shape.Function, .. shape.Variables])
            );
        var isOfLimit = written.Formulas().SelectMany(formula => formula.Descendants()).Any(node => Bounded(node, section) is not null);
        var assertion = isOfLimit ? written.Map(WithBoundedLimits, name => name) : written;
        if (assertion is UniqueRootAssertion root)
            (assertion, clauses) = WithOwnVariable(root, clauses, section);
        var paraphrase = OptimalNames.AreUsed(section, assertion, clauses)
            ? new OptimalNames(section, assertion, clauses, optimum, errors).Paraphrase()
            : new(assertion, new(section, assertion, clauses, errors), !isOfLimit);
        return paraphrase with { IsOfLimit = isOfLimit };

        ExpressionSyntax WithBoundedLimits(ExpressionSyntax syntax) => Bounded(syntax, section) ?? syntax.Map(WithBoundedLimits);
    }

    public ClaimResult Explain(ClaimResult result) =>
        result.Verdict switch
        {
            Verdict.Proved when IsOfLimit => result with { Steps = [.. Steps, "the leading term decides the limit"] },
            Verdict.Proved => result with { Steps = [.. Steps, .. result.Steps] },
            Verdict.Refuted when IsOfLimit => result with { Left = null, Right = null },
            _ => result,
        };

    // f grows without bound just where f/(1 + |f|) tends to 1.
    private static ComparisonSyntax? Bounded(ExpressionSyntax syntax, Declarations section)
    {
        if (
            syntax is not ComparisonSyntax { Operators: [ComparisonOperator.Equal or ComparisonOperator.NotEqual] } chain
            || section.Find("limit") is { Variables.Count: > 0 }
        )
            return null;
        var end = chain.Operands.FirstOrDefault(own => own is InfinitySyntax or NegationSyntax { Operand: InfinitySyntax });
        if (
            end is null
            || chain.Operands.OfType<CallSyntax>().FirstOrDefault()
                is not { Function: { Name: "limit", Model: null }, Arguments: [var f, var x, var point] } limit
        )
            return null;
        var (at, one) = (f.Location, new NumberSyntax(f.Location, 1));
        var size = new IfSyntax(
            at,
            new ComparisonSyntax(at, [f, new NumberSyntax(at, 0)], [ComparisonOperator.GreaterOrEqual]),
            f,
            new NegationSyntax(at, f)
        );
        var bounded = new ProductSyntax(
            at,
            [new(null, false, f), new(at, true, new SumSyntax(at, [new(null, false, one), new(at, false, size)]))]
        );
        return chain with
        {
            Operands = [limit with { Arguments = [bounded, x, point] }, end is InfinitySyntax ? one : new NegationSyntax(at, one)],
        };
    }

    // What is assumed of a name says nothing of the root's variable.
    private static (AssertionSyntax, ClausesSyntax) WithOwnVariable(UniqueRootAssertion root, ClausesSyntax clauses, Declarations section)
    {
        var (name, from, to) = (root.Variable, root.From, root.To);
        var isTaken =
            section.Find(name.Name) is not null
            || Declaration.Mentions([from, to, .. clauses.When]).Contains(name.Name)
            || clauses.For.Any(free => free.Name.Name == name.Name);
        var own = isTaken ? new NameSyntax(name.Location, name.Name + "'") : name;
        var range = new RangeSyntax(
            from.Location.To(to.Location),
            from,
            from is NegationSyntax { Operand: InfinitySyntax },
            to,
            to is InfinitySyntax
        );
        return (
            root with
            {
                Variable = own,
                Function = isTaken ? OptimalNames.Substituted(root.Function, [(name, own)]) : root.Function,
            },
            clauses with
            {
                For = [.. clauses.For, new(own, range)],
            }
        );
    }
}
