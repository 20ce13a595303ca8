using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>An indexed model derived once, for indices that stand for any member. Each sum over a set is an input of its own.</summary>
internal sealed class GenericModel
{
    private readonly Dictionary<string, Expr> _values = [];
    private readonly DiagnosticBag _errors;

    /// <param name="source">The indexed model.</param>
    /// <param name="dataOnly">Whether to derive only the sets and the parameters' defaults.</param>
    /// <param name="errors">Where errors go. After any, there is no <see cref="Model"/>.</param>
    /// <exception cref="NoPatternException">The model cannot be stated for any member.</exception>
    public GenericModel(Declarations source, bool dataOnly, DiagnosticBag errors)
    {
        (Members, _errors) = (new(source, errors), errors);
        Aggregates = new(Members);
        foreach (var declaration in source.All)
            AddData(declaration);
        if (dataOnly)
            Members.Statements.Add(
                new ObjectiveSyntax(
                    source.Syntax.Name.Location,
                    false,
                    Members.Add("objective", new NumberSyntax(source.Syntax.Name.Location, 0)),
                    null
                )
            );
        else
            AddModel(source);
        var generic = Members.ToModel(Aggregates.Statements());
        Model = errors.HasErrors || source.HasErrors ? null : ModelBinder.Bind(generic, errors);
        foreach (var definition in Model?.Definitions.Where(own => own.Variables.Count == 0) ?? [])
            _values[definition.Name] = definition.Value;
        if (Model is not null)
            CheckKinds(new(generic, errors), new(generic, new(), errors));
    }

    public GenericMembers Members { get; }
    public Aggregates Aggregates { get; }
    public Model? Model { get; }

    /// <summary>The definitions of each range's ends.</summary>
    public Dictionary<Declaration, (string First, string Last)> Ends { get; } = [];

    /// <summary>The definition of each parameter's default, unless it is a list.</summary>
    public Dictionary<Declaration, string> Defaults { get; } = [];

    /// <summary>The values of each list of defaults, and its length at each depth.</summary>
    public Dictionary<Declaration, (List<Expr> Values, List<int> Lengths)> Lists { get; } = [];

    /// <summary>Each declared constraint by its generic name, with its indices and the definition of its condition on them.</summary>
    public Dictionary<string, (RequireSyntax Syntax, Slot[] Slots, string? When)> Constraints { get; } = [];

    /// <summary>For each output that is narrowed, the definition of its condition.</summary>
    public Dictionary<Declaration, string> Narrowings { get; } = [];

    /// <summary>For each baseline, the decisions that it holds and the definitions of their values.</summary>
    public Dictionary<Declaration, List<(string Decision, string Value)>> Held { get; } = [];

    public Expr this[string? definition] =>
        definition is null ? Truth.True
        : _values.TryGetValue(definition, out var value) ? value
        : Symbol.Of(definition);

    public Slot[] SlotsOf(Declaration declaration) => [.. Instance.SlotsOf(Members.Own(declaration.Statement).Members)];

    private string Add(string role, ExpressionSyntax value, Bindings? bindings = null) =>
        Members.Add(role, Members.Expand(value, bindings)).Name;

    private void AddData(Declaration declaration)
    {
        if (declaration.Statement is SetSyntax { Ends: var (first, last) })
            Ends[declaration] = (Add("first", first), Add("last", last));
        if (declaration.Statement is not ParameterSyntax parameter)
            return;
        Members.UseOwn(declaration);
        if (parameter.Default is not ListSyntax)
            Defaults[declaration] = Add("default", parameter.Default, Members.Own(parameter).Bindings);
    }

