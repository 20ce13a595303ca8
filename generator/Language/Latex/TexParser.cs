namespace ImperfectEpq.Language;

/// <summary>Works out what a formula prints: which arguments its commands take, and which brackets pair. It knows no names.</summary>
internal sealed class TexParser
{
    // "⎸ ⎹" are the bars of an absolute value, and "⟦ ⟧" stand for \left. and \right| around what is evaluated.
    private const string Opening = "([⦃⌊⌈⎸⟦";
    private const string Closing = ")]⦄⌋⌉⎹⟧";

    private readonly List<TexToken> _tokens;
    private readonly TexToken _end;
    private int _position;
    private int _depth;

    private TexParser(Location formula)
    {
        _end = new("the end", formula with { Start = formula.End, Length = 0 });
        _tokens = WithoutSizes([.. TexLexer.Read(formula).Where(token => !token.IsBlank).Select(Respelt)]);
    }

    private TexToken Current => Peek(0);
    private bool AtEnd => _position >= _tokens.Count;

    public static List<TexNode> Parse(Location formula)
    {
        if (formula.Length > Limits.LatexLength)
            throw LatexErrors.Unreadable(formula, $"it is longer than {Limits.LatexLength} characters", "Name some of its parts.");
        var parser = new TexParser(formula);
        var nodes = TexLayout.OnOneLine(parser.Nodes());
        return parser.AtEnd ? nodes : throw LatexErrors.Unreadable(parser.Current.Location, "it closes nothing", LatexErrors.PairBrackets);
    }

    private static TexToken Respelt(TexToken token) =>
        TexWords.Spellings.TryGetValue(token.Text, out var spelling) ? token with { Text = spelling } : token;

    // Brackets pair by their shapes, since authors end a line with \right. and go on with \left. in the next.
    private static List<TexToken> WithoutSizes(List<TexToken> tokens)
    {
        var (kept, lefts) = (new List<TexToken>(), new Stack<int>());
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Text is not (@"\left" or @"\right") || i + 1 == tokens.Count)
            {
                kept.Add(tokens[i]);
                continue;
            }

