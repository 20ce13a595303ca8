namespace ImperfectEpq.Language;

/// <summary>What a model states once its inheritance is worked out, still as syntax.</summary>
internal sealed class Declarations
{
    private readonly Dictionary<string, Declaration> _byName;
    private readonly List<string> _order;
    private readonly List<string> _outputs;
    private readonly List<RequireSyntax> _constraints;
    private readonly List<AssumeSyntax> _assumptions;
    private readonly List<PlotSyntax> _plots;
    private readonly HashSet<string> _outputsByReference;
    private readonly Lazy<ILookup<string, Declaration>> _users;

    private Declarations(ModelSyntax syntax, Declarations? inherited)
    {
        (Syntax, Base, Objective) = (syntax, inherited, inherited?.Objective);
        HasErrors = inherited?.HasErrors == true || syntax.Statements.OfType<BrokenSyntax>().Any();
        _byName = inherited is null ? [] : new(inherited._byName);
        _order = [.. inherited?._order ?? []];
        _outputs = [.. inherited?._outputs ?? []];
        _constraints = [.. inherited?._constraints ?? []];
        _assumptions = [.. inherited?._assumptions ?? []];
        _plots = [.. inherited?._plots ?? []];
        _outputsByReference = [.. inherited?._outputsByReference ?? []];
        _users = new(() =>
            Lineage
                .SelectMany(model => model.All)
                .Distinct()
                .SelectMany(user => Declaration.MentionsOf(user.Statement).Select(name => (name, user)))
                .ToLookup(use => use.name, use => use.user)
        );
    }

    public ModelSyntax Syntax { get; }
    public Declarations? Base { get; }
    public string Name => Syntax.Name.Name;
    public bool HasSets => _byName.Values.Any(declaration => declaration.Statement is SetSyntax);
    public ObjectiveSyntax? Objective { get; private set; }
    public IEnumerable<Declaration> All => _order.Select(name => _byName[name]);
    public IReadOnlyList<string> Outputs => _outputs;
    public IReadOnlyList<RequireSyntax> Constraints => _constraints;
    public IReadOnlyList<AssumeSyntax> Assumptions => _assumptions;
    public IReadOnlyList<PlotSyntax> Plots => _plots;

    /// <summary>This model, then the models that it extends.</summary>
    public IEnumerable<Declarations> Lineage => Base is null ? [this] : Base.Lineage.Prepend(this);

    /// <summary>Whether an error was reported here or in a base, so that something may seem to be missing when it is not.</summary>
    public bool HasErrors { get; private set; }

    public static Declarations Of(ModelSyntax model, Declarations? inherited, DiagnosticBag diagnostics)
    {
        var declarations = new Declarations(model, inherited);
        var errors = new DiagnosticBag();
        declarations.ReportDuplicates(errors);
        declarations.Drop([.. model.Statements.OfType<DropSyntax>().Select(drop => drop.Name)], errors);
        var listed = new HashSet<string>(declarations._outputs);
        foreach (var statement in model.Statements)
            declarations.Add(statement, listed);
        declarations.RetireUnusedOutputs();
        declarations.ReportStaleBaselines(errors);
        if (!declarations.HasErrors)
            errors.AddRange(model.Statements.SelectMany(own => own.Over.Indices).Where(IsUnknown).Select(own => Resolver.NotASet(own.Set)));
        declarations.HasErrors |= errors.HasErrors;
        diagnostics.AddRange(errors.InOrder());
        return declarations;

        bool IsUnknown(IndexSyntax index) => declarations.Find(index.Set.Name)?.Statement is not SetSyntax;
    }

    /// <summary>A variant of the same name with more statements, as for a check section or <c>--when</c>.</summary>
    public Declarations With(IEnumerable<StatementSyntax> statements, DiagnosticBag diagnostics) =>
        Of(Syntax with { Statements = [.. statements] }, this, diagnostics);

    public Declaration? Find(string name) => _byName.TryGetValue(name, out var declaration) ? declaration : null;

    /// <summary>The declarations, a base's included, that may use any of the names, however indirectly.</summary>
    public HashSet<Declaration> DependentsOf(IEnumerable<string> names)
    {
        var dependents = new HashSet<Declaration>();
        var pending = new Stack<string>(names);
        while (pending.Count > 0)
        {
            foreach (var user in _users.Value[pending.Pop()].Where(dependents.Add))
                pending.Push(user.Name);
        }

        return dependents;
    }

    private static void Replace<T>(List<T> list, T item, Predicate<T> isSame)
    {
        if (list.FindIndex(isSame) is >= 0 and var index)
            list[index] = item;
        else
            list.Add(item);
    }

