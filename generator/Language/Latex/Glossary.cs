namespace ImperfectEpq.Language;

/// <summary>What the symbols of a formula may stand for: a model's names, a statement's own, and a paper's notation.</summary>
/// <param name="Model">The declarations in force.</param>
/// <param name="Notation">What each symbol stands for, by its <see cref="TexNode.Key"/>.</param>
internal sealed record Glossary(Declarations Model, IReadOnlyDictionary<string, Reading> Notation)
{
    /// <summary>Stands for each formula in a file's outline, where what it uses is not yet known.</summary>
    public const string Unread = "_";

    /// <summary>The variables of the statement, and of the sums and integrals around the place in hand.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Where a reader lists the symbols that it takes for names, if anyone asks.</summary>
    public List<WrittenSymbol>? Seen { get; init; }

    public IEnumerable<string> Decisions => Model.All.Where(own => own.Statement is DecisionSyntax).Select(own => own.Name);

    public Glossary With(IEnumerable<string> variables) => this with { Variables = [.. Variables, .. variables] };

    public bool Has(string name) => Variables.Contains(name) || Find(name) is not null;

    /// <summary>The declaration of a name, or of one member such as <c>D[i]</c>.</summary>
    public Declaration? Find(string name) =>
        Variables.Contains(name) ? null
        : name.IndexOf('[') is > 0 and var open && name.IndexOf(']') == name.Length - 1
            ? IndexedBy(name[..open]) > 0 ? Find(name[..open])
                : null
        : Model.Find(name);

    /// <summary>How many subscripts a name takes.</summary>
    public int IndexedBy(string name) => Find(name)?.Statement.Over.Indices.Count ?? 0;

    /// <summary>The decisions that a definition may depend on.</summary>
    public List<string> DecisionsOf(Declaration definition) =>
        [.. Decisions.Where(decision => Model.DependentsOf([decision, Unread]).Contains(definition))];

    /// <summary>A name for a variable that clashes with none.</summary>
    public string Fresh() => Enumerable.Range(0, int.MaxValue).Select(i => i == 0 ? "u" : $"u{i}").First(name => !Has(name));
}

/// <summary>A symbol of a formula, and the name that it was read as. The reading need not keep it.</summary>
internal sealed record WrittenSymbol(Location Location, string Name, bool IsNotation = false);
