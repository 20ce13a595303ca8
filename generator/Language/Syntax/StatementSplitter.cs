namespace ImperfectEpq.Language;

/// <summary>Decides which line ends also end a statement. Each statement is then parsed alone, so an error cannot spread.</summary>
internal static class StatementSplitter
{
    public static IEnumerable<List<Token>> Split(List<Token> tokens)
    {
        var (start, depth) = (0, 0);
        for (var i = 0; i < tokens.Count; i++)
        {
            if (i > start && tokens[i].StartsLine && StartsStatement(tokens, i, inBrackets: depth > 0))
            {
                yield return tokens.GetRange(start, i - start);
                (start, depth) = (i, 0);
            }

            depth = DepthAfter(tokens[i], depth);
        }

        if (start < tokens.Count)
            yield return tokens.GetRange(start, tokens.Count - start);
    }

    /// <summary>For each token the index of the next one, or for an opening bracket the index after the one that closes it.</summary>
    public static int[] Skips(List<Token> tokens)
    {
        var (after, open) = (new int[tokens.Count], new Stack<int>());
        for (var i = 0; i < tokens.Count; i++)
        {
            after[i] = tokens[i].Kind == TokenKind.Open ? tokens.Count : i + 1;
            if (tokens[i].Kind == TokenKind.Open)
                open.Push(i);
            else if (tokens[i].Kind == TokenKind.Close && open.Count > 0)
                after[open.Pop()] = i + 1;
        }

        return after;
    }

    /// <summary>Whether the tokens from an index read <c>name =</c> or <c>name(a, b) =</c>, with any indices after the name.</summary>
    public static bool IsDefinition(List<Token> tokens, int index)
    {
        if (tokens[index].Kind is not (TokenKind.Name or TokenKind.Reserved))
            return false;
        var next = index + 1;
        if (tokens[index].Kind == TokenKind.Name && Is(tokens, next, "[") && Is(tokens, next + 2, "in"))
        {
            for (var depth = DepthAfter(tokens[next++], 0); depth > 0 && next < tokens.Count; next++)
                depth = DepthAfter(tokens[next], depth);
        }

        if (tokens[index].Kind == TokenKind.Name && Is(tokens, next, "("))
        {
            do next += 2;
            while (Is(tokens, next, ",") && tokens[next - 1].Kind == TokenKind.Name);
            if (!Is(tokens, next, ")") || tokens[next++ - 1].Kind != TokenKind.Name)
                return false;
        }

        return Is(tokens, next, "=");
    }

    /// <summary>The names that a statement which does not parse seems to declare, with those of any lines that it swallowed.</summary>
    public static List<NameSyntax> IntendedNames(List<Token> tokens)
    {
        var first = tokens[0];
        var hasKeyword =
            !IsDefinition(tokens, 0) && (Vocabulary.StartsStatement(first.Text) || tokens is [_, { Kind: TokenKind.Name }, ..]);
        var inList = hasKeyword && first.Text is not ("assume" or "drop" or "plot") && !Vocabulary.CheckWords.Contains(first.Text);
        var names = new List<NameSyntax>();
        for (int i = 0, depth = 0; i < tokens.Count; depth = DepthAfter(tokens[i++], depth))
        {
            inList &= !tokens[i].Is(":");
            var isDeclared =
                i == 0
                    ? !hasKeyword
                    : (tokens[i].StartsLine && IsDefinition(tokens, i))
                        || (inList && (i == 1 || (tokens[i - 1].Is(",") && (depth == 0 || Is(tokens, i + 1, "=")))));
            if (isDeclared && tokens[i].Kind == TokenKind.Name)
                names.Add(new NameSyntax(tokens[i].Location, tokens[i].Text));
        }

        return [.. names.GroupBy(name => name.Name).Select(same => same.First())];
    }

    private static bool StartsStatement(List<Token> tokens, int index, bool inBrackets)
    {
        // No formula reads like "param x" or 'claim "(1)":', so these end even a statement that was left unfinished.
        if (IsKeywordStatement(tokens, index))
            return true;
        if (WantsMore(tokens[index - 1]))
            return false;
        return IsDefinition(tokens, index) || !(inBrackets || Continues(tokens[index]));
    }

    private static bool IsKeywordStatement(List<Token> tokens, int index)
    {
        if (tokens[index].Kind != TokenKind.Name || !Vocabulary.StartsStatement(tokens[index].Text) || !IsOnSameLine(tokens, index + 1))
            return false;
        var next = tokens[index + 1];
        return next.Kind == TokenKind.Quoted
            ? IsOnSameLine(tokens, index + 2) && !tokens[index + 2].Is(",")
            : next.Kind == TokenKind.Name && !Vocabulary.ClauseWords.Contains(next.Text);
    }

    private static bool WantsMore(Token last) =>
        last.Kind is TokenKind.Operator or TokenKind.Open || (last.Kind == TokenKind.Reserved && last.Text != "inf");

    private static bool Continues(Token first) =>
        first.Kind switch
        {
            TokenKind.Operator or TokenKind.Quoted => true,
            TokenKind.Reserved => first.Text is not ("if" or "not" or "inf"),
            TokenKind.Name => Vocabulary.ClauseWords.Contains(first.Text),
            _ => false,
        };

    private static int DepthAfter(Token token, int depth) =>
        token.Kind switch
        {
            TokenKind.Open => depth + 1,
            TokenKind.Close => Math.Max(depth - 1, 0),
            TokenKind.UnclosedString => 0,
            _ => depth,
        };

    private static bool Is(List<Token> tokens, int index, string text) => index < tokens.Count && tokens[index].Is(text);

    private static bool IsOnSameLine(List<Token> tokens, int index) => index < tokens.Count && !tokens[index].StartsLine;
}
