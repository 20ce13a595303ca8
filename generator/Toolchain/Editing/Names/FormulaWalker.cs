using System.Collections.Immutable;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>The variables that are bound at a place, by name.</summary>
internal sealed record Bound(ImmutableDictionary<string, Target> Variables)
{
    public static Bound None { get; } = new(ImmutableDictionary<string, Target>.Empty);

    public Target? Find(string name) => Variables.GetValueOrDefault(name);
}

/// <summary>
/// Lists what each name of a formula stands for in one section. It follows the scopes of <see cref="Resolver"/> and
/// <see cref="Instantiation"/>, which keep no places and skip what is unused.
/// </summary>
internal class FormulaWalker(Section section)
{
    public List<Occurrence> Found { get; } = [];

    protected Section Section => section;
    protected Declarations Names => section.Declarations;

    /// <summary>The model or check whose statements are in hand.</summary>
    protected Declarations Owner { get; set; } = section.Declarations;

    /// <summary>The definitions that a running variable may reach into. A claim's <c>with</c> changes them.</summary>
    protected Declarations InForce { get; set; } = section.Declarations;

    protected void Formula(ExpressionSyntax? syntax, Bound bound)
    {
        Work.Spend(0);
        switch (syntax)
        {
            case NameSyntax name:
                Use(name, bound);
                break;
            case CallSyntax call:
                Call(call, bound);
                break;
            case ReductionSyntax reduction:
                Formula(reduction.Term, Indices(reduction.Over, bound));
                break;
            case ExpectationSyntax mean when IsIndexed("E"):
                Use(new NameSyntax(mean.Location, "E").At([mean.Operand], mean.Location), bound);
                break;
            case StatisticSyntax { Given: null } own when IsIndexed(own.Name.Name):
                Use(own.Name.At([own.Operand], own.Location), bound);
                break;
            case StatisticSyntax statistic:
                Add(statistic.Name, Target.BuiltIn(statistic.Name.Name));
                Formulas([statistic.Operand, statistic.Given], bound);
                break;
            case ComparisonSyntax chain
                when chain.Operands.Select(own => ListedSetOf(own, bound)).OfType<SetSyntax>().ToList() is [var set, ..]:
                foreach (var operand in chain.Operands)
                    Subscript(operand, set, bound);
                break;
            default:
                Formulas(syntax?.Children ?? [], bound);
                break;
        }
    }

    protected void Formulas(IEnumerable<ExpressionSyntax?> formulas, Bound bound)
    {
        foreach (var formula in formulas)
            Formula(formula, bound);
    }

    protected void Use(NameSyntax name, Bound bound)
    {
        var target = Meaning(name, bound);
        Found.Add(At(name, target) with { IsUnknown = target is null && name is { Model: null, Subscripts.Count: 0 } });
        Subscripts(name, target, bound);
    }

    /// <summary>Declares a variable, which hides any other name of its spelling.</summary>
    protected Bound Bind(NameSyntax name, Bound bound, string? set = null)
    {
        var variable = new Target(name.Family, ModelSymbolKind.Variable, PlaceOf(name)) { Set = set };
        Declare(name, variable);
        return new(bound.Variables.SetItem(name.Family, variable));
    }

    /// <summary>A name that is varied is the one in force, and a new variable only if there is none.</summary>
    protected Bound Vary(NameSyntax name, Bound bound)
    {
        if (name is { Model: null, Subscripts.Count: 0 } && bound.Find(name.Name) is null && Names.Find(name.Name) is null)
            return Bind(name, bound);
        Use(name, bound);
        return bound;
    }

    /// <summary>The variable of an integral, a sum or a root is new, unless the body depends on the model's name through another.</summary>
    protected Bound Run(NameSyntax name, ExpressionSyntax body, Bound bound)
    {
        if (name is not { Model: null, Subscripts.Count: 0 })
            return Vary(name, bound);
        if (bound.Find(name.Name) is not null || InForce.Find(name.Name) is not { Variables.Count: 0 } || IsIndexed(name.Name))
            return Bind(name, bound);
        var dependents = InForce.DependentsOf([name.Name]);
        var reaches = Declaration
            .Mentions(body)
            .Any(used => used != name.Name && InForce.Find(used) is { } own && dependents.Contains(own));
        return reaches ? Vary(name, bound) : Bind(name, bound);
    }

    protected Bound Indices(IndexingSyntax over, Bound bound)
    {
        foreach (var (name, set) in over.Indices)
        {
            Add(set, Declared(set.Name));
            bound = name is null ? bound : Bind(name, bound, set.Name);
        }

        Formula(over.When, bound);
        return bound;
    }

