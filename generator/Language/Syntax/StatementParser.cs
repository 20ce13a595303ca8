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

    private ParameterSyntax Parameter()
    {
        var name = Reader.ExpectName();
        var isInteger = Reader.Accept("integer");
        var value = Reader.At("=") ? Value() : throw Reader.Unexpected("'=' and a default value");
        return new ParameterSyntax(Reader.From(name.Location), name, value) { IsInteger = isInteger };
    }

    private List<StatementSyntax> Assumptions()
    {
        var items = List(
            "assume a, h > 0, 0 <= f < 1",
            () =>
            {
                var condition = Expression();
                return new AssumeSyntax(condition.Location, condition, TokenReader.OneLine(condition.Location));
            }
        );
        return ShareWithNext<AssumeSyntax>(items, item => item.Condition is NameSyntax, ShareComparison);
    }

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
        };
    }

    private List<StatementSyntax> Decisions()
    {
        var items = List(
            "decide q in (0, inf), m integer in [1, inf)",
            () =>
            {
                var name = Reader.ExpectName();
                var isInteger = Reader.Accept("integer");
                var range = OptionalRange();
                isInteger = isInteger || Reader.Accept("integer");
                return new DecisionSyntax(Reader.From(name.Location), name, isInteger, range);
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
        var name = Reader.ExpectName();
        Reader.Expect("~");
        var distribution = Call();
        return new RandomSyntax(Reader.From(name.Location), name, distribution);
    }

    private OdeSyntax Ode()
    {
        var name = Reader.ExpectName();
        if (!Reader.Accept("'"))
            throw Reader.Unexpected("a prime (')");
        var time = InBrackets("(", Reader.ExpectName);
        var slope = Value();
        if (!Reader.Accept(","))
            throw Reader.Unexpected("',' and the function's value at one time");
        var again = Reader.ExpectName();
        if (again.Name != name.Name)
            throw new DiagnosticException(SyntaxErrors.OdeCondition.At(again.Location, name.Name, again.Name));
        var at = InBrackets("(", Expression);
        var value = Value();
        return new OdeSyntax(Reader.From(name.Location), name, time, slope, at, value);
    }

    private SolveSyntax Solve()
    {
        var unknowns = Reader.CommaList(() => new VariableSyntax(Reader.ExpectName(), OptionalRange()));
        Reader.Expect(":");
        var equations = Reader.CommaList(() =>
            Expression() switch
            {
                ComparisonSyntax { Operators: [ComparisonOperator.Equal] } equation => equation,
                _ when !Reader.AtEnd && !Reader.At(",") => throw Reader.Unexpected("'='"),
                var other => throw new DiagnosticException(SyntaxErrors.NotAnEquation.At(other.Location)),
            }
        );
        return new SolveSyntax(Reader.From(unknowns[0].Name.Location), unknowns, equations);
    }

    private ObjectiveSyntax Objective(bool maximize)
    {
        var (name, value) = NameAndOptionalValue("objective");
        return new ObjectiveSyntax(Reader.From(name.Location), maximize, name, value);
    }

    private OutputSyntax Output()
    {
        var (name, value) = NameAndOptionalValue("output");
        return new OutputSyntax(Reader.From(name.Location), name, value);
    }

    private (NameSyntax Name, ExpressionSyntax? Value) NameAndOptionalValue(string what)
    {
        if (Reader.AtEnd || Reader.Peek(1).Is("=") || Reader.Peek(1).Is(":"))
            return (Reader.ExpectName(), Value());
        var formula = Expression();
        return formula is NameSyntax { Model: null } name ? (name, null) : throw Unnamed(formula, what);
    }

    private RequireSyntax Requirement()
    {
        if (!Reader.AtEnd && !Reader.Peek(1).Is(":") && Reader.Peek(1).Kind != TokenKind.Name)
            throw Unnamed(Expression(), "constraint");
        var name = NameAndColon();
        var condition = Expression();
        return new RequireSyntax(Reader.From(name.Location), name, condition);
    }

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
