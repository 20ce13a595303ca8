namespace ImperfectEpq.Language;

/// <summary>Parses what runs over sets: subscripts, the indices of a declaration, and those after <c>for</c>.</summary>
internal sealed class IndexParser(TokenReader reader, Func<ExpressionSyntax> expression)
{
    /// <summary>A name with the subscripts that follow it, if any do.</summary>
    public NameSyntax Subscripted(NameSyntax name)
    {
        if (!reader.At("["))
            return name;
        var open = reader.Take();
        var subscripts = reader.CommaList(() => reader.Current.Kind == TokenKind.Quoted ? Member() : expression());
        reader.ExpectClose(open);
        return name.At(subscripts, reader.From(name.Location));
    }

    /// <summary>A member as a set lists it: a name, a number or quoted text.</summary>
    public NameSyntax Member() =>
        reader.Current.Kind is TokenKind.Quoted or TokenKind.Number
            ? new(reader.Current.Location, reader.Take().Text)
            : reader.ExpectName();

    /// <summary><c>[i in Item, Plant when condition]</c> after a declared name, or nothing.</summary>
    public IndexingSyntax Declared()
    {
        if (!reader.At("["))
            return IndexingSyntax.None;
        var open = reader.Take();
        var indices = reader.CommaList(() =>
            reader.ExpectName() is var first && reader.Accept("in") ? new IndexSyntax(first, reader.ExpectName()) : new(null, first)
        );
        var indexing = Narrowed(indices);
        reader.ExpectClose(open);
        return indexing;
    }

    /// <summary><c>for i, j in Item, t in Period when condition</c>, or nothing.</summary>
    public IndexingSyntax For()
    {
        if (!reader.Accept("for"))
            return IndexingSyntax.None;
        var indices = new List<IndexSyntax>();
        do
        {
            var names = reader.CommaList(reader.ExpectName);
            reader.Expect("in");
            var set = reader.Current.Kind == TokenKind.Name ? reader.ExpectName() : throw reader.Unexpected("the name of a set");
            indices.AddRange(names.Select(name => new IndexSyntax(name, set)));
        } while (AtMoreIndices() && reader.Accept(","));
        return Narrowed(indices);
    }

    private IndexingSyntax Narrowed(List<IndexSyntax> indices) => new(indices, reader.Accept("when") ? expression() : null);

    // A comma may also start the next item of the statement.
    private bool AtMoreIndices()
    {
        var ahead = 0;
        while (reader.Peek(ahead).Is(",") && reader.Peek(ahead + 1).Kind == TokenKind.Name)
            ahead += 2;
        return ahead > 0 && reader.Peek(ahead).Is("in");
    }
}
