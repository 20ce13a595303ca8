using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Names the long arguments of functions, long denominators, long parts that recur and roots, so that no line is long.</summary>
internal sealed class Abbreviation(Worksheet sheet, Shortening shortening)
{
    private const int LongestArgument = 9;
    private const int LongestRepeat = 16;
    private const int LongestPart = 200;
    private const long Budget = 5_000;

    private readonly List<(Expr Formula, Symbol Name)> _named = [];
    private readonly Dictionary<Expr, Symbol> _byTerms = [];

    /// <param name="value">The formula to abbreviate.</param>
    /// <param name="variable">The variable of a function, which no new name may hide.</param>
    public Expr Of(Expr value, Symbol? variable = null)
    {
        value = _named.Aggregate(value, (folded, known) => folded.Fold(known.Formula, known.Name));
        while (
            Candidates(value)
                .Where(part => part != value && !part.IsCondition && !part.Symbols.Any(s => s.Level > 0 || s == variable))
                .ToList()
                is [_, ..] parts
        )
        {
            var part = parts.MinBy(candidate => candidate.Depth)!;
            var terms = Work.Try(Budget, part.MultipliedOut, part);
            if (!_byTerms.TryGetValue(terms, out var name))
                name = _byTerms[terms] = sheet.Coin(
                    part.Length() > LongestPart ? part.WithoutTails() : shortening.Of(part),
                    Worksheet.Numbered("w")
                );
            _named.Add((part, name));
            value = value.Fold(part, name);
        }

        return value;
    }

    /// <summary>A name for a formula, which is itself abbreviated.</summary>
    public Symbol Name(Expr formula, IEnumerable<string> names) =>
        Of(formula) is var brief && brief is Symbol known ? known : sheet.Coin(brief, names);

    private static IEnumerable<Expr> Candidates(Expr value)
    {
        var nodes = value.Nodes();
        var uses = nodes.SelectMany(node => node.Operands).CountBy(operand => operand).ToDictionary();
        var length = Shapes.Measure();
        var inner = nodes
            .Where(node => node is Call or Power { Base: Sum, Exponent: Number { Value.Sign: < 0 } })
            .Select(node => node.Operands[0]);

        // A tail prints its argument several times.
        return inner
            .Where(part => length(part) > LongestArgument)
            .Concat(
                nodes.OfType<Call>().Where(call => call.IsTail && length(call.Argument) > LongestArgument / 2).Select(call => call.Argument)
            )
            .Concat(
                nodes.Where(node =>
                    node is Loop { Kind: LoopKind.Root }
                    || (node is not Choice && length(node) > (uses.GetValueOrDefault(node) > 1 ? LongestRepeat : LongestPart))
                )
            );
    }
}
