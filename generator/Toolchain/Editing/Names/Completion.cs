using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>What may be written at a place. It goes by tokens, since the statement there is seldom whole.</summary>
internal sealed class Completion
{
    private readonly Sources _sources;
    private readonly Section? _section;
    private readonly TextSpan _replaced;
    private readonly bool _isInText;
    private readonly List<Token> _before = [];
    private readonly List<Token> _after = [];

    public Completion(Sources sources, string text, int offset)
    {
        (_sources, _section) = (sources, sources.SectionAt(offset));
        var tokens = Tokens.Of(new Location(new(sources.Path, text), 0, text.Length));
        var last = tokens.FindLast(token => token.Location.Start < offset);
        var word = last is { Kind: TokenKind.Name or TokenKind.Reserved } && last.Location.End >= offset ? last : null;
        _replaced = word is null ? new(sources.Path, offset, 0) : TextSpan.Of(word.Location);
        var gap = text[Math.Min(last?.Location.End ?? 0, offset)..offset];
        _isInText =
            gap.Reverse().TakeWhile(c => !SourceFile.IsLineEnd(c)).Contains('#')
            || (word is null && last?.Location.End > offset)
            || (last is { Kind: TokenKind.UnclosedString or TokenKind.Number } && last.Location.End == offset);

        // A stand-in for the word tells the splitter which statement it belongs to.
        var caret = new Token(TokenKind.Name, "_", default, word?.StartsLine ?? (last is null || gap.Any(SourceFile.IsLineEnd)));
        List<Token> all =
        [
            .. tokens.Where(own => own.Location.End <= _replaced.Start),
            caret,
            .. tokens.Where(own => own.Location.Start >= _replaced.End),
        ];
        var statement = StatementSplitter.Split(all).First(own => own.Contains(caret));
        (_before, _after) = (statement[..statement.IndexOf(caret)], statement[(statement.IndexOf(caret) + 1)..]);
    }

    private Declarations? Names => _section?.Declarations;
    private IEnumerable<Target> Declared => (Names?.All ?? []).Select(Target.Of);
    private IEnumerable<Target> Constraints => (Names?.Constraints ?? []).Select(Target.Of);

    public IReadOnlyList<ModelSymbol> Symbols() =>
        _isInText ? [] : [.. Targets().DistinctBy(target => target.Name).Select(target => Cards.Of(target, _replaced))];

    private static IEnumerable<Target> Keywords(params IEnumerable<string> words) =>
        words.Select(word => new Target(word, ModelSymbolKind.Keyword, default));

    private IEnumerable<Target> Targets() =>
        _before switch
        {
            [] => Keywords([
                    .. _section is null ? []
                    : _section.Check is null ? Words.OfModels
                    : Words.OfChecks,
                    .. Vocabulary.SectionWords,
                ])
                .Concat(Declared),
            [{ Text: "private" }] => Keywords("model"),
            [{ Text: "check" }] or [{ Text: "model" or "private" }, .., { Text: "extends" }] => Models(),
            [{ Text: "model" or "private" }, .., { Kind: TokenKind.Name or TokenKind.Quoted, Text: not "model" }] when IsHeader => Keywords(
                "extends"
            ),
            _ when IsHeader => [],
            [.., { Kind: TokenKind.Name } model, { Kind: TokenKind.Mark, Text: "." }] => (
                _section?.Models.LastOrDefault(own => own.Name == model.Text)?.All ?? []
            ).Select(Target.Of),
            [.., { Kind: TokenKind.Operator, Text: "~" }] => Words.Laws.Keys.Select(Target.BuiltIn),
            [{ Text: "drop" }, ..] when !StatementSplitter.IsDefinition(_before, 0) => Dropped(),
            [_, .., { Kind: TokenKind.Name, Text: "relax" }] when IsItem => Constraints,
            _ => InFormula(),
        };

    private bool IsHeader => Vocabulary.SectionWords.Any(_before[0].Is) && !StatementSplitter.IsDefinition(_before, 0);
    private bool IsItem => Vocabulary.CheckWords.Any(_before[0].Is);

    private IEnumerable<Target> Dropped() =>
        Names?.Base is { } inherited ? inherited.Constraints.Select(Target.Of).Concat(inherited.All.Select(Target.Of)) : [];

    private IEnumerable<Target> Models()
    {
        var shipped = new Workspace(_ => null, new());
        return _sources
            .Workspace.VisibleFiles(_sources.File.Source)
            .SelectMany(file => file.Models)
            .Where(model => _before is [_] || model.Name != _section?.Header)
            .Concat(ShippedFiles.ModelNames.Select(name => shipped.Shipped(name)!.Syntax))
            .Select(Target.Of);
    }

    private IEnumerable<Target> InFormula() =>
        [
            .. Variables(),
            .. Members(),
            .. Declared,
            .. Constraints,
            .. (Names?.Base?.Lineage ?? []).Select(model => Target.Of(model.Syntax)),
            .. Words.Functions.Keys.Concat(Builtins.Constants.Keys).Select(Target.BuiltIn),
            .. _before[0].Is("random") ? Words.Laws.Keys.Select(Target.BuiltIn) : [],
            .. Keywords(IsItem ? Words.OfFormulas.Concat(Words.OfClaims) : Words.OfFormulas),
        ];

    /// <summary>The undeclared names that stand as variables do: before <c>in</c>, or alone between commas and brackets.</summary>
    private IEnumerable<Target> Variables()
    {
        List<Token> tokens = [.. _before, .. _after];
        return from i in Enumerable.Range(1, Math.Max(tokens.Count - 2, 0))
               let name = tokens[i]
               where name.Kind == TokenKind.Name && Names?.Find(name.Text) is null && !Builtins.Constants.ContainsKey(name.Text)
               where tokens[i + 1].Is("in") || (tokens[i - 1].Text is "(" or "," or "for" && tokens[i + 1].Text is "," or ")")
               select new Target(name.Text, ModelSymbolKind.Variable, name.Location);
    }

    private IEnumerable<Target> Members() =>
        _before.FindLastIndex(token => token.Kind is TokenKind.Open or TokenKind.Close) is > 0 and var open && _before[open].Is("[")
            ? from index in Names?.Find(_before[open - 1].Text)?.Statement.Over.Indices ?? []
              let set = Names!.Find(index.Set.Name)?.Statement as SetSyntax
              from member in set?.Members ?? []
              select Target.OfMember(member, set) with
              {
                  Name = member.Location.Text,
              }
            : [];
}
