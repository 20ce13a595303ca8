using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>A document's sections, and what each one declares.</summary>
internal static class Outlines
{
    public static IReadOnlyList<ModelSymbol> Of(Sources sources)
    {
        var statements = sources.Statements.ConvertAll(own => TextSpan.Of(Tokens.Extent(own)));
        var headers = sources.Sections.Select(section => statements.FindIndex(own => own.Contains(TextSpan.Of(section.Header.Location))));
        List<int> starts = [.. headers, statements.Count];
        return
        [
            .. sources.Sections.Select(
                (section, i) =>
                    new ModelSymbol(
                        section.Header.Name,
                        section.Check is null ? ModelSymbolKind.Model : ModelSymbolKind.Check,
                        TextSpan.Of(section.Header.Location)
                    )
                    {
                        Extent = statements[starts[i]] with { Length = statements[starts[i + 1] - 1].End - statements[starts[i]].Start },
                        Description = section.Check is { } check ? check.Description : section.Declarations.Syntax.Description,
                        Children =
                        [
                            .. section.Statements.SelectMany(Entries).Concat(section.Items.Select(Entry)).OrderBy(own => own.Span.Start),
                        ],
                    }
            ),
        ];
    }

    private static IEnumerable<ModelSymbol> Entries(StatementSyntax statement)
    {
        IEnumerable<Target> targets = statement switch
        {
            RequireSyntax row => [Target.Of(row)],
            PlotSyntax plot => [Target.Of(plot)],
            _ => Declaration.NamesOf(statement).Select(name => Target.Of(new Declaration(name, statement, statement.Description))),
        };
        return targets.Select(target => Cards.Of(target, TextSpan.Of(target.Location), TextSpan.Of(statement.Location)));
    }

    private static ModelSymbol Entry(CheckItemSyntax item)
    {
        var tokens = Tokens.Of(item.Location);
        return new(item.Label, ModelSymbolKind.Item, TextSpan.Of(tokens[1].Location))
        {
            Extent = TextSpan.Of(item.Location),
            Statement = tokens[0].Text,
            Description = item.Description,
        };
    }
}
