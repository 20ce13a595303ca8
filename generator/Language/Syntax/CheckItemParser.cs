namespace ImperfectEpq.Language;

/// <summary>Parses one claim, example, table, erratum or note. Clauses may stand at each of its joints, and add up.</summary>
internal sealed class CheckItemParser(TokenReader reader) : PhraseParser(reader)
{
    private readonly List<VariableSyntax> _for = [];
    private readonly List<ExpressionSyntax> _when = [];
    private readonly List<DefinitionSyntax> _with = [];
    private readonly List<AssignmentSyntax> _fix = [];
    private readonly List<NameSyntax> _relax = [];
    private readonly List<GridSyntax> _grids = [];
    private readonly List<NameSyntax> _given = [];
    private bool _withDefaults;

    /// <summary>Parses what follows a keyword that has been taken.</summary>
    public CheckItemSyntax After(Token keyword)
    {
        var (form, parse) = Grammar(keyword.Text);
        Reader.Form = form;
        var item = parse(keyword.Location, Reader.ExpectQuoted("a label").Text);
        return item with { Location = Reader.From(keyword.Location), Description = Reader.AcceptDescription() };
    }

    private (string Form, Func<Location, string, CheckItemSyntax> Parse) Grammar(string keyword) =>
        keyword switch
        {
            "claim" => ("claim \"(12)\": left = right when x > 0", Claim),
            "example" => ("example \"Example 1\" with K = 400: q = 12.5, cost = 3200", Example),
            "table" => ("table \"Table 1\" from \"table1.csv\" with K = 400", Table),
            "erratum" => ("erratum \"(12)\" \"what is wrong\": the corrected claim or numbers", Erratum),
            "note" => (
                "note \"Step 5\" \"what is wrong\"",
                (start, label) => new NoteSyntax(start, label, Reader.ExpectQuoted("the note").Text)
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(keyword), keyword, "Not an item of a check."),
        };

    private ClaimSyntax Claim(Location start, string label)
    {
        ExpectAfterClauses(":");
        return new ClaimSyntax(start, label, Assertion(), AllClauses());
    }

    private ExampleSyntax Example(Location start, string label)
    {
        ExpectAfterClauses(":");
        return new ExampleSyntax(start, label, Reader.CommaList(() => Printed(needsValue: true)), AllClauses());
    }

    private TableSyntax Table(Location start, string label)
    {
        ExpectAfterClauses("from");
        var path = Reader.ExpectQuoted("a file name");
        return new TableSyntax(start, label, path.Text, path.Location, AllClauses());
    }

    private ErratumSyntax Erratum(Location start, string label)
    {
        var reason = Reader.ExpectQuoted("the reason").Text;
        ReadClauses();
        var rows = Reader.Accept("at") ? AllOf(Reader.CommaList(Expression)) : null;
        ReadClauses();
        if (!Reader.Accept(":"))
            return new ErratumSyntax(start, label, reason, null, [], rows, AllClauses());

        // "Q = 120" is both a claim and a printed number. Only the item that the label names can tell which is meant.
        var afterColon = Reader.Position;
        var cells = AtPrintedList() ? Reader.CommaList(() => Printed(needsValue: false)) : [];
        if (cells.Count > 1)
            return new ErratumSyntax(start, label, reason, null, cells, rows, AllClauses());
        Reader.Position = afterColon;
        return new ErratumSyntax(start, label, reason, Assertion(), cells, rows, AllClauses());
    }

    private ExpressionSyntax AllOf(List<ExpressionSyntax> conditions) =>
        conditions is [var only] ? only : new LogicalSyntax(Reader.From(conditions[0].Location), IsAnd: true, conditions);

