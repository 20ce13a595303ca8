using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Analysis;

/// <summary>The points at which rules of algebra tend to fail: zeros, ties, ends, equal rates and whole exponents.</summary>
internal static class SpecialPoints
{
    private const int LargestMark = 60;
    private static readonly Rational[] WholeExponents = [0, -1, 2, 1, -2];

    /// <summary>Points that differ from a given one in one coordinate, the simplest kinds first.</summary>
    public static IEnumerable<(string Name, Rational Value)> Beside(
        IReadOnlyDictionary<string, Rational> point,
        IEnumerable<Stated> formulas
    )
    {
        var marks = formulas
            .SelectMany(formula => formula.Nodes())
            .Distinct()
            .SelectMany(MarksOf)
            .Select(mark => (mark, Nodes: mark.Left.Nodes().Concat(mark.Right?.Nodes() ?? []).ToList()))
            .Where(own => own.Nodes.Count <= LargestMark && own.Nodes.TrueForAll(IsArithmetic))
            .OrderBy(own => own.Nodes.Count);
        return (
            from own in marks
            from name in own.Nodes.Where(node => node.Form == Form.Variable).Select(node => node.Variable.Name).Distinct()
            where point.ContainsKey(name)
            let value = Meet(own.mark, point, name)
            where value is not null && value != point[name]
            select (name, value.Value)
        ).Distinct();
    }

    private static bool IsArithmetic(Stated node) => node.Variables.Count == 0 && node.Form is not (Form.Derivative or Form.Series);

    private static IEnumerable<Mark> MarksOf(Stated node) =>
        node.Form switch
        {
            Form.Variable when !node.IsCondition => [new(node), new(node, Offset: 1), new(node, Offset: -1)],
            Form.Comparison => [new(node.Operands[0], node.Operands[1])],
            Form.Reciprocal => [new(node.Operands[0])],
            Form.Power => WholeExponents.Select(n => new Mark(node.Operands[1], Offset: n)).Prepend(new(node.Operands[0])),
            Form.Integral or Form.Summation or Form.Multiplication or Form.Root or Form.ArgMin => [new(node.Operands[1], node.Operands[2])],
            Form.Sum or Form.Law when node.Operands is [var a, var b] => [new(a, b.Form == Form.Negation ? b.Operands[0] : b)],
            _ => [],
        };

    /// <summary>The value of a coordinate at which a mark is zero, if one secant finds it exactly.</summary>
    private static Rational? Meet(Mark mark, IReadOnlyDictionary<string, Rational> point, string name)
    {
        var x = point[name];
        return
            (At(x), At(x + 1)) is ({ } here, { } next)
            && here != next
            && x - here / (next - here) is var zero
            && At(zero) is { IsZero: true }
            ? zero
            : (Rational?)null;

        Rational? At(Rational value)
        {
            var evaluator = new ReferenceEvaluator(own =>
                own == name ? Real.Of(value)
                : point.TryGetValue(own, out var other) ? Real.Of(other)
                : Real.Unknown
            );
            return evaluator.Value(mark.Left).Exact - (mark.Right is null ? mark.Offset : evaluator.Value(mark.Right).Exact);
        }
    }

    /// <summary>That a formula equals another, or else a number.</summary>
    private readonly record struct Mark(Stated Left, Stated? Right = null, Rational Offset = default);
}