    private void AddModel(Declarations source)
    {
        foreach (var declaration in source.All.Where(own => own.Statement is not SetSyntax))
            Members.UseOwn(declaration);
        Members.AddAssumptionsAndObjective();
        foreach (var constraint in source.Constraints)
        {
            var (members, bindings) = Members.Own(constraint);
            var name = constraint.Name with { Name = Instance.NameOf(constraint.Name.Name, members) };
            Constraints[name.Name] = (
                constraint,
                [.. Instance.SlotsOf(members)],
                constraint.Over.When is { } when ? Add("when", when, bindings) : null
            );
            var condition = Members.Expand(constraint.Condition, bindings);
            Members.Statements.Add(constraint with { Name = name, Condition = condition, Over = IndexingSyntax.None });
        }

        foreach (var name in source.Outputs)
        {
            var output = source.Find(name);
            if (output?.Statement is BaselineSyntax baseline)
                Held[output] = [.. baseline.Held.Select(own => (HeldName(own.Name), Add("held", own.Value)))];
            else
                Members.Statements.Add(
                    new OutputSyntax(
                        output?.Location ?? source.Syntax.Name.Location,
                        output is null ? new(source.Syntax.Name.Location, name) : Members.UseOwn(output),
                        null
                    )
                );
            if (output?.Statement.Over.When is { } when)
                Narrowings[output] = Add("when", when, Members.Own(output.Statement).Bindings);
        }

        string HeldName(NameSyntax name)
        {
            if (source.Find(name.Family) is { Statement: DecisionSyntax } decision)
                return name.Subscripts.Count == 0 ? Members.UseOwn(decision).Name : Members.ExpandName(name, null).Name;
            _errors.Add(ModelErrors.NotADecision.At(name.Location, name.Name, "Hold a decision."));
            return name.Name;
        }
    }

    // What chooses members must be known before the solve.
    private void CheckKinds(Dependence dependence, Binder constants)
    {
        foreach (var definition in Members.Statements.OfType<DefinitionSyntax>().Where(own => own.Name.Name.Contains("#")))
        {
            var (role, value, at) = (definition.Name.Name.Split('#')[0], this[definition.Name.Name], definition.Location);
            if (value.IsCondition != (role == "when") && !definition.Name.Name.EndsWith("#term", StringComparison.Ordinal))
                _errors.Add(
                    (value.IsCondition ? ModelErrors.NumberExpected : ModelErrors.ConditionExpected).At(at, UserText.Excerpt(at.Text))
                );
            if (role is "when" or "subscript" or "first" or "last" or "held")
                dependence.Forbid<DecisionSyntax>(dependence.Computable(value, at, "This"), at, "This", "Use parameters and indices.");
            if (
                role == "default"
                && value.Symbols.FirstOrDefault(own =>
                    !(Members.Instances.TryGetValue(own.Name, out var used) && used.Declaration.Statement is SetSyntax)
                )
                    is { } other
            )
                _errors.Add(
                    ModelErrors.NotAllowedToDepend.At(
                        at,
                        "A default",
                        other.Name,
                        "Give a constant, or remove 'param' to make it a definition."
                    )
                );
        }

        foreach (var declaration in Members.Source.All)
        {
            if (declaration.Statement is ParameterSyntax { Default: ListSyntax { Items.Count: > 0 } list } parameter)
                Flatten(list, parameter.Over.Indices.Count, 0, Lists[declaration] = ([], []));
        }

        void Flatten(ExpressionSyntax item, int depths, int depth, (List<Expr> Values, List<int> Lengths) into)
        {
            if (depth == depths)
            {
                into.Values.Add(constants.Number(item));
                dependence.Forbid<StatementSyntax>(into.Values[^1], item.Location, "A default", "Give a constant.");
                return;
            }

            var items = (item as ListSyntax)?.Items ?? [];
            into.Lengths.AddRange(into.Lengths.Count == depth ? [items.Count] : []);
            if (items.Count != into.Lengths[depth] || items.Count == 0)
            {
                var cause =
                    items.Count == 0
                        ? "A list of values is needed here"
                        : $"This list has {items.Count} value(s), and the first has {into.Lengths[depth]}";
                _errors.Add(SetErrors.Members.At(item.Location, cause, "Give a value for each member."));
            }

            foreach (var inner in items)
                Flatten(inner, depths, depth + 1, into);
        }
    }
}