    private AssertionSyntax Assertion()
    {
        var start = Reader.Current.Location;
        if (AcceptBeforePoint("stationary"))
        {
            var point = Reader.CommaList(Assignment);
            return new StationaryAssertion(Reader.From(start), point);
        }

        if (AcceptBeforePoint("optimum"))
        {
            Reader.Form = "claim \"Theorem 1\": optimum Q = formula, b = formula";
            var point = Reader.CommaList(Assignment);
            return new OptimumAssertion(Reader.From(start), point);
        }

        if (AcceptBeforeName("unique"))
            return Unique(start);
        if (AcceptBeforeName("strictly"))
            return Strict(start);
        var left = Expression();
        if (Reader.Accept("~="))
        {
            var right = Expression();
            Reader.Form = "claim \"(12)\": left ~= right as theta -> 0";
            ExpectAfterClauses("as");
            var variable = Member();
            Reader.Expect("->");
            var limit = Expression();
            return new ApproximationAssertion(Reader.From(start), left, right, variable, limit);
        }

        return (left is CallSyntax call ? ShapeOf(call) : null) ?? (AssertionSyntax)new ConditionAssertion(left.Location, left);
    }

    // None of these words is reserved, so each counts only where a name of its spelling could not stand.
    private bool AcceptBeforePoint(string word) =>
        Reader.Peek(2).Is("=")
            ? Reader.Peek(1).Kind == TokenKind.Name && Reader.Accept(word)
            : Reader.Peek(2).Kind != TokenKind.Name && AcceptBeforeName(word);

    private bool AcceptBeforeName(string word) =>
        Reader.Peek(1) is { Kind: TokenKind.Name, Text: not ("iff" or "implies") } next
        && !Vocabulary.ClauseWords.Contains(next.Text)
        && Reader.Accept(word);

    private AssertionSyntax Unique(Location start)
    {
        Reader.Form = "unique root(f, u, lo, hi)";
        if (Reader.Accept("optimum"))
            return new UniqueOptimumAssertion(Reader.From(start));
        var call = Reader.At("root") ? Call() : throw Reader.Unexpected("'optimum' or 'root'");
        return call.Arguments is [var function, NameSyntax { Model: null } variable, var from, var to]
            ? new UniqueRootAssertion(Reader.From(start), function, variable, from, to)
            : throw Misshapen(call.Location, "a formula, its variable and two ends", "other arguments", Reader.Form);
    }

    private ShapeAssertion Strict(Location start)
    {
        var call = Call();
        return ShapeOf(call) is { } shape
            ? shape with
            {
                Location = Reader.From(start),
                IsStrict = true,
            }
            : throw Misshapen(call.Location, "a shape with its formula and variables", "another call", "strictly increasing(f, x)");
    }

    /// <summary>Null for any other call, which may be of the model's own function.</summary>
    private static ShapeAssertion? ShapeOf(CallSyntax call)
    {
        if (call is not { Function: { Model: null, Name: var word }, Arguments: [var function, ..] })
            return null;
        List<NameSyntax> variables = [.. call.Arguments.Skip(1).OfType<NameSyntax>()];
        var stray = call.Arguments.Skip(1).FirstOrDefault(argument => argument is not NameSyntax);
        return word switch
        {
            "convex" or "concave" when stray is not null => throw Misshapen(
                stray.Location,
                "a decision's name",
                "a formula",
                word + "(f, x, y)"
            ),
            _ when stray is not null => null,
            "convex" or "concave" => new CurvatureAssertion(call.Location, word == "convex", function, variables),
            "quasiconvex" or "quasiconcave" => new UnimodalityAssertion(call.Location, word == "quasiconvex", function, variables),
            "increasing" or "decreasing" when variables.Count == 1 => new MonotonicityAssertion(
                call.Location,
                word == "increasing",
                function,
                variables
            ),
            _ => null,
        };
    }

    private static DiagnosticException Misshapen(Location place, string expected, string found, string form) =>
        new(SyntaxErrors.Expected.At(place, expected, found, form));

