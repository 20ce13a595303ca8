using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>An expression as written. Sums and products are flat lists, so a long one is not a deep tree.</summary>
internal abstract record ExpressionSyntax(Location Location)
{
    public IEnumerable<ExpressionSyntax> Children =>
        this switch
        {
            GroupSyntax group => [group.Inner],
            NegationSyntax negation => [negation.Operand],
            SumSyntax sum => sum.Terms.Select(term => term.Value),
            ProductSyntax product => product.Factors.Select(factor => factor.Value),
            PowerSyntax power => [power.Base, power.Exponent],
            ComparisonSyntax comparison => comparison.Operands,
            LogicalSyntax logical => logical.Operands,
            NotSyntax not => [not.Operand],
            ImplicationSyntax implication => [implication.Premise, implication.Conclusion],
            IfSyntax choice => [choice.Condition, choice.Then, choice.Else],
            CallSyntax call => [call.Function, .. call.Arguments],
            ExpectationSyntax expectation => [expectation.Operand],
            StatisticSyntax { Given: { } given } statistic => [statistic.Name, statistic.Operand, given],
            StatisticSyntax statistic => [statistic.Name, statistic.Operand],
            NameSyntax name => name.Subscripts,
            ReductionSyntax { Over.When: { } when } reduction => [reduction.Term, when],
            ReductionSyntax reduction => [reduction.Term],
            ListSyntax list => list.Items,
            _ => [],
        };

    /// <summary>This expression and all that it contains, outermost first.</summary>
    public IEnumerable<ExpressionSyntax> Descendants()
    {
        var pending = new Stack<ExpressionSyntax>([this]);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            yield return next;
            foreach (var child in next.Children.Reverse())
                pending.Push(child);
        }
    }
}

internal sealed record NumberSyntax(Location Location, Rational Value) : ExpressionSyntax(Location);

internal sealed record InfinitySyntax(Location Location) : ExpressionSyntax(Location);

/// <summary>A name in its plain spelling (<c>β₁</c> is <c>beta1</c>), or <c>Model.Name</c>.</summary>
internal sealed record NameSyntax(Location Location, string Name, string? Model = null) : ExpressionSyntax(Location)
{
    /// <summary>The <c>i</c> of <c>D[i]</c>. It is part of <see cref="Name"/> too, so what knows no sets cannot overlook it.</summary>
    public IReadOnlyList<ExpressionSyntax> Subscripts { get; private init; } = [];

    /// <summary>The name without its subscripts.</summary>
    public string Family => Subscripts.Count == 0 ? Name : Name.Substring(0, Name.IndexOf('['));

    public NameSyntax At(IReadOnlyList<ExpressionSyntax> subscripts, Location location) =>
        new(location, $"{Name}[{string.Join(",", subscripts.Select(own => (own as NameSyntax)?.Name ?? own.Location.Text))}]", Model)
        {
            Subscripts = subscripts,
        };
}

/// <summary>Round brackets.</summary>
internal sealed record GroupSyntax(Location Location, ExpressionSyntax Inner) : ExpressionSyntax(Location);

internal sealed record NegationSyntax(Location Location, ExpressionSyntax Operand) : ExpressionSyntax(Location);

/// <summary>A term or factor with the operator before it. Inverse means subtracted or divided by. The first has no operator.</summary>
internal sealed record OperandSyntax(Location? Operator, bool IsInverse, ExpressionSyntax Value);

internal sealed record SumSyntax(Location Location, IReadOnlyList<OperandSyntax> Terms) : ExpressionSyntax(Location);

internal sealed record ProductSyntax(Location Location, IReadOnlyList<OperandSyntax> Factors) : ExpressionSyntax(Location);

internal sealed record PowerSyntax(Location Location, ExpressionSyntax Base, ExpressionSyntax Exponent) : ExpressionSyntax(Location);

internal enum ComparisonOperator
{
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

/// <summary>A chain such as <c>0 &lt; x &lt;= 1</c>: one operator fewer than operands.</summary>
internal sealed record ComparisonSyntax(
    Location Location,
    IReadOnlyList<ExpressionSyntax> Operands,
    IReadOnlyList<ComparisonOperator> Operators
) : ExpressionSyntax(Location);

internal sealed record LogicalSyntax(Location Location, bool IsAnd, IReadOnlyList<ExpressionSyntax> Operands) : ExpressionSyntax(Location);

internal sealed record NotSyntax(Location Location, ExpressionSyntax Operand) : ExpressionSyntax(Location);

/// <summary><c>a implies b</c>, or <c>a iff b</c> when it is mutual.</summary>
internal sealed record ImplicationSyntax(Location Location, bool IsMutual, ExpressionSyntax Premise, ExpressionSyntax Conclusion)
    : ExpressionSyntax(Location);

internal sealed record IfSyntax(Location Location, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(Location);

/// <summary>Any <c>f(...)</c>, built in or declared, <c>E(...)</c> included. The <c>p = beta</c> of <c>subs</c> is a comparison.</summary>
internal sealed record CallSyntax(Location Location, NameSyntax Function, IReadOnlyList<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Location);

/// <summary><c>E[...]</c>.</summary>
internal sealed record ExpectationSyntax(Location Location, ExpressionSyntax Operand) : ExpressionSyntax(Location);

/// <summary><c>Var[f]</c> or <c>Prob[c]</c>, or one of those or a mean given a condition: <c>E[f when c]</c>.</summary>
internal sealed record StatisticSyntax(Location Location, NameSyntax Name, ExpressionSyntax Operand, ExpressionSyntax? Given)
    : ExpressionSyntax(Location)
{
    public static bool IsName(NameSyntax name) => name is { Model: null, Name: "E" or "Var" or "Prob" };
}

/// <summary>A range such as <c>(0, inf)</c> or <c>[0, R]</c>.</summary>
internal sealed record RangeSyntax(Location Location, ExpressionSyntax Lower, bool LowerOpen, ExpressionSyntax Upper, bool UpperOpen);

/// <summary><c>name = value</c>.</summary>
internal sealed record AssignmentSyntax(NameSyntax Name, ExpressionSyntax Value);

/// <summary><c>name in range</c>. Only an unknown of <c>solve</c> may leave the range out.</summary>
internal sealed record VariableSyntax(NameSyntax Name, RangeSyntax? Range)
{
    /// <summary>What a claim's variable runs over in place of a range.</summary>
    public NameSyntax? Set { get; init; }
}
