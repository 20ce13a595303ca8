using System.Globalization;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Parses formulas and conditions, with one method for each level of precedence, loosest first.</summary>
internal sealed class ExpressionParser(TokenReader reader)
{
    private int _depth;
    private int _branches;
    private int _comparisonStart;

    public IndexParser Indices => field ??= new(reader, () => Nested(Expression));

    public ExpressionSyntax Expression()
    {
        var first = Or(Not());

        // These words are free to be names, so they never join two lines.
        if (!(reader.At("iff") || reader.At("implies")) || reader.Current.StartsLine)
            return first;
        var isMutual = reader.Take().Is("iff");
        var second = Nested(Expression);
        return new ImplicationSyntax(reader.From(first.Location), isMutual, first, second);
    }

    /// <summary>A formula that stops before any comparison.</summary>
    public ExpressionSyntax Sum()
    {
        var first = Product();
        if (!reader.At("+") && !reader.At("-"))
            return first;
        List<OperandSyntax> terms = [new(null, false, first)];
        while (reader.At("+") || reader.At("-"))
            terms.Add(new OperandSyntax(reader.Current.Location, reader.Take().Is("-"), Product()));
        return new SumSyntax(reader.From(first.Location), terms);
    }

    /// <summary>The exact value of a number token, if it is within the limits.</summary>
    public static Rational ValueOf(Token number)
    {
        var parts = number.Text.Split('e');
        var exponent = 0;
        if (
            number.Text.Length <= Limits.NumberLength
            && (parts.Length == 1 || int.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))
            && exponent is >= -Limits.DecimalExponent and <= Limits.DecimalExponent
        )
        {
            return Rational.Parse(number.Text);
        }

