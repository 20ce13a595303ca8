using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

// Where a formula may be broken across lines.
internal sealed partial class Typesetter
{
    // What a left side and a brace take of a line of cases.
    private const double CaseMargin = 10;

    /// <summary>Pieces run together into as few lines as fit.</summary>
    public IReadOnlyList<Box> Lines(IEnumerable<Box> pieces) => Lines(pieces, lineWidth);

    private List<Box> Lines(IEnumerable<Box> pieces, double room)
    {
        List<List<Box>> lines = [];
        foreach (var piece in pieces)
        {
            if (lines.Count == 0 || lines[^1].Sum(part => part.Width) + piece.Width > room)
                lines.Add([]);
            lines[^1].Add(piece);
        }

        return [.. lines.Select(Row)];
    }

    /// <summary>A formula in pieces that fit a line where they can, each starting with its sign.</summary>
    private List<Box> Pieces(ExpressionSyntax syntax, double room)
    {
        if (syntax is SumSyntax sum)
        {
            return
            [
                .. sum.Terms.SelectMany(term =>
                    term.Operator is null
                        ? Pieces(term.Value, room)
                        : After(SignOf(term), term.Value is NegationSyntax ? [Term(term.Value)] : Pieces(term.Value, room))
                ),
            ];
        }

        var whole = Of(syntax);
        if (whole.Width <= room)
            return [whole];
        if (syntax is GroupSyntax group)
            return Bracketed(group, room);
        if (syntax is ReductionSyntax { Term: SumSyntax } total)
            return After(Operator(total), Bracketed(new(total.Location, total.Term), room));
        if (
            syntax is not ProductSyntax product
            || Sides(product).Above.OfType<GroupSyntax>().MaxBy(factor => Of(factor).Width) is not { } longest
        )
            return [whole];

        // A fraction cannot break, so its longest bracket moves out from above the line.
        List<OperandSyntax> others = [.. product.Factors.Where(factor => !ReferenceEquals(factor.Value, longest))];
        if (others[0].IsInverse)
            others.Insert(0, new(null, false, new NumberSyntax(product.Location, 1)));
        return After(Row(Quotient(product with { Factors = others }), Space), Bracketed(longest, room));
    }

    private List<Box> Bracketed(GroupSyntax group, double room)
    {
        var pieces = After(new(notation.LooseBracket('('), 1.5), Pieces(group.Inner, room - CaseMargin));
        pieces[^1] = Row(pieces[^1], new(notation.LooseBracket(')'), 1.5));
        return pieces;
    }

    private List<Box> After(Box start, List<Box> pieces) => [Row(start, pieces[0]), .. pieces.Skip(1)];
}