    private void Add(StatementSyntax statement, HashSet<string> listedOutputs)
    {
        foreach (var name in Declaration.NamesOf(statement))
        {
            var replaced = Find(name.Name);
            _byName[name.Name] = new(name, statement, statement.Description ?? replaced?.Description);
            if (replaced is null)
                _order.Add(name.Name);

            // A constraint may share a parameter's name, as in "require budget: cost <= budget". Otherwise this replaces it.
            if (replaced is null && statement is not BrokenSyntax)
                _constraints.RemoveAll(constraint => constraint.Name.Name == name.Name && Base?._constraints.Contains(constraint) == true);
        }

        switch (statement)
        {
            case AssumeSyntax assumption:
                _assumptions.Add(assumption);
                break;
            case RequireSyntax constraint:
                Replace(_constraints, constraint, other => other.Name.Name == constraint.Name.Name);
                break;
            case PlotSyntax plot:
                Replace(_plots, plot, other => other.Title == plot.Title);
                break;
            case ObjectiveSyntax objective:
                Objective = objective;
                break;
            case OutputSyntax { Value: null } reference:
                _outputsByReference.Add(reference.Name.Name);
                break;
        }

        if (((statement as OutputSyntax)?.Name ?? (statement as BaselineSyntax)?.Name) is { } output && listedOutputs.Add(output.Name))
            _outputs.Add(output.Name);
    }

    private void Drop(IReadOnlyList<NameSyntax> names, DiagnosticBag diagnostics)
    {
        foreach (var name in names)
        {
            // An output's formula stays for now: RetireUnusedOutputs removes it unless something else needs it.
            var removed = _constraints.RemoveAll(row => row.Name.Name == name.Name) + _plots.RemoveAll(plot => plot.Title == name.Name);
            var dropped = removed > 0 || _outputs.Remove(name.Name);
            if (Find(name.Name) is { } declaration && (!dropped || declaration.Statement is BaselineSyntax))
            {
                Remove(name.Name);
            }
            else if (!dropped && !HasErrors)
            {
                var known = _order.Concat(_constraints.Select(constraint => constraint.Name.Name));
                var fix = Spelling.Suggest(name.Name, known, "Remove it from the list.");
                diagnostics.Add(ModelErrors.NothingToDrop.At(name.Location, UserText.Excerpt(name.Name), fix));
            }
        }
    }

    private void Remove(string name)
    {
        _byName.Remove(name);
        _order.Remove(name);
        _assumptions.RemoveAll(assumption => Declaration.MentionsOf(assumption).Contains(name));
    }

    private void RetireUnusedOutputs()
    {
        var retired =
            Base?._outputs.Except(_outputs).Except(_outputsByReference).Where(name => Find(name) == Base.Find(name)).ToList() ?? [];
        if (retired.Count == 0)
            return;
        var others = All.Where(declaration => !retired.Contains(declaration.Name)).Select(declaration => declaration.Statement);
        var needed = new HashSet<string>(
            others.Concat(_constraints).Concat(_plots).Concat(Syntax.Statements).SelectMany(Declaration.MentionsOf)
        );
        while (retired.Find(needed.Contains) is { } kept)
        {
            retired.Remove(kept);
            needed.UnionWith(Find(kept) is { } declaration ? Declaration.MentionsOf(declaration.Statement) : []);
        }

        retired.ForEach(Remove);
    }

    private void ReportDuplicates(DiagnosticBag diagnostics)
    {
        var statements = Syntax.Statements.Where(statement => statement is not BrokenSyntax).ToList();
        var labelled = statements
            .SelectMany(Declaration.NamesOf)
            .Select(name => (Label: $"'{name.Name}'", name.Location))
            .Concat(statements.OfType<RequireSyntax>().Select(row => (Label: $"The constraint '{row.Name.Name}'", row.Name.Location)))
            .Concat(statements.OfType<PlotSyntax>().Select(plot => (Label: $"The plot '{UserText.Excerpt(plot.Title)}'", plot.Location)))
            .Concat(statements.OfType<ObjectiveSyntax>().Select(objective => (Label: "An objective", objective.Location)));
        foreach (var same in labelled.GroupBy(item => item.Label, item => item.Location))
            diagnostics.AddRange(same.Skip(1).Select(location => ModelErrors.Duplicate.At(location, same.Key, same.First().Line)));
    }

    private void ReportStaleBaselines(DiagnosticBag diagnostics)
    {
        if (Base?.Objective is not { } old || Objective!.Name.Name == old.Name.Name)
            return;
        foreach (var baseline in All.Where(own => own.Statement is BaselineSyntax && own == Base.Find(own.Name)))
            diagnostics.Add(ModelErrors.StaleBaseline.At(Objective.Location, baseline.Name, old.Name.Name));
    }
}
