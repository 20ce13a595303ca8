namespace ImperfectEpq.Language;

/// <summary>The phrases that statements and clauses have in common: definitions, assignments, ranges and grids.</summary>
internal class PhraseParser(TokenReader reader)
{
    private readonly ExpressionParser _expressions = new(reader);

    protected TokenReader Reader { get; } = reader;

    protected IndexParser Indices => _expressions.Indices;

    public ExpressionSyntax Expression() => _expressions.Expression();

    /// <summary><c>worst[i] &lt; 1 for i in Item</c>.</summary>
    public AssumeSyntax IndexedCondition()
    {
        var condition = Expression();
        return new(condition.Location, condition, TokenReader.OneLine(condition.Location)) { Over = Indices.For() };
    }

    /// <summary><c>1:1999:1, 2500</c>.</summary>
    public List<GridPartSyntax> GridParts() =>
        Reader.CommaList(() =>
        {
            var from = _expressions.Sum();
            if (!Reader.Accept(":"))
                return new GridPartSyntax(from.Location, from, null, null);
            var to = _expressions.Sum();
            if (!Reader.Accept(":"))
                throw Reader.Unexpected("':' and a step");
            var step = _expressions.Sum();
            return new GridPartSyntax(Reader.From(from.Location), from, to, step);
        });

    protected CallSyntax Call() => _expressions.Call(Reader.ExpectName());

    /// <summary>A name, or one member's value of it.</summary>
    protected NameSyntax Member() => Indices.Subscripted(Reader.ExpectName());

    protected DefinitionSyntax Definition(bool ofOneMember = false)
    {
        var name = ofOneMember ? Member() : Reader.ExpectName();
        var over = Indices.Declared();
        var parameters = Reader.At("(") ? InBrackets("(", () => Reader.CommaList(Reader.ExpectName)) : [];
        var value = Value();
        return new DefinitionSyntax(Reader.From(name.Location), name, parameters, value) { Over = over };
    }

    protected AssignmentSyntax Assignment() => new(Member(), Value());

    /// <summary><c>= formula</c>.</summary>
    protected ExpressionSyntax Value()
    {
        Reader.Expect("=");
        return Expression();
    }

    protected T InBrackets<T>(string bracket, Func<T> parse)
    {
        var open = Reader.Expect(bracket);
        var inner = parse();
        Reader.ExpectClose(open);
        return inner;
    }

    /// <summary><c>in [0, R)</c>.</summary>
    protected RangeSyntax Range()
    {
        Reader.Expect("in");
        var open = Reader.At("(") || Reader.At("[") ? Reader.Take() : throw Reader.Unexpected("a range such as [0, 1] or (0, inf)");
        var lower = Expression();
        Reader.Expect(",");
        var upper = Expression();
        if (!Reader.Accept(")") && !Reader.Accept("]"))
            Reader.ExpectClose(open);
        return new RangeSyntax(Reader.From(open.Location), lower, open.Is("("), upper, Reader.Previous.Is(")"));
    }

    protected RangeSyntax? OptionalRange() => Reader.At("in") ? Range() : null;
}