            var bracket = tokens[i + 1] with { Location = tokens[i].Location.To(tokens[i + 1].Location) };
            var isLeft = tokens[i++].Text == @"\left";
            if (isLeft)
                lefts.Push(kept.Count);
            kept.Add(bracket.Text == "." ? bracket with { Text = @"\relax" } : bracket);
            if (isLeft || lefts.Count == 0)
                continue;
            var left = lefts.Pop();
            var pair = (kept[left].Text, bracket.Text) switch
            {
                ("|", "|") => "⎸⎹",
                (@"\relax", "|" or "⎹") => "⟦⟧",
                ("⦃", ".") when kept.Skip(left + 1).FirstOrDefault(token => token.Text != "{").Text == @"\begin" => "⦃⟧",
                _ => null,
            };
            if (pair is not null)
                (kept[left], kept[^1]) = (kept[left] with { Text = pair[..1] }, bracket with { Text = pair[1..] });
        }

        return kept;
    }

    private TexToken Peek(int ahead) => _position + ahead < _tokens.Count ? _tokens[_position + ahead] : _end;

    private Location From(TexToken first) => first.Location.To(_tokens[_position - 1].Location);

    private bool Accept(string text)
    {
        var found = Current.Text == text;
        _position += found ? 1 : 0;
        return found;
    }

    /// <summary>The nodes up to whatever closes them.</summary>
    private List<TexNode> Nodes()
    {
        var (nodes, isSpaced) = (new List<TexNode>(), false);
        while (!AtEnd && Current.Text is not ("}" or @"\end") && !Closing.Contains(Current.Text))
        {
            if (TexWords.ThinSpaces.Contains(Current.Text))
            {
                (_position, isSpaced) = (_position + 1, true);
                continue;
            }

            foreach (var node in Next(isArgument: false))
            {
                // A subscript goes before any power or primes.
                var at =
                    node.Kind == TexKind.Below ? nodes.FindLastIndex(own => own.Kind != TexKind.Above && !own.Is("'")) + 1 : nodes.Count;
                nodes.Insert(at, isSpaced ? node with { IsSpaced = true } : node);
                isSpaced = false;
            }
        }

        return nodes.FindIndex(node => node.Is(@"\over")) is >= 0 and var line
            ? [new(TexKind.Command, @"\frac", TexNode.Span(nodes), [.. nodes.Take(line)], [.. nodes.Skip(line + 1)])]
            : nodes;
    }

    private List<TexNode> Next(bool isArgument)
    {
        if (++_depth > Limits.LatexDepth)
            throw new DiagnosticException(SyntaxErrors.TooDeep.At(Current.Location, Limits.LatexDepth, "levels of nesting"));
        var token = _tokens[_position++];
        var nodes = token.Text switch
        {
            "{" => Braced(token, isArgument),
            "_" => [Script(TexKind.Below, token)],
            "^" => Raised(Script(TexKind.Above, token)),
            _ when token.IsDigit && isArgument => [new(TexKind.Number, token.Text, token.Location)],
            _ when token.IsDigit || (token.Text == "." && Current.IsDigit) => [Number(token)],
            _ when Opening.Contains(token.Text) && !isArgument => [Bracketed(token)],
            _ when token.IsCommand => Command(token, token.Text[1..]),
            _ => [Character(token)],
        };
        _depth--;
        return nodes;
    }

    private TexNode Character(TexToken token)
    {
        if (token.IsComment)
            throw LatexErrors.Unreadable(token.Location, "% starts a comment", @"Remove the comment, or write \% for per cent.");
        if (TexWords.Connectives.Contains(token.Text))
            return new(TexKind.Word, token.Text, token.Location);
        if (Names.LetterWidth(token.Text, 0) > 0)
            return new(TexKind.Letter, Names.Plain(token.Text), token.Location);
        return token.Text is ":" or "<" or ">" && Accept("=")
            ? new(TexKind.Sign, token.Text.TrimStart(':') + "=", From(token))
            : new(TexKind.Sign, token.Text, token.Location);
    }

    // ^{\prime} is a prime, and a macro's optional order leaves ^{} behind.
    private static List<TexNode> Raised(TexNode script) => script.Inner.TrueForAll(node => node.Is("'")) ? script.Inner : [script];

    private List<TexNode> Braced(TexToken open, bool isArgument)
    {
        var (isUpright, before) = (Current.Text == @"\rm", _position > 1 ? _tokens[_position - 2].Text : "{");
        var nodes = Nodes();
        if (!Accept("}"))
            throw Unclosed(open);
        if (isUpright)
            return InFont(nodes, From(open));

        // Braces do not print, so the page shows one formula where its author may have meant another.
        var isSum = nodes.Skip(1).Any(node => node.Is("+") || node.Is("-")) && !nodes.Exists(node => node.IsRelation);
        var standsApart = EndsTerm(before, Opening) && (AtEnd || Current.Text == "-" || EndsTerm(Current.Text, Closing));
        return isSum && !isArgument && !standsApart
            ? throw LatexErrors.Ambiguous(From(open), ["a sum in brackets", "its terms with none, as they print"], LatexErrors.AddBrackets)
            : nodes;
    }

    private static bool EndsTerm(string text, string brackets) =>
        text is "{" or "}" or "+" or "," or "." or "&" or @"\\" or @"\relax" or @"\end" or @"\over"
        || brackets.Contains(text)
        || TexWords.Relations.Contains(text);

    private TexNode Bracketed(TexToken open)
    {
        var nodes = Nodes();
        if (AtEnd || !Closing.Contains(Current.Text))
            throw Unclosed(open);
        var pair = open.Text + _tokens[_position++].Text;
        return pair == "⦃⟧" ? TexLayout.Cases(nodes, From(open)) : new(TexKind.Brackets, pair, From(open), TexLayout.OnOneLine(nodes));
    }

    private static DiagnosticException Unclosed(TexToken open) =>
        LatexErrors.Unreadable(open.Location, "it is not closed", LatexErrors.PairBrackets);

    private TexNode Script(TexKind kind, TexToken mark)
    {
        var first = Current;
        var inner = Argument(mark);
        var goesOn = Current.Location.Start == first.Location.End && (Current.IsDigit || (Current.Text == "." && Peek(1).IsDigit));
        return first.IsDigit && goesOn
            ? throw LatexErrors.Ambiguous(
                mark.Location.To(Current.Location),
                ["a script of several digits", "one of a single digit, as it prints"],
                "Put the script in braces."
            )
            : new(kind, mark.Text, From(mark), inner);
    }

    private List<TexNode> Argument(TexToken command) =>
        AtEnd || Current.Text == "}"
            ? throw LatexErrors.Unreadable(command.Location, "an argument is missing", "Give it in braces.")
            : TexLayout.OnOneLine(Next(isArgument: true));

    private TexNode Number(TexToken first)
    {
        var digits = first.Text;
        while (true)
        {
            var separator =
                Current.Text is @"\," or "," ? 1
                : (Current.Text, Peek(1).Text, Peek(2).Text) is ("{", ",", "}") ? 3
                : 0;
            var startsGroup = separator > 0 && Enumerable.Range(0, 4).All(i => Peek(separator + i).IsDigit == i < 3);
            if (Current.IsDigit || (Current.Text == "." && Peek(1).IsDigit && !digits.Contains('.')))
                digits += _tokens[_position++].Text;
            else if (separator == 3 && Peek(3).IsDigit && !digits.Contains('.') && (!startsGroup || digits[0] == '0'))
                (digits, _position) = (digits + ".", _position + separator);
            else if (!startsGroup || digits.Contains('.') || digits[0] == '0')
                break;
            else if (Current.Text != ",")
                _position += separator;
            else if (Peek(1).Location.Start > Current.Location.End)
                break;
            else
                throw LatexErrors.Ambiguous(
                    first.Location.To(Peek(3).Location),
                    ["one number", "two"],
                    "Remove the comma, or add a space."
                );
        }

        var sign = Peek(1).Text is "-" or "+" ? 1 : 0;
        if (Current.Text is "e" or "E" && Peek(1 + sign).IsDigit && Peek(1 + sign).Location.Start == From(first).End + 1 + sign)
        {
            var place = first.Location.To(Peek(1 + sign).Location);
            throw LatexErrors.Ambiguous(place, ["a power of ten", $"a multiple of {Current.Text}"], @"Write \times 10^{...}.");
        }

        return new(TexKind.Number, digits, From(first));
    }

    private List<TexNode> Command(TexToken token, string name)
    {
        if (TexWords.Greek.Contains(name) || name == "ell")
            return [new(TexKind.Letter, name == "ell" ? "l" : name, token.Location)];
        if (TexWords.Operators.Contains(name))
            return [new(TexKind.Word, name, token.Location) { IsUpright = true }];
        if (TexWords.Unseen.Contains(name))
            return [];
        if (TexWords.UnseenWithArgument.Contains(name) || name == "hspace")
        {
            _ = (Accept("*"), Verbatim());
            return name == "hspace" ? [new(TexKind.Sign, TexWords.WideSpace, From(token))] : [];
        }

        if (TexWords.Fonts.Contains(name))
            return InFont(Argument(token), From(token));
        if (TexWords.Accents.Contains(name))
            return [With(TexKind.Accented, $@"\{name.Replace("wide", "").Replace("overline", "bar")} ", Argument(token))];
        switch (name)
        {
            case "frac" or "binom":
                return [With(TexKind.Command, token.Text, Argument(token), Argument(token))];
            case "sqrt":
                var degree = Current.Text == "[" ? Next(isArgument: false)[0].Inner : [];
                return [With(TexKind.Command, token.Text, Argument(token), degree)];
            case "underbrace" or "overbrace":
                var braced = With(TexKind.Brackets, "()", Argument(token));
                _ = Accept(name == "underbrace" ? "_" : "^") ? Verbatim() : null;
                return [braced];
            case "begin":
                return Environment(token);
            case "\\" when Current.Text == "[" && Current.Location.Start == token.Location.End && Peek(1).IsDigit:
                while (!AtEnd && !Accept("]"))
                    _position++;
                break;
        }

        return [new(TexKind.Sign, token.Text, token.Location)];

        TexNode With(TexKind kind, string text, params List<TexNode>[] parts) => new(kind, text, From(token), parts);
    }

    private static List<TexNode> InFont(List<TexNode> nodes, Location location)
    {
        var letters = nodes.TakeWhile(node => node.Kind is TexKind.Letter or TexKind.Number || node.Is(@"\_")).ToList();
        var word = string.Concat(letters.Select(node => node.Text.TrimStart('\\')));
        if (letters.Count < 2 || letters[0].Kind != TexKind.Letter || word is ['d', _])
            return [.. nodes.Select((node, i) => node with { IsUpright = i == 0, Location = nodes.Count == 1 ? location : node.Location })];
        return [new(TexKind.Word, word, letters.Count == nodes.Count ? location : TexNode.Span(letters)), .. nodes.Skip(letters.Count)];
    }

    private List<TexNode> Environment(TexToken begin)
    {
        var name = Verbatim();
        if (name is not ("cases" or "dcases") && !TexWords.Layouts.Contains(name))
            throw LatexErrors.Unreadable(From(begin), "this environment is not one that is read", LatexErrors.WritePlainly);
        _ = name == "array" ? Verbatim() : null;
        var nodes = Nodes();
        if (!Accept(@"\end") || Verbatim() != name)
            throw Unclosed(begin);
        return TexWords.Layouts.Contains(name) ? nodes : [TexLayout.Cases(nodes, From(begin))];
    }

    /// <summary>The text of an argument that is no formula.</summary>
    private string Verbatim()
    {
        var (start, depth) = (_position, 0);
        while (!AtEnd && (depth > 0 || _position == start))
            depth += _tokens[_position++].Text switch
            {
                "{" => 1,
                "}" => -1,
                _ => 0,
            };
        return string.Concat(_tokens.GetRange(start, _position - start).Select(token => token.Text)).Trim('{', '}');
    }
}