        var shown = UserText.Excerpt(number.Location.Text);
        throw new DiagnosticException(SyntaxErrors.NumberTooLarge.At(number.Location, shown, Limits.NumberLength, Limits.DecimalExponent));
    }

    private ExpressionSyntax Or(ExpressionSyntax first)
    {
        List<ExpressionSyntax> operands = [And(first)];
        while (reader.Accept("or"))
            operands.Add(And(Not()));
        return operands.Count == 1 ? operands[0] : new LogicalSyntax(reader.From(first.Location), IsAnd: false, operands);
    }

    private ExpressionSyntax And(ExpressionSyntax first)
    {
        List<ExpressionSyntax> operands = [first];
        while (reader.Accept("and"))
            operands.Add(Not());
        return operands.Count == 1 ? first : new LogicalSyntax(reader.From(first.Location), IsAnd: true, operands);
    }

    private ExpressionSyntax Not()
    {
        if (!reader.At("not"))
            return Comparison();
        var start = reader.Take().Location;
        var operand = Nested(Not);
        return new NotSyntax(reader.From(start), operand);
    }

    private ExpressionSyntax Comparison()
    {
        _comparisonStart = reader.Position;
        List<ExpressionSyntax> operands = [Sum()];
        List<ComparisonOperator> operators = [];
        while (ComparisonAt(reader.Current) is { } comparison)
        {
            reader.Take();
            operators.Add(comparison);
            operands.Add(Sum());
        }

        return operators.Count == 0 ? operands[0] : new ComparisonSyntax(reader.From(operands[0].Location), operands, operators);
    }

    private static ComparisonOperator? ComparisonAt(Token token) =>
        token.Kind != TokenKind.Operator
            ? null
            : token.Text switch
            {
                "<" => ComparisonOperator.Less,
                "<=" => ComparisonOperator.LessOrEqual,
                ">" => ComparisonOperator.Greater,
                ">=" => ComparisonOperator.GreaterOrEqual,
                "=" => ComparisonOperator.Equal,
                "!=" => ComparisonOperator.NotEqual,
                _ => null,
            };

    private ExpressionSyntax Product()
    {
        var first = Signed();
        if (!reader.At("*") && !reader.At("/"))
            return first;
        List<OperandSyntax> factors = [new(null, false, first)];
        while (reader.At("*") || reader.At("/"))
            factors.Add(new OperandSyntax(reader.Current.Location, reader.Take().Is("/"), Signed()));
        return new ProductSyntax(reader.From(first.Location), factors);
    }

    private ExpressionSyntax Signed()
    {
        if (!reader.At("-") && !reader.At("+"))
            return Power();
        var sign = reader.Take();
        var operand = Nested(Signed);
        return sign.Is("-") ? new NegationSyntax(reader.From(sign.Location), operand) : operand;
    }

    private ExpressionSyntax Power()
    {
        var operand = Primary();
        if (reader.Current.Kind == TokenKind.Superscript)
            operand = Raised(operand, reader.Take());
        reader.MarkOperandEnd();
        if (!reader.Accept("^"))
            return operand;
        var exponent = Nested(Signed);
        return new PowerSyntax(reader.From(operand.Location), operand, exponent);
    }

    private static PowerSyntax Raised(ExpressionSyntax operand, Token superscript)
    {
        var (place, value) = (superscript.Location, ValueOf(superscript));
        var size = new NumberSyntax(place, value.Abs());
        return new PowerSyntax(operand.Location.To(place), operand, value.Sign < 0 ? new NegationSyntax(place, size) : size);
    }

    private ExpressionSyntax Primary() =>
        reader.Current switch
        {
            { Kind: TokenKind.Number } number => new NumberSyntax(number.Location, ValueOf(reader.Take())),
            { Kind: TokenKind.Name } => Named(),
            { Kind: TokenKind.Open } => Group(),
            { Kind: TokenKind.Reserved, Text: "inf" } => new InfinitySyntax(reader.Take().Location),
            { Kind: TokenKind.Reserved, Text: "if" } => Nested(Choice),
            _ => throw reader.Unexpected("a number, a name or a bracket"),
        };

    private GroupSyntax Group()
    {
        var open = reader.Take();
        var inner = Nested(Expression);
        reader.ExpectClose(open);
        return new GroupSyntax(reader.From(open.Location), inner);
    }

    private ExpressionSyntax Named()
    {
        var name = reader.ExpectName();
        if (reader.Accept("."))
        {
            var member = reader.ExpectName();
            name = new NameSyntax(reader.From(name.Location), member.Name, name.Name);
        }

        if (StatisticSyntax.IsName(name) && reader.Current.Kind == TokenKind.Open && !AtSubscripts())
            return Statistic(name);
        name = Indices.Subscripted(name);
        return !reader.At("(") ? name
            : name is { Model: null, Name: "sum" or "prod" or "min" or "max" } && IsInBracket("for") ? Reduction(name)
            : Call(name);
    }

    // E[i, t] and E[i](t) cannot be means. Whether E[i] is one depends on what the model declares.
    private bool AtSubscripts() => reader.At("[") && (IsInBracket(",") || reader.Peek(reader.BracketLength()).Is("("));

    /// <summary>Whether the bracket that opens here holds a word or a sign, outside any inner bracket.</summary>
    private bool IsInBracket(string text)
    {
        for (int ahead = 1, end = reader.BracketLength(); ahead < end; ahead += reader.BracketLength(ahead))
        {
            if (reader.Peek(ahead).Is(text))
                return true;
        }

        return false;
    }

    private ReductionSyntax Reduction(NameSyntax function)
    {
        var open = reader.Take();
        var term = Nested(Expression);
        var over = reader.At("for") ? Indices.For() : throw reader.Unexpected("'for'");
        reader.ExpectClose(open);
        return new(reader.From(function.Location), function.Name, term, over);
    }

    // With round brackets and no "when" it is a call, which may be of the model's own function.
    private ExpressionSyntax Statistic(NameSyntax name)
    {
        var open = reader.Take();
        var isCall = open.Is("(");
        List<ExpressionSyntax> operands =
            isCall && reader.At(")") ? [] : Nested(() => isCall ? reader.CommaList(Expression) : [Expression()]);
        var given = operands.Count == 1 && reader.Accept("when") ? Nested(Expression) : null;
        reader.ExpectClose(open);
        var location = reader.From(name.Location);
        return given is null && isCall ? new CallSyntax(location, name, operands)
            : given is null && name.Name == "E" ? new ExpectationSyntax(location, operands[0])
            : new StatisticSyntax(location, name, operands[0], given);
    }

    public CallSyntax Call(NameSyntax function)
    {
        var open = reader.Expect("(");
        var arguments = reader.At(")") ? [] : Nested(() => reader.CommaList(Expression));
        reader.ExpectClose(open);
        return new CallSyntax(reader.From(function.Location), function, arguments);
    }

    // A loop, so that a long else-if chain takes no stack.
    private ExpressionSyntax Choice()
    {
        var mayBeCondition = reader.Position == _comparisonStart;
        var branches = new Stack<(Location Start, ExpressionSyntax Condition, ExpressionSyntax Then)>();
        while (reader.Accept("if"))
        {
            var start = reader.Previous.Location;
            if (++_branches > Limits.Branches)
                throw new DiagnosticException(SyntaxErrors.TooDeep.At(start, Limits.Branches, "branches in one chain"));
            var condition = Expression();
            reader.Expect("then");
            branches.Push((start, condition, Expression()));
            reader.Expect("else");
        }

        // The last branch is of the same kind as the others, so "if c then a else b >= 0" compares the whole choice.
        var result =
            branches.Any(branch => IsCondition(branch.Then)) ? Expression()
            : mayBeCondition ? Or(NotOrSum())
            : Sum();
        _branches -= branches.Count;
        foreach (var (start, condition, then) in branches)
            result = new IfSyntax(reader.From(start), condition, then, result);
        return result;
    }

    private ExpressionSyntax NotOrSum() => reader.At("not") ? Not() : Sum();

    private static bool IsCondition(ExpressionSyntax expression) =>
        expression switch
        {
            GroupSyntax group => IsCondition(group.Inner),
            IfSyntax choice => IsCondition(choice.Then),
            _ => expression is ComparisonSyntax or LogicalSyntax or NotSyntax or ImplicationSyntax,
        };

    private T Nested<T>(Func<T> parse)
    {
        if (++_depth > Limits.NestingDepth)
            throw new DiagnosticException(SyntaxErrors.TooDeep.At(reader.Previous.Location, Limits.NestingDepth, "levels of nesting"));
        var result = parse();
        _depth--;
        return result;
    }
}
