namespace ImperfectEpq.Language;

/// <summary>
/// Reads a formula in LaTeX as plain text of the language, with one method for each level of precedence, loosest first. Where
/// readers could take a formula in two ways, it throws an error that shows both.
/// </summary>
internal sealed partial class LatexReader
{
    // A bar with two ends writes its formula twice, so nested ones could otherwise grow without end.
    private const int MostSteps = 4 * Limits.LatexLength;

    private readonly bool _starIsPlain;
    private readonly List<TexNode> _whole;
    private Glossary _glossary;
    private List<TexNode> _nodes;
    private Location _place;
    private int _position;
    private int _depth;
    private int _steps;

    private LatexReader(List<TexNode> nodes, Location place, Glossary glossary, bool starIsPlain) =>
        (_whole, _nodes, _place, _glossary, _starIsPlain) = (nodes, nodes, place, glossary, starIsPlain);

    private TexNode Current => _position < _nodes.Count ? _nodes[_position] : new(TexKind.End, "", _place);

    private bool AtFactor =>
        Current.IsSymbol
        || Current.Kind is TexKind.Number or TexKind.Brackets or TexKind.Command
        || (Current.Is("|") && !AtEvaluationBar)
        || (Current.Kind == TexKind.Sign && Current.Text is @"\int" or @"\sum" or @"\prod" or @"\lim" or @"\partial" or @"\infty");

    /// <summary>The parts of a formula that commas set apart.</summary>
    /// <param name="formula">The text between the dollar signs.</param>
    /// <param name="glossary">What its symbols mean.</param>
    /// <param name="starIsPlain">Whether <c>Q^*</c> is <c>Q</c>, as it is after <c>stationary</c>.</param>
    public static List<Reading> Read(Location formula, Glossary glossary, bool starIsPlain) =>
        Read(TexLayout.WithoutStops(TexParser.Parse(formula)), formula, glossary, starIsPlain);

    public static List<Reading> Read(List<TexNode> nodes, Location place, Glossary glossary, bool starIsPlain) =>
        new LatexReader(nodes, place, glossary, starIsPlain).List(nodes, place);

    private static bool IsComma(TexNode node) => node.Is(",") || node.Is(";");

    private Location From(int start) => TexNode.Span(_nodes.GetRange(start, Math.Max(_position - start, 1)));

    private bool Accept(string text)
    {
        var found = Current.Is(text);
        _position += found ? 1 : 0;
        return found;
    }

    private TexNode? Accept(TexKind kind) => Current.Kind == kind ? _nodes[_position++] : null;

    private List<Reading> List(List<TexNode> nodes, Location place) => TexNode.Split(nodes, IsComma).ConvertAll(part => Whole(part, place));

    /// <summary>Reads other nodes to their end, with some more variables, and comes back.</summary>
    private Reading Whole(List<TexNode> nodes, Location place, params IEnumerable<string> variables)
    {
        var outer = (_nodes, _position, _place, _glossary, _depth);
        (_nodes, _position, _place, _glossary) = (nodes, 0, place, _glossary.With(variables));
        try
        {
            var reading = Joined(Binding.Implication);
            return Current.Kind == TexKind.End ? reading : throw Unexpected();
        }
        finally
        {
            (_nodes, _position, _place, _glossary, _depth) = outer;
        }
    }

    private Reading Inside(TexNode node, int part = 0) => Whole(node.Parts[part], node.Location);

    private DiagnosticException Unexpected() =>
        Current switch
        {
            { Kind: TexKind.End } => LatexErrors.Unreadable(_place, "a value is missing in it", "Complete the formula."),
            { Text: @"\pm" or @"\mp" } => LatexErrors.Ambiguous(Current.Location, ["+", "-"], "Make a claim for each sign."),
            { Kind: TexKind.Sign, Text: ['\\', _, _, ..] } => LatexErrors.Unreadable(
                Current.Location,
                "this command is not one that is read here",
                LatexErrors.WritePlainly
            ),
            _ => LatexErrors.Unreadable(Current.Location, "it has no meaning at this place", LatexErrors.WritePlainly),
        };

    private Reading Joined(Binding level)
    {
        if (level == Binding.Relation)
            return Relation();
        string[] words = level == Binding.Implication ? ["iff", "implies"] : [level == Binding.Or ? "or" : "and"];
        var result = Joined(level + 1);
        while (Array.Find(words, Accept) is { } word)
            result = new($"{result} {word} {Joined(level + 1)}", level);
        return result;
    }

    private Reading Relation()
    {
        var result = Sum();
        if (Accept(@"\in"))
            return Within(result);
        while (Current.IsRelation && !Current.Is(@"\in"))
            result = new($"{result} {_nodes[_position++].Text} {Sum().At(Binding.Sum)}", Binding.Relation);
        return result;
    }

