namespace ImperfectEpq.Language;

/// <summary>Parses one declaration. A list gives one statement an item.</summary>
internal sealed class StatementParser(TokenReader reader) : PhraseParser(reader)
{
    public IReadOnlyList<StatementSyntax> Definitions() => [Described(Definition())];

    /// <summary>Parses what follows a keyword that has been taken.</summary>
    public IReadOnlyList<StatementSyntax> After(string keyword) =>
        keyword switch
        {
            "param" => List("param K = 500 \"description\", h = 5", Parameter),
            "assume" => Assumptions(),
            "decide" => Decisions(),
            "random" => List("random p ~ Uniform(0, beta)", Random),
            "ode" => One("ode I'(t) = P - theta*I(t), I(0) = 0", Ode),
            "solve" => One("solve T in [0, 1]: I(T) = 0", Solve),
            "minimize" or "maximize" => One(keyword + " name = formula", () => Objective(keyword == "maximize")),
            "require" => List("require name: left >= right", Requirement),
            "output" => List("output name = formula", Output),
            "baseline" => One("baseline name: r = 0", Baseline),
            "plot" => One("plot \"Stock\": I(t) for t in [0, T]", Plot),
            "set" => One("set Item = bolt, nut, or set Period = 1..12, or set Item from \"items.csv\"", Set),
            "drop" => List("drop name, \"plot title\"", Drop),
            _ => throw new ArgumentOutOfRangeException(nameof(keyword), keyword, "Not a declaration."),
        };

    private List<StatementSyntax> One(string form, Func<StatementSyntax> item)
    {
        Reader.Form = form;
        return [Described(item())];
    }

    private List<StatementSyntax> List(string form, Func<StatementSyntax> item)
    {
        Reader.Form = form;
        return Reader.CommaList(() => Described(item()));
    }

    private StatementSyntax Described(StatementSyntax statement) => statement with { Description = Reader.AcceptDescription() };

    private SetSyntax Set()
    {
        var name = Reader.ExpectName();
        var set = new SetSyntax(name.Location, name);
        if (Reader.Accept("from"))
        {
            var path = Reader.ExpectQuoted("a file name");
            set = set with { File = (path.Text, path.Location) };
        }
        else if (!Reader.Accept("="))
        {
            throw Reader.Unexpected("'=' and the members, or 'from' and a file");
        }
        else if (Reader.Peek(1).Is(",") || Reader.Peek(1).Kind is TokenKind.End or TokenKind.Quoted)
        {
            set = set with { Members = Reader.CommaList(Indices.Member) };
        }
        else
        {
            var first = Expression();
            set = set with { Ends = (first, Reader.Accept("..") ? Expression() : throw Reader.Unexpected("',' or '..'")) };
        }

        return set with
        {
            Location = Reader.From(name.Location),
        };
    }

    private ParameterSyntax Parameter()
    {
        var (name, over) = (Reader.ExpectName(), Indices.Declared());
        var isInteger = Reader.Accept("integer");
        var value =
            Reader.Accept("=") ? Default(over.Indices.Count)
            : over.Indices.Count > 0 ? new ListSyntax(name.Location, [])
            : throw Reader.Unexpected("'=' and a default value");
        return new ParameterSyntax(Reader.From(name.Location), name, value) { IsInteger = isInteger, Over = over };
    }

    // A square bracket with an operator after it only groups.
    private ExpressionSyntax Default(int depth)
    {
        if (depth == 0 || !Reader.At("[") || (Reader.Peek(Reader.BracketLength()) is { Kind: TokenKind.Operator } next && !next.Is(",")))
            return Expression();
        var start = Reader.Current.Location;
        var items = InBrackets("[", () => Reader.CommaList(() => Default(depth - 1)));
        return new ListSyntax(Reader.From(start), items);
    }

    private List<StatementSyntax> Assumptions()
    {
        var items = List("assume a, h > 0, 0 <= f < 1", IndexedCondition);
        ShareWithNext<AssumeSyntax>(items, item => item.Condition is NameSyntax, ShareComparison);
        return ShareWithNext<AssumeSyntax>(items, item => item.Over.Indices.Count == 0, ShareIndices);
    }

