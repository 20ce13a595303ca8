namespace ImperfectEpq.Language;

/// <summary>Sorts a file's statements into its sections, and goes on after each one that does not parse.</summary>
internal sealed class FileParser(SourceFile source, DiagnosticBag diagnostics)
{
    private readonly List<ImportSyntax> _imports = [];
    private readonly List<ModelSyntax> _models = [];
    private readonly List<CheckSyntax> _checks = [];

    // The section in hand. Its syntax node holds these same lists.
    private Section _section = Section.None;
    private List<StatementSyntax> _statements = [];
    private List<CheckItemSyntax> _items = [];

    private enum Section
    {
        None,
        Model,
        Check,
        Unknown,
    }

    public FileSyntax Parse(List<Token> tokens)
    {
        foreach (var statement in StatementSplitter.Split(tokens))
        {
            try
            {
                Statement(new TokenReader(source, statement));
            }
            catch (DiagnosticException error)
            {
                diagnostics.Add(error.Diagnostic);
                var isHeader = Vocabulary.SectionWords.Any(statement[0].Is) && !StatementSplitter.IsDefinition(statement, 0);
                var location = statement[0].Location.To(statement[^1].Location);
                _statements.Add(new BrokenSyntax(location, isHeader ? [] : StatementSplitter.IntendedNames(statement)));
            }
        }

        return new FileSyntax(source, _imports, _models, _checks);
    }

    private void Statement(TokenReader reader)
    {
        var first = reader.Current;
        var hasBracket = reader.Peek(1).Is("(") || reader.Peek(1).Is("[");
        if (reader.AtDefinition || (first.Kind == TokenKind.Name && !Vocabulary.StartsStatement(first.Text) && hasBracket))
        {
            RequireSection(first, _section == Section.Check ? Section.Check : Section.Model);
            _statements.AddRange(Whole(reader, new StatementParser(reader).Definitions()));
        }
        else if (first.Kind != TokenKind.Name || !Vocabulary.StartsStatement(first.Text))
        {
            throw UnknownStatement(reader);
        }
        else if (Vocabulary.SectionWords.Contains(first.Text))
        {
            Header(reader);
        }
        else if (Vocabulary.CheckWords.Contains(first.Text))
        {
            RequireSection(first, Section.Check);
            _items.Add(Whole(reader, new CheckItemParser(reader).After(reader.Take())));
        }
        else
        {
            RequireSection(first, _section == Section.Check && Vocabulary.SharedWords.Contains(first.Text) ? Section.Check : Section.Model);
            _statements.AddRange(Whole(reader, new StatementParser(reader).After(reader.Take().Text)));
        }
    }

    private static T Whole<T>(TokenReader reader, T parsed)
    {
        reader.ExpectEnd();
        return parsed;
    }

    private void Header(TokenReader reader)
    {
        if (reader.Accept("import"))
        {
            reader.Form = "import \"relative/path.epq\"";
            var path = reader.ExpectQuoted("a file name");
            _imports.Add(new ImportSyntax(path.Location, path.Text));
        }
        else if (reader.Accept("check"))
        {
            Open(Section.Check);
            reader.Form = "check Model \"description\"";
            _checks.Add(new CheckSyntax(reader.ExpectName(), reader.AcceptDescription(), _statements, _items));
        }
        else
        {
            ModelHeader(reader);
        }

        reader.ExpectEnd();
    }

    private void ModelHeader(TokenReader reader)
    {
        Open(Section.Model);
        reader.Form = "model Name extends Base \"description\"";
        var isPrivate = reader.Accept("private");
        reader.Expect("model");
        var (name, description) = (reader.ExpectName(), reader.AcceptDescription());

        // Added at once, so that the model is still there when the rest of the line is wrong.
        _models.Add(new ModelSyntax(name, null, isPrivate, description, _statements));
        if (reader.Accept("extends"))
            _models[^1] = _models[^1] with { Base = reader.ExpectName(), Description = description ?? reader.AcceptDescription() };
    }

    private void Open(Section section) => (_section, _statements, _items) = (section, [], []);

    private void RequireSection(Token first, Section needed)
    {
        if (_section == needed || _section == Section.Unknown)
            return;

        // One missing header is one error, however many statements follow it.
        if (_section == Section.None)
            Open(Section.Unknown);
        var shown = UserText.Excerpt(first.Text);
        throw new DiagnosticException(SyntaxErrors.Misplaced.At(first.Location, shown, needed == Section.Model ? "model" : "check"));
    }

    private DiagnosticException UnknownStatement(TokenReader reader)
    {
        var first = reader.Current;
        if (first.Kind == TokenKind.Name && reader.Peek(1).Kind is TokenKind.Mark or TokenKind.UnknownCharacter)
            reader.Take();
        if (reader.Position > 0 || first.Kind is TokenKind.UnknownCharacter or TokenKind.UnclosedString)
            return reader.Unexpected("'='");
        if (first.Kind == TokenKind.Close)
            return new(SyntaxErrors.UnopenedBracket.At(first.Location, first.Text));
        var words = _section switch
        {
            Section.Model => Vocabulary.ModelWords.Concat(Vocabulary.SharedWords),
            Section.Check => Vocabulary.CheckWords.Concat(Vocabulary.SharedWords),
            _ => Vocabulary.SectionWords,
        };
        if (_section == Section.None)
            Open(Section.Unknown);
        return new(SyntaxErrors.UnknownStatement.At(first.Location, UserText.Excerpt(first.Location.Text), string.Join(", ", words)));
    }
}
