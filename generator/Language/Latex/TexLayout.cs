namespace ImperfectEpq.Language;

/// <summary>Reads what lines, columns and wide spaces mean in a formula.</summary>
internal static class TexLayout
{
    /// <summary>The nodes without their layout. A break that no operator bridges parts two statements, and becomes a comma.</summary>
    public static List<TexNode> OnOneLine(List<TexNode> nodes)
    {
        var (line, gap) = (new List<TexNode>(), (TexNode?)null);
        for (var i = 0; i < nodes.Count; i++)
        {
            var node = nodes[i];
            if (node.Is("&") || node.Is(TexWords.WideSpace) || node.Is(TexWords.LineBreak))
            {
                gap = gap?.Is(TexWords.LineBreak) == true || (node.Is("&") && gap is not null) ? gap : node;
                continue;
            }

            if (gap is not null && line is [.., var last])
            {
                if (last.Is("-") && node.Is("-"))
                    throw LatexErrors.Ambiguous(last.Location.To(node.Location), ["one minus sign, repeated", "two"], "Remove one.");
                if (gap.Is(TexWords.LineBreak) && IsOperator(last) && node.Is(last.Text))
                    line.RemoveAt(line.Count - 1);
                else if (!IsOperator(last) && (!IsOperator(node) || (gap.Is(TexWords.LineBreak) && StartsEquation(nodes, i))))
                    line.Add(gap with { Text = "," });
            }

            line.Add(node);
            gap = null;
        }

        return line;
    }

    /// <summary>A <c>cases</c> node, whose parts are each row's value and then its condition.</summary>
    public static TexNode Cases(List<TexNode> nodes, Location location)
    {
        List<List<TexNode>> parts = [];
        foreach (var row in TexNode.Split(nodes, node => node.Is(TexWords.LineBreak)).Where(row => row.Count > 0))
        {
            var cells = row.FindAll(node => !node.Is("$"));
            var split = cells.FindIndex(node => node.Is("&") || (node.Kind == TexKind.Word && !node.IsSymbol));
            if (split <= 0)
                throw LatexErrors.Unreadable(TexNode.Span(row), "a row of cases needs a value and a condition", "Put & between them.");
            var condition = cells.Skip(split).SkipWhile(node => node.Text is "&" or "if" or "for" or "when" or TexWords.WideSpace);
            parts.AddRange([WithoutStops(OnOneLine([.. cells.Take(split)])), WithoutStops(OnOneLine([.. condition]))]);
        }

        return new(TexKind.Command, "cases", location, parts);
    }

    /// <summary>The nodes without the punctuation of the sentence that they end.</summary>
    public static List<TexNode> WithoutStops(List<TexNode> nodes) =>
        nodes.GetRange(0, nodes.FindLastIndex(node => !node.Is(",") && !node.Is(".") && !node.Is(";")) + 1);

    private static bool IsOperator(TexNode node) =>
        node.IsRelation
        || (node.Kind == TexKind.Sign && node.Text is "+" or "-" or "/" or "*" or @"\cdot" or "," or ";" or ".")
        || (node.Kind == TexKind.Word && !node.IsSymbol);

    // A line such as "-x &= y" has its own left side.
    private static bool StartsEquation(List<TexNode> nodes, int start)
    {
        var row = nodes.Skip(start).TakeWhile(node => !node.Is(TexWords.LineBreak)).ToList();
        return row.FindIndex(node => node.IsRelation) is > 1 and var relation && row[relation - 1].Is("&");
    }
}
