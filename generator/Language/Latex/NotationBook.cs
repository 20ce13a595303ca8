namespace ImperfectEpq.Language;

/// <summary>One item of a <c>notation</c> statement.</summary>
/// <param name="Key">The symbol's <see cref="TexNode.Key"/>.</param>
/// <param name="Meaning">The name or the formula that it stands for.</param>
/// <param name="Location">The whole item.</param>
/// <param name="Value">The meaning as it is written.</param>
internal sealed record NotationEntry(string Key, Reading Meaning, Location Location, ExpressionSyntax Value);

/// <summary>The <c>notation</c> statements of all sections. A model's serves its variants and its checks too.</summary>
internal sealed class NotationBook
{
    private readonly List<(NameSyntax Section, bool IsOfModel, List<NotationEntry> Entries)> _sections = [];

    /// <summary>The symbols of all formulas that have been read, for an editor to find names in them.</summary>
    public List<WrittenSymbol> Symbols { get; } = [];

    public void Add(NameSyntax section, bool isOfModel, IEnumerable<List<Token>> statements, DiagnosticBag diagnostics)
    {
        List<NotationEntry> entries = [];
        foreach (var statement in statements)
        {
            try
            {
                var reader = new TokenReader(statement[0].Location.File, statement) { Position = 1, Form = "notation \"C_h\" = h" };
                entries.AddRange(reader.CommaList(() => Entry(reader)));
                reader.ExpectEnd();
            }
            catch (DiagnosticException error)
            {
                diagnostics.Add(error.Diagnostic);
            }
        }

        diagnostics.AddRange(
            from same in entries.GroupBy(entry => entry.Key, entry => entry.Location)
            from again in same.Skip(1)
            select ModelErrors.Duplicate.At(again, "This symbol's notation", same.First().Line)
        );
        _sections.Add((section, isOfModel, entries));
    }

    /// <summary>The notation in a section about a model. The section's own comes first, and a variant's before its base's.</summary>
    public Dictionary<string, Reading> Of(Declarations model, NameSyntax section) =>
        Meanings(OfModel(model).Concat(_sections.Where(own => own.Section == section).SelectMany(own => own.Entries)));

    /// <summary>The notation that one section states, given the name in its first line.</summary>
    public IEnumerable<NotationEntry> StatedIn(NameSyntax section) =>
        _sections
            .Where(own => own.Section.Location.File.Path == section.Location.File.Path)
            .Where(own => own.Section.Location.Start == section.Location.Written.Start)
            .SelectMany(own => own.Entries);

    public IEnumerable<NotationEntry> OfModel(Declarations model) =>
        from ancestor in model.Lineage.Reverse()
        from own in _sections
        where
            own.IsOfModel && own.Section.Name == ancestor.Name && own.Section.Location.File.Path == ancestor.Syntax.Name.Location.File.Path
        from entry in own.Entries
        select entry;

    /// <summary>The notation of every check of a model.</summary>
    public IEnumerable<NotationEntry> OfChecks(string model) =>
        _sections.Where(own => !own.IsOfModel && own.Section.Name == model).SelectMany(own => own.Entries);

    public static Dictionary<string, Reading> Meanings(IEnumerable<NotationEntry> entries) =>
        entries.GroupBy(entry => entry.Key).ToDictionary(same => same.Key, same => same.Last().Meaning);

    private static NotationEntry Entry(TokenReader reader)
    {
        var quoted = reader.ExpectQuoted("a symbol").Location;
        var nodes = TexParser.Parse(new(quoted.File, quoted.Start + 1, quoted.Length - 2)).FindAll(node => !node.Is("$"));
        if (nodes is not [{ IsSymbol: true }, ..])
            throw LatexErrors.Unreadable(
                quoted,
                "a symbol starts with a letter, which may be Greek or have an accent",
                "Write one such as \"\\hat{p}\"."
            );
        reader.Expect("=");
        var value = new ExpressionParser(reader).Sum();
        var text = TokenReader.OneLine(value.Location);
        return new(
            TexNode.KeyOf(nodes),
            new(
                value is NameSyntax name
                    ? name.Model is null
                        ? name.Name
                        : text
                    : $"({text})"
            ),
            reader.From(quoted),
            value
        );
    }
}