    // In "a[i] > 0, b[i] > 0 for i in Item" the indices serve both.
    private static AssumeSyntax ShareIndices(AssumeSyntax own, AssumeSyntax next) =>
        Declaration.Mentions(own.Condition).Intersect(next.Over.Indices.Select(index => index.Name!.Name)).Any()
            ? own with
            {
                Over = next.Over,
            }
            : own;

    // The name stands in for the first operand that is no constant: "a, 0 <= f < 1" says 0 <= a < 1.
    private static AssumeSyntax ShareComparison(AssumeSyntax bare, AssumeSyntax next)
    {
        if (next.Condition is not ComparisonSyntax comparison)
            return bare;
        var subject = comparison.Operands.FirstOrDefault(operand => operand.Descendants().Any(part => part is NameSyntax));
        if (subject is null)
            return bare;
        var (whole, replaced) = (comparison.Location, subject.Location);
        var text = whole.Text.Remove(replaced.Start - whole.Start, replaced.Length).Insert(replaced.Start - whole.Start, bare.Text);
        var operands = comparison.Operands.Select(operand => ReferenceEquals(operand, subject) ? bare.Condition : operand);
        var location = bare.Location.To(whole);
        var condition = new ComparisonSyntax(location, [.. operands], comparison.Operators);
        return new AssumeSyntax(location, condition, TokenReader.OneLine(new Location(new SourceFile("", text), 0, text.Length)))
        {
            Description = bare.Description ?? next.Description,
            Over = bare.Over,
        };
    }

    private List<StatementSyntax> Decisions()
    {
        var items = List(
            "decide q in (0, inf), m integer in [1, inf)",
            () =>
            {
                var (name, over) = (Reader.ExpectName(), Indices.Declared());
                var isInteger = Reader.Accept("integer");
                var range = OptionalRange();
                isInteger = isInteger || Reader.Accept("integer");
                return new DecisionSyntax(Reader.From(name.Location), name, isInteger, range) { Over = over };
            }
        );
        return ShareWithNext<DecisionSyntax>(
            items,
            item => item is { IsInteger: false, Range: null },
            (bare, next) => bare with { IsInteger = next.IsInteger, Range = next.Range }
        );
    }

    /// <summary>Completes each bare name of a list from the next item that is not bare.</summary>
    private static List<StatementSyntax> ShareWithNext<T>(List<StatementSyntax> items, Func<T, bool> isBare, Func<T, T, T> share)
        where T : StatementSyntax
    {
        T? next = null;
        for (var i = items.Count - 1; i >= 0; i--)
        {
            var item = (T)items[i];
            if (!isBare(item))
                next = item;
            else if (next is not null)
                items[i] = share(item, next);
        }

        return items;
    }

    private RandomSyntax Random()
    {
        var (name, over) = (Reader.ExpectName(), Indices.Declared());
        Reader.Expect("~");
        var distribution = Call();
        return new RandomSyntax(Reader.From(name.Location), name, distribution) { Over = over };
    }

    private OdeSyntax Ode()
    {
        var (name, over) = (Reader.ExpectName(), Indices.Declared());
        if (!Reader.Accept("'"))
            throw Reader.Unexpected("a prime (')");
        var time = InBrackets("(", Reader.ExpectName);
        var slope = Value();
        if (!Reader.Accept(","))
            throw Reader.Unexpected("',' and the function's value at one time");
        var again = Member();
        var own = name.Name + (over.Indices.Count == 0 ? "" : $"[{string.Join(",", over.Indices.Select(index => index.Name?.Name))}]");
        if (again.Name != own && again.Name != name.Name)
            throw new DiagnosticException(SyntaxErrors.OdeCondition.At(again.Location, own, again.Name));
        var at = InBrackets("(", Expression);
        var value = Value();
        return new OdeSyntax(Reader.From(name.Location), name, time, slope, at, value) { Over = over };
    }

