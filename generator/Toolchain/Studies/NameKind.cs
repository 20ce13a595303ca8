using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>The kind of name that an option takes.</summary>
internal sealed record NameKind(string Word, Func<Declarations, IEnumerable<string>> NamesIn)
{
    public static NameKind Parameter { get; } = new("parameter", Declared<ParameterSyntax>);
    public static NameKind Decision { get; } = new("decision", Declared<DecisionSyntax>);
    public static NameKind Set { get; } = new("set", Declared<SetSyntax>);
    public static NameKind Constraint { get; } = new("constraint", model => model.Constraints.Select(constraint => constraint.Name.Name));
    public static NameKind Input { get; } = new("parameter or decision", model => Parameter.NamesIn(model).Concat(Decision.NamesIn(model)));

    /// <summary>The plain spelling of a name of this kind. Any other name is refused, with what was probably meant.</summary>
    public string Require(string written, Declarations model, string option)
    {
        var (name, known) = (Names.Plain(written.Trim()), NamesIn(model).ToList());
        if (known.Contains(name))
            return name;
        var hint = model.Find(name)?.Statement switch
        {
            ParameterSyntax => "It is a parameter: --set gives it a value.",
            DecisionSyntax => "It is a decision: --fix holds it in a solve, and --at places it for eval.",
            not null => "The model works it out.",
            _ => Spelling.Suggest(name, known, known.Count == 0 ? "It has none." : $"Choose from {string.Join(", ", known)}."),
        };
        throw new ModelException($"{option}: '{name}' is not a {Word} of {model.Name}. {hint}");
    }

    private static IEnumerable<string> Declared<T>(Declarations model) =>
        model.All.Where(declaration => declaration.Statement is T).Select(declaration => declaration.Name);
}