    protected void Add(NameSyntax name, Target? target) => Found.Add(At(name, target));

    protected void Declare(NameSyntax name, Target? target) => Found.Add(At(name, target) with { IsDeclaration = true });

    protected Target? Declared(string name) => Names.Find(name) is { } declaration ? Target.Of(declaration) : null;

    protected static Target? Constraint(Declarations? model, string name) =>
        model?.Constraints.FirstOrDefault(row => row.Name.Name == name) is { } found ? Target.Of(found) : null;

    protected Target? Meaning(string name, Bound bound) =>
        bound.Find(name)
        ?? Declared(name)
        ?? Constraint(Names, name)
        ?? (Builtins.Constants.ContainsKey(name) ? Target.BuiltIn(name) : null);

    protected static Target? Member(SetSyntax? set, string name) =>
        set?.Members.FirstOrDefault(member => member.Name == name) is { } found ? Target.OfMember(found, set) : null;

    protected Occurrence At(NameSyntax name, Target? target) =>
        new(PlaceOf(name), name.Family, target, section) { IsInherited = Owner != Names };

    private static Location PlaceOf(NameSyntax name) =>
        name is { Model: null, Subscripts.Count: 0 } ? name.Location : Tokens.Of(name.Location)[name.Model is null ? 0 : 2].Location;

    // A variable has no subscripts, so it hides no name that is written with them.
    private Target? Meaning(NameSyntax name, Bound bound) =>
        name.Model is null ? Meaning(name.Family, name.Subscripts.Count == 0 ? bound : Bound.None) : Inherited(name);

    private bool IsIndexed(string name) => Names.Find(name)?.Statement.Over.Indices.Count > 0;

    private SetSyntax? SetNamed(string? name) => name is null ? null : Names.Find(name)?.Statement as SetSyntax;

    private SetSyntax? ListedSetOf(ExpressionSyntax syntax, Bound bound) =>
        syntax is NameSyntax name && SetNamed(bound.Find(name.Name)?.Set) is { Ends: null } set ? set : null;

    private Target? Inherited(NameSyntax name)
    {
        var model = (Owner.Base ?? Names).Lineage.Concat(Names.Lineage).FirstOrDefault(own => own.Name == name.Model);
        Add(new(Tokens.Of(name.Location)[0].Location, name.Model!), model is null ? null : Target.Of(model.Syntax));
        return model?.Find(name.Family) is { } declaration ? Target.Of(declaration) : null;
    }

    protected void Subscripts(NameSyntax name, Target? target, Bound bound)
    {
        foreach (var (i, subscript) in name.Subscripts.Index())
            Subscript(subscript, SetNamed(target?.Statement?.Over.Indices.ElementAtOrDefault(i)?.Set.Name), bound);
    }

    // A table's members are not known here, so a name that may be one is never called unknown.
    private void Subscript(ExpressionSyntax syntax, SetSyntax? set, Bound bound)
    {
        if (set is { Ends: not null } || syntax is not NameSyntax { Model: null, Subscripts.Count: 0 } name)
            Formula(syntax, bound);
        else if (set is null)
            Add(name, Meaning(name.Name, bound));
        else
            Add(name, (name.Location.Text.StartsWith('"') ? null : bound.Find(name.Name)) ?? Member(set, name.Name));
    }

    private void Call(CallSyntax call, Bound bound)
    {
        var name = call.Function;
        var own = Meaning(name, bound);
        var isBuiltIn =
            name is { Model: null, Subscripts.Count: 0 }
            && Words.FormOf(name.Name) is not null
            && own is not ({ Kind: ModelSymbolKind.Function } or { Statement: BrokenSyntax });
        var target = isBuiltIn ? Target.BuiltIn(name.Name) : own;
        Found.Add(At(name, target) with { IsCalled = true, IsUnknown = target is null && name is { Model: null, Subscripts.Count: 0 } });
        Subscripts(name, target, bound);

        var (varied, inner) = (isBuiltIn ? Calls.Varied(call, Names) : [], bound);
        foreach (var variable in varied)
            inner = name.Name is "diff" or "subs" or "limit" or "series" ? Vary(variable, inner) : Run(variable, call.Arguments[0], inner);
        Formulas(call.Arguments.Take(1), inner);
        var rest = call.Arguments.Skip(1).SelectMany(own => varied.Contains((own as ComparisonSyntax)?.Operands[0]) ? own.Children : [own]);
        Formulas(rest.Where(argument => !varied.Contains(argument)), bound);
    }
}