    // Nothing else that follows an erratum's colon has a comma, or ends, straight after "name" or "name = number".
    private bool AtPrintedList()
    {
        var nameLength = Reader.Peek(1).Is("[") ? 1 + Reader.BracketLength(1) : 1;
        var valueLength = Reader.Peek(nameLength).Is("=") ? PrintedLength(ahead: nameLength + 1) : 0;
        var next = Reader.Peek(valueLength > 0 ? nameLength + 1 + valueLength : nameLength);
        return Reader.Current.Kind == TokenKind.Name
            && (
                next.Kind is TokenKind.End or TokenKind.Quoted
                || next.Is(",")
                || next.Is("when")
                || next.Is("with")
                || next.Is("for")
                || Vocabulary.ClauseWords.Any(next.Is)
            );
    }

    /// <summary>How many tokens a printed value takes: a number with its sign, or Yes or No. Zero when there is none.</summary>
    private int PrintedLength(int ahead) =>
        Reader.Peek(ahead) switch
        {
            { Kind: TokenKind.Number } => 1,
            { Kind: TokenKind.Operator, Text: "-" or "+" } when Reader.Peek(ahead + 1).Kind == TokenKind.Number => 2,
            { Kind: TokenKind.Name } word when word.Text.ToUpperInvariant() is "YES" or "NO" or "TRUE" or "FALSE" => 1,
            _ => 0,
        };

    private PrintedSyntax Printed(bool needsValue)
    {
        var name = Member();
        if (!needsValue && !Reader.At("="))
            return new PrintedSyntax(name.Location, name, null);
        Reader.Expect("=");
        var sign = PrintedLength(ahead: 0) switch
        {
            0 => throw Reader.Unexpected("a number as it is printed, or Yes or No"),
            1 => "",
            _ => Reader.Take().Text.TrimStart('+'),
        };
        var value = Reader.Take();
        if (value.Kind == TokenKind.Number)
            _ = ExpressionParser.ValueOf(value); // Refuses a number past the limits.
        return new PrintedSyntax(Reader.From(name.Location), name, sign + value.Text);
    }

    private void ExpectAfterClauses(string text)
    {
        ReadClauses();
        Reader.Expect(text);
    }

    private ClausesSyntax AllClauses()
    {
        ReadClauses();
        return new ClausesSyntax
        {
            For = _for,
            When = _when,
            WithDefaults = _withDefaults,
            With = _with,
            Fix = _fix,
            Relax = _relax,
            Grids = _grids,
            Given = _given,
        };
    }

    private void ReadClauses()
    {
        while (true)
        {
            if (Reader.Accept("for"))
                _for.AddRange(Reader.CommaList(FreeVariables).SelectMany(variables => variables));
            else if (Reader.Accept("when"))
                _when.AddRange(Reader.CommaList(Expression));
            else if (Reader.Accept("with"))
                _with.AddRange(Reader.CommaList(Replacement).OfType<DefinitionSyntax>());
            else if (Reader.Accept("fix"))
                _fix.AddRange(Reader.CommaList(Assignment));
            else if (Reader.Accept("relax"))
                _relax.AddRange(Reader.CommaList(Member));
            else if (Reader.Accept("grid"))
                _grids.AddRange(Reader.CommaList(Grid));
            else if (Reader.Accept("given"))
                _given.AddRange(Reader.CommaList(Member));
            else
                return;
        }
    }

    /// <summary><c>t, u in [0, 1]</c>, or <c>i, j in Item</c>.</summary>
    private IEnumerable<VariableSyntax> FreeVariables()
    {
        var names = Reader.CommaList(Member);
        var set = Reader.Peek(1).Kind == TokenKind.Name && Reader.Accept("in") ? Reader.ExpectName() : null;
        var range = set is null ? Range() : null;
        return names.Select(name => new VariableSyntax(name, range) { Set = set });
    }

    /// <summary>A replacement, or null for the word <c>defaults</c>.</summary>
    private DefinitionSyntax? Replacement()
    {
        if (Reader.AtDefinition || !Reader.Accept("defaults"))
            return Definition(ofOneMember: !Reader.Peek(3).Is("in"));
        _withDefaults = true;
        return null;
    }

    private GridSyntax Grid()
    {
        var name = Member();
        Reader.Form = "grid r = [1:1999:1, 2500]";
        Reader.Expect("=");
        return new GridSyntax(name, InBrackets("[", GridParts));
    }
}