    private Reading Within(Reading value)
    {
        if (
            Current is not { Kind: TexKind.Brackets, Text: ['(' or '[', ')' or ']'] } range
            || List(range.Inner, range.Location) is not [var low, var high]
        )
            throw LatexErrors.Unreadable(Current.Location, "it is not a range", "Write one such as [0, 1).");
        _position++;
        return new($"{low} {(range.Text[0] == '(' ? "<" : "<=")} {value} {(range.Text[1] == ')' ? "<" : "<=")} {high}", Binding.Relation);
    }

    private Reading Sum()
    {
        var result = Signed(Term);
        while (Current.Is("+") || Current.Is("-"))
        {
            var sign = _nodes[_position++].Text;
            result = new($"{result.At(Binding.Sum)} {sign} {Signed(Term).At(Binding.Product)}", Binding.Sum);
        }

        return result;
    }

    private Reading Signed(Func<Reading> operand)
    {
        if (Accept("-"))
            return new("-" + operand().At(Binding.Product), Binding.Negation);
        Accept("+");
        return operand();
    }

    private Reading Term()
    {
        var start = _position;
        if (EvaluationBarAhead() is not { } bar)
            return Product(out _);
        var (body, place) = (_nodes.GetRange(start, bar - start), TexNode.Span(_nodes.GetRange(start, bar + 1 - start)));
        if (
            start > 1
            && (_nodes[start - 1].Is("+") || _nodes[start - 1].Is("-"))
            && !_nodes[start - 2].IsRelation
            && !Enumerable.Range(0, start).Any(IsEvaluationBar)
        )
            throw LatexErrors.Ambiguous(place, ["the last term at those values", "the whole sum at them"], LatexErrors.MarkEvaluated);
        _position = bar + 1;
        var value = Evaluated(body, place, isBracketed: false);
        return AtFactor || Current.Is(@"\cdot") || Current.Is("/") ? Product(out _, value) : value;
    }

    /// <param name="count">How many factors it has that are not plain numbers.</param>
    /// <param name="first">A first factor that has been read already.</param>
    private Reading Product(out int count, Reading? first = null)
    {
        var start = _position;
        var factors = first is null ? Factors() : [first];
        var result = factors.Aggregate((left, right) => left.Times(right));
        while (true)
        {
            var divides = Accept("/");
            var isMarked = divides || Accept(@"\cdot") || Accept("*");
            if (!isMarked && !AtFactor)
                break;
            if (Current.Is("-") && _nodes[_position - 1].Is("*"))
                throw LatexErrors.Ambiguous(From(start), ["a product", "a starred name"], @"Write \cdot, or ^*.");
            var next = isMarked && Accept("-") ? Negated(Factors()) : Factors();
            if (divides && (next.Count > 1 || AtFactor))
            {
                var rest = next.Skip(1).Concat(next.Count > 1 ? [] : Factors()).Aggregate((left, right) => left.Times(right));
                var readings = new[] { result.Over(next[0].Times(rest)), result.Over(next[0]).Times(rest) };
                throw LatexErrors.Ambiguous(From(start), readings.Select(own => own.Text), @"Use \frac, or add brackets.");
            }

            result = divides ? result.Over(next[0]) : next.Aggregate(result, (left, right) => left.Times(right));
            factors.AddRange(next);
        }

        count = factors.Count(factor => !factor.Text.All(c => char.IsDigit(c) || c == '.'));
        return result;
    }

    private static List<Reading> Negated(List<Reading> factors) =>
        [new("-" + factors[0].At(Binding.Power), Binding.Negation), .. factors.Skip(1)];

    /// <summary>The next factor, or all those of a run of letters.</summary>
    private List<Reading> Factors()
    {
        if (++_depth > Limits.LatexDepth)
            throw new DiagnosticException(SyntaxErrors.TooDeep.At(Current.Location, Limits.LatexDepth, "levels of nesting"));
        var start = _position;
        var factors =
            SlashedDerivative() is { } derivative ? [derivative]
            : Current.IsSymbol ? Symbols()
            : [Primary()];
        factors[^1] = Suffixed(factors[^1]);
        _depth--;
        return ++_steps > MostSteps || factors[^1].Text.Length > MostSteps
            ? throw LatexErrors.Unreadable(From(start), "it is too large once it is written out", "Name some of its parts.")
            : factors;
    }

    private Reading Suffixed(Reading value)
    {
        if (Current.Key == "_+")
            value = Call("max", _nodes[_position++].Location, Bare(value), new("0"));
        if (Accept(TexKind.Above) is { } above)
        {
            value = above.Inner switch
            {
                [{ Text: "+" }] => Call("max", above.Location, Bare(value), new("0")),
                [{ Text: "+" }, ..] => throw LatexErrors.Ambiguous(
                    above.Location,
                    ["a power", "a power of the positive part"],
                    LatexErrors.AddBrackets
                ),
                [{ Text: "()", Inner: [{ Kind: TexKind.Number }] }] => throw LatexErrors.Ambiguous(
                    above.Location,
                    ["a power", "a derivative", "a label"],
                    "Remove the brackets of a power, use primes, or give the symbol a 'notation'."
                ),
                _ => value.Raised(Inside(above)),
            };
        }

        if (Accept(@"\%"))
            return new($"({value.Over(new("100"))})");
        return
            Current.Is("!")
            && _nodes.ElementAtOrDefault(_position + 1) is var next
            && !(next?.Is("=") == true && next.Location.Start == Current.Location.End)
            ? Call("factorial", _nodes[_position++].Location, Bare(value))
            : value;
    }

