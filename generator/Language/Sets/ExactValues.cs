using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Works out subscripts and the conditions that guard them, in exact arithmetic.</summary>
/// <param name="formulaOf">The formula or the value that a name stands for, or null when it may vary.</param>
internal sealed class ExactValues(Func<string, ExpressionSyntax?> formulaOf)
{
    private readonly Dictionary<string, Rational?> _known = [];

    /// <summary>A formula's value, with 1 or 0 for a condition; null when it is not a plain constant.</summary>
    public Rational? Of(ExpressionSyntax syntax) =>
        syntax switch
        {
            NumberSyntax number => number.Value,
            NameSyntax name => OfName(name.Name),
            GroupSyntax group => Of(group.Inner),
            NegationSyntax negation => -Of(negation.Operand),
            NotSyntax not => Rational.One - Of(not.Operand),
            SumSyntax sum => sum.Terms.Aggregate(
                (Rational?)Rational.Zero,
                (total, term) =>
                    total is null ? null
                    : term.IsInverse ? total - Of(term.Value)
                    : total + Of(term.Value)
            ),
            ProductSyntax product => product.Factors.Aggregate(
                (Rational?)Rational.One,
                (total, own) => total is null ? null : Times(total, own)
            ),
            ComparisonSyntax chain => All(chain.Operands) is { } x
                ? Truth(chain.Operators.Select((own, i) => Holds(own, x[i].CompareTo(x[i + 1]))).All(holds => holds))
                : null,
            LogicalSyntax logical => All(logical.Operands) is { } x ? Truth(logical.IsAnd ? !x.Contains(0) : x.Contains(1)) : null,
            IfSyntax choice => Of(choice.Condition) is { } test ? Of(test.IsZero ? choice.Else : choice.Then) : null,
            CallSyntax call => (call.Function.Name, All(call.Arguments)) switch
            {
                ("min", { Count: > 0 } x) => x.Min(),
                ("max", { Count: > 0 } x) => x.Max(),
                ("abs", [var x]) => x.Abs(),
                ("floor", [var x]) => (Rational)x.Floor(),
                ("ceil", [var x]) => -(Rational)(-x).Floor(),
                _ => null,
            },
            _ => null,
        };

    private static Rational Truth(bool holds) => holds ? 1 : 0;

    private static bool Holds(ComparisonOperator comparison, int order) =>
        comparison switch
        {
            ComparisonOperator.Less => order < 0,
            ComparisonOperator.LessOrEqual => order <= 0,
            ComparisonOperator.Greater => order > 0,
            ComparisonOperator.GreaterOrEqual => order >= 0,
            ComparisonOperator.Equal => order == 0,
            ComparisonOperator.NotEqual => order != 0,
        };

    private Rational? Times(Rational? total, OperandSyntax factor) =>
        Of(factor.Value) is var value && !factor.IsInverse ? total * value
        : value is { IsZero: false } ? total / value
        : null;

    private List<Rational>? All(IReadOnlyList<ExpressionSyntax> operands) =>
        operands.Select(Of).TakeWhile(value => value is not null).Select(value => value!.Value).ToList() is var values
        && values.Count == operands.Count
            ? values
            : null;

    private Rational? OfName(string name)
    {
        if (_known.TryGetValue(name, out var known))
            return known;
        _known[name] = null;
        return _known[name] = formulaOf(name) is { } formula ? Of(formula) : null;
    }
}
