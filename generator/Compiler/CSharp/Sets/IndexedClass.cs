using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A member of the parameters or of the solution of a model with sets.</summary>
/// <param name="Name">The model's name for it.</param>
/// <param name="Type">The type of one value.</param>
/// <param name="IsArray">Whether it has a value for each member.</param>
/// <param name="Member">Its identifier.</param>
/// <param name="Summary">Its documentation.</param>
internal sealed record IndexedProperty(string Name, string Type, bool IsArray, string Member, string Summary)
{
    public string FullType => IsArray ? Type + "[]" : Type;

    /// <summary>What stands for no value.</summary>
    public string Blank =>
        IsArray ? $"Sys::Array.Empty<{Type}>()"
        : Type == "double" ? "double.NaN"
        : $"default({Type})";
}

/// <summary>What the templates of the class of a model with sets share. Its members are read off the listing.</summary>
internal sealed class IndexedClass
{
    public IndexedClass(IndexedModel model, string @namespace)
    {
        Model = model;
        Members = ClassNames.ScopeOfClass(isGlobal: @namespace.Length == 0);
        Name = Members.Claim(model.Source.Name);
        Context = new(Methods.NamesOf(model.Generic.Model!.Definitions.Where(own => !own.Name.Contains("#"))), new(Members));

        var parameters = ClassNames.ScopeOfRecord("Parameters");
        Inputs = [.. Declared("set", "parameter").Where(line => line["lower"] is null).Select(line => Property(line, parameters))];
        Keys = ConfigurationKeys.Of([.. Inputs.Select(input => input.Member)], parameters);

        var solution = ClassNames.ScopeOfRecord("Solution", "_values");
        Outcome =
        [
            Fixed("Status", SolutionTemplate.Status, "How the solve ended."),
            Fixed("Reason", "string?", "Why there is no optimum, or null when there is one."),
            Fixed("StoppedAtLimit", "bool", "Whether the search stopped at its limit on work, so that this is only the best it found."),
        ];
        Results = [.. Declared("set", "decision", "objective", "output").Select(line => Property(line, solution))];
        Prices = [.. Declared("constraint").Select(line => Price(line, solution))];

        IndexedProperty Fixed(string name, string type, string summary) => new(name, type, false, solution.ClaimProperty(name), summary);
    }

    public IndexedModel Model { get; }
    public string Name { get; }
    public Identifiers Members { get; }
    public ClassContext Context { get; }

    /// <summary>The sets of names and the parameters. A range follows from its ends.</summary>
    public IReadOnlyList<IndexedProperty> Inputs { get; }

    /// <inheritdoc cref="ClassNames.Keys"/>
    public IReadOnlyDictionary<string, string> Keys { get; }

    public IReadOnlyList<IndexedProperty> Outcome { get; }
    public IReadOnlyList<IndexedProperty> Results { get; }
    public IReadOnlyList<IndexedProperty> Prices { get; }

    /// <summary>Whether the class has all that it needs without being given parameters. It reads no table.</summary>
    public bool HasDefaults =>
        !Model.Source.All.Any(own =>
            own.Statement is SetSyntax { File: not null } or ParameterSyntax { Default: ListSyntax { Items.Count: 0 } }
        );

    /// <summary>The default of a single parameter, in C#.</summary>
    public string DefaultOf(IndexedProperty parameter) =>
        Methods.Expression(
            Model.Generic.Defaults.TryGetValue(Model.Source.Find(parameter.Name)!, out var value)
                ? Model.Generic[value]
                : Constant.Undefined,
            Context
        );

    private static string Order(IndexingSyntax over) =>
        over.Indices.Count == 0
            ? ""
            : $" It has a value for each {Literals.Xml(string.Join(" and ", over.Indices.Select(index => index.Set.Name)))}"
                + (over.Indices.Count > 1 ? ", and the last changes fastest." : ".");

    private IEnumerable<Listing.Line> Declared(params string[] words) =>
        Model
            .Listing.Lines.Where(line => words.Contains(line.Word) && line["implied"] is null)
            .GroupBy(line => line["name"], (_, same) => same.First());

    private IndexedProperty Property(Listing.Line line, Identifiers scope)
    {
        var name = line["name"]!;
        var statement = Model.Source.Find(name)?.Statement;
        var (type, kind) = (line.Word, statement) switch
        {
            ("set", SetSyntax set) => (set.Ends is null ? "string" : "int", "members of"),
            ("decision", DecisionSyntax { IsInteger: true }) => ("int", line.Word),
            _ => (line["condition"] is null ? "double" : "bool", line.Word),
        };
        var summary = ModelClass.Summary(line["about"], $"The {kind} {name}") + Order(statement?.Over ?? IndexingSyntax.None);
        return new(name, type, !string.IsNullOrEmpty(line["over"]), scope.ClaimProperty(name), summary);
    }

    private IndexedProperty Price(Listing.Line line, Identifiers scope)
    {
        var name = line["name"]!;
        var over = Model.Source.Constraints.FirstOrDefault(own => own.Name.Name == name)?.Over ?? IndexingSyntax.None;
        var summary =
            $"The change in the best objective for each unit that {Literals.Xml(name)} is loosened, or an equation's right side raised.";
        return new(name, "double", !string.IsNullOrEmpty(line["over"]), scope.ClaimProperty(name + "_price"), summary + Order(over));
    }
}