    /// <summary>A value without the brackets around the whole of it, for a place that needs none.</summary>
    private static Reading Bare(Reading value) =>
        value is { Binding: Binding.Atom, Text: ['(', .., ')'] } ? new(value.Text[1..^1], Binding.Implication) : value;

    private Reading Primary()
    {
        if (!AtFactor)
            throw Unexpected();
        var node = _nodes[_position++];
        return node switch
        {
            { Kind: TexKind.Number } => Number(node),
            { Kind: TexKind.Brackets } => Bracketed(node),
            { Text: @"\frac" } => Derivative(node.Parts[0], node.Parts[1], node.Location) ?? Inside(node).Over(Inside(node, 1)),
            { Text: @"\sqrt", Parts: [_, []] } => Call("sqrt", node.Location, Inside(node)),
            { Text: @"\sqrt" } => Inside(node).Raised(new Reading("1").Over(Inside(node, 1))),
            { Text: @"\binom" } => Call("choose", node.Location, Inside(node), Inside(node, 1)),
            { Text: "cases" } => Cases(node),
            { Text: "|" } => Size(node),
            { Text: @"\infty" } => new("inf"),
            { Text: @"\int" } => Integral(node),
            { Text: @"\sum" or @"\prod" } => Series(node),
            { Text: @"\lim" } => Limit(node),
            _ => throw LatexErrors.Unreadable(node.Location, "it is part of no derivative", @"Write \frac{\partial f}{\partial x}."),
        };
    }

    private Reading Number(TexNode number)
    {
        var place = number.Location.To(Current.Location);
        if (Current.Kind == TexKind.Number)
            throw LatexErrors.Ambiguous(place, ["one number", "a product"], @"Remove the space, or write \cdot.");
        if (Current is { Text: @"\frac", Parts: [[{ Kind: TexKind.Number } above], [{ Kind: TexKind.Number } below]] })
        {
            var fraction = $"{above.Text}/{below.Text}";
            throw LatexErrors.Ambiguous(place, [$"{number.Text} + {fraction}", $"{number.Text}*{fraction}"], @"Write + or \cdot.");
        }

        return new(number.Text);
    }

    private Reading Bracketed(TexNode brackets) =>
        brackets.Text switch
        {
            "()" or "[]" or "⦃⦄" or "⟦⟧" when Current.Kind == TexKind.Below && Current.Key != "_+" => Evaluated(
                brackets.Inner,
                brackets.Location,
                isBracketed: true
            ),
            "()" or "[]" or "⦃⦄" => new($"({Inside(brackets)})"),
            "⎸⎹" => Call("abs", brackets.Location, Inside(brackets)),
            "⌊⌋" => Call("floor", brackets.Location, Inside(brackets)),
            "⌈⌉" => Call("ceil", brackets.Location, Inside(brackets)),
            _ => throw LatexErrors.Unreadable(brackets.Location, "its brackets do not match", LatexErrors.PairBrackets),
        };

    private Reading Size(TexNode bar)
    {
        var close = _nodes.FindIndex(_position, node => node.Is("|"));
        if (close <= _position)
            throw LatexErrors.Unreadable(bar.Location, "it is not clear which bar closes it", @"Write \left| and \right|.");
        var inner = _nodes.GetRange(_position, close - _position);
        _position = close + 1;
        return Call("abs", bar.Location, Whole(inner, bar.Location.To(_nodes[close].Location)));
    }

    private Reading Cases(TexNode cases)
    {
        var text = "";
        for (var i = 0; i < cases.Parts.Count; i += 2)
        {
            var value = Inside(cases, i).At(Binding.Sum);
            if (i + 2 == cases.Parts.Count && cases.Parts[i + 1] is [{ Kind: TexKind.Word, Text: "otherwise" or "else" }])
                return new($"({text}{value})");
            var conditions = List(cases.Parts[i + 1], cases.Location).Select(own => own.At(Binding.And));
            text += $"if {string.Join(" and ", conditions)} then {value} else ";
        }

        return new($"({text}undefined)");
    }

    /// <summary>A call of one of the language's functions.</summary>
    private Reading Call(string function, Location place, params IEnumerable<Reading> arguments) =>
        _glossary.Find(function) is { Variables.Count: > 0 }
            ? throw LatexErrors.Unreadable(place, $"it needs the built-in '{function}', and the model has its own", "Rename the model's.")
        : Builtins.Functions.TryGetValue(function, out var own)
        && arguments.Count() is var count
        && (count < own.LeastArguments || count > own.MostArguments)
            ? throw new DiagnosticException(Builtins.WrongArguments(function, place))
        : new($"{function}({string.Join(", ", arguments)})");
}