    private SolveSyntax Solve()
    {
        IndexingSyntax? over = null;
        var unknowns = Reader.CommaList(() =>
        {
            var (name, own) = (Reader.ExpectName(), Indices.Declared());
            return (over ??= own).Indices.Select(index => index.Set.Name).SequenceEqual(own.Indices.Select(index => index.Set.Name))
                ? new VariableSyntax(name, OptionalRange())
                : throw Reader.Unexpected("the indices of the first unknown");
        });
        Reader.Expect(":");
        var equations = Reader.CommaList(() =>
            Expression() switch
            {
                ComparisonSyntax { Operators: [ComparisonOperator.Equal] } equation => equation,
                _ when !Reader.AtEnd && !Reader.At(",") => throw Reader.Unexpected("'='"),
                var other => throw new DiagnosticException(SyntaxErrors.NotAnEquation.At(other.Location)),
            }
        );
        return new SolveSyntax(Reader.From(unknowns[0].Name.Location), unknowns, equations) { Over = over! };
    }

    private ObjectiveSyntax Objective(bool maximize)
    {
        var (name, value) = NameAndOptionalValue("objective");
        return new ObjectiveSyntax(Reader.From(name.Location), maximize, name, value);
    }

    private OutputSyntax Output()
    {
        if (AtIndices())
        {
            var (indexed, over, formula) = (Reader.ExpectName(), Indices.Declared(), Value());
            return new OutputSyntax(Reader.From(indexed.Location), indexed, formula) { Over = over };
        }

        var (name, value) = NameAndOptionalValue("output");
        return new OutputSyntax(Reader.From(name.Location), name, value);
    }

    private (NameSyntax Name, ExpressionSyntax? Value) NameAndOptionalValue(string what)
    {
        if (Reader.AtEnd || Reader.Peek(1).Is("=") || Reader.Peek(1).Is(":"))
            return (Reader.ExpectName(), Value());
        var formula = Expression();
        return formula is NameSyntax { Model: null, Subscripts.Count: 0 } name ? (name, null) : throw Unnamed(formula, what);
    }

    private RequireSyntax Requirement()
    {
        if (!Reader.AtEnd && !Reader.Peek(1).Is(":") && Reader.Peek(1).Kind != TokenKind.Name && !AtIndices())
            throw Unnamed(Expression(), "constraint");
        var (name, over) = (Reader.ExpectName(), Indices.Declared());
        Reader.Expect(":");
        var condition = Expression();
        over = over.Indices.Count > 0 ? over : Indices.For();
        return new RequireSyntax(Reader.From(name.Location), name, condition) { Over = over };
    }

    /// <summary>Whether a name is being declared with indices here, rather than used with subscripts.</summary>
    private bool AtIndices() =>
        Reader.Peek(1).Is("[") && Reader.Peek(1 + Reader.BracketLength(1)) is var next && (Reader.Peek(3).Is("in") || next.Is(":"));

    private DiagnosticException Unnamed(ExpressionSyntax formula, string what) =>
        new(SyntaxErrors.Unnamed.At(formula.Location, what, Reader.Form));

    private BaselineSyntax Baseline()
    {
        var name = NameAndColon();
        var held = Reader.CommaList(Assignment);
        return new BaselineSyntax(Reader.From(name.Location), name, held);
    }

    private NameSyntax NameAndColon()
    {
        var name = Reader.ExpectName();
        Reader.Expect(":");
        return name;
    }

    private PlotSyntax Plot()
    {
        var title = Reader.ExpectQuoted("a title");
        Reader.Expect(":");
        var value = Expression();
        Reader.Expect("for");
        var (variable, range) = (Reader.ExpectName(), Range());
        return new PlotSyntax(Reader.From(title.Location), title.Text, value, variable, range);
    }

    private DropSyntax Drop()
    {
        var name =
            Reader.Current.Kind == TokenKind.Quoted ? new NameSyntax(Reader.Current.Location, Reader.Take().Text) : Reader.ExpectName();
        return new DropSyntax(name.Location, name);
    }
}
