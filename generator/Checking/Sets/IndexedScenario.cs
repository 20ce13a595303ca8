using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>An indexed model under the clauses of an example, a table or an erratum. An instance is for one thread.</summary>
internal sealed class IndexedScenario : IScenario
{
    /// <summary>The most values of one family that a table's headers are matched against.</summary>
    private const int MostNames = 2000;

    private readonly Declarations _model;
    private readonly ClausesSyntax _clauses;
    private readonly Valuation _data;
    private readonly List<DefinitionSyntax> _settings;

    private IndexedScenario(Declarations model, ClausesSyntax clauses, Valuation data, List<DefinitionSyntax> settings) =>
        (_model, _clauses, _data, _settings) = (model, clauses, data, settings);

    public Declarations Declarations => _model;
    public IEnumerable<string> Names => _model.All.SelectMany(own => MembersOf(own).Prepend(own.Name)).Distinct();

    /// <summary>The scenario, or null after an error.</summary>
    public static IndexedScenario? Bind(Declarations section, Valuation data, ClausesSyntax clauses, DiagnosticBag diagnostics)
    {
        var replacements = clauses.With.ToLookup(own =>
            own.Over.Indices.Count == 0
            && section.Find(own.Name.Family)?.Statement is ParameterSyntax
            && Declaration.Mentions(own.Value).All(name => section.Find(name) is null)
        );
        var used = Declaration
            .Mentions([.. clauses.With.Select(own => own.Value), .. clauses.When, .. clauses.Fix.Select(own => own.Value)])
            .ToList();
        foreach (
            var name in replacements[false]
                .Select(own => own.Name)
                .Where(name => name.Subscripts.Count > 0 || (section.Find(name.Name) is null && !used.Contains(name.Name)))
        )
            diagnostics.Add(
                ModelErrors.UnknownName.At(
                    name.Location,
                    name.Name,
                    "Replace a whole name of the model, or give a number to one member's parameter."
                )
            );
        foreach (
            var name in clauses
                .Fix.Select(own => own.Name)
                .Concat(clauses.Grids.Select(own => own.Name))
                .Concat(clauses.Given)
                .Where(name => section.Find(name.Family)?.Statement is not DecisionSyntax)
        )
            diagnostics.Add(ModelErrors.NotADecision.At(name.Location, name.Name, "For anything else, use 'with'."));
        foreach (var name in clauses.Relax.Where(name => section.Constraints.All(own => own.Name.Name != name.Family)))
            diagnostics.Add(AuditErrors.NotAConstraint.At(name.Location, name.Name, "Name one that 'require' declares."));
        foreach (var name in clauses.For.Where(own => own.Set is null).Select(own => own.Name))
            diagnostics.Add(AuditErrors.MisplacedClause.At(name.Location, "for", "printed numbers", "Give the name a value with 'with'."));

        // The indices after "for" serve the conditions after "when".
        var over = new IndexingSyntax(
            [.. clauses.For.Where(own => own.Set is not null).Select(own => new IndexSyntax(own.Name, own.Set!))],
            null
        );
        var constraints = clauses.When.Select(
            (test, i) => new RequireSyntax(test.Location, new(test.Location, $"when {i + 1}"), test) { Over = over }
        );
        var model = IndexedClauses.Replacing(section, replacements[false], diagnostics).With(constraints, diagnostics);
        return diagnostics.HasErrors ? null : new(model, clauses, data, [.. replacements[true]]);
    }

    public bool IsInput(string name) =>
        MemberName.Parse(name).Family is var family
        && (_model.Find(family)?.Statement is ParameterSyntax || _clauses.Given.Any(own => own.Name == name || own.Name == family));

    public string? Obstacle(string name) =>
        _model.Find(MemberName.Parse(name).Family) switch
        {
            null => "it is not a name of the model",
            { Variables.Count: > 0 } => "it is a function",
            { Statement: SetSyntax } => "it names the members",
            { Statement: RandomSyntax } => "it is random",
            _ => null,
        };

    public string NameInRow(string name, Func<string, string?> textOf) =>
        _model.Find(name)?.Statement.Over.Indices.Select(index => textOf(index.Set.Name)).ToList() is [_, ..] members
        && !members.Contains(null)
            ? $"{name}[{string.Join(",", members)}]"
            : name;

    public List<SolvedRow> Solve(IReadOnlyList<PrintedRow> rows, IReadOnlyCollection<string> overridden)
    {
        var errors = new DiagnosticBag();
        var compared = rows.SelectMany(row => row.Compared)
            .DistinctBy(cell => MemberName.Parse(cell.Name).Family)
            .Select(cell => new NameSyntax(cell.Location, MemberName.Parse(cell.Name).Family));
        var engine = new IndexedEngine(
            IndexedModel.Compile(_model.With(compared.Select(name => new OutputSyntax(name.Location, name, null)), errors), errors)
                ?? throw new DiagnosticException(errors.InOrder()[0])
        );
        var solved = new Dictionary<string, IndexedSolution>();
        return
        [
            .. rows.Select(row =>
            {
                var inputs = row
                    .Cells.Where(cell =>
                        IsInput(cell.Name) && !overridden.Contains(cell.Name) && !overridden.Contains(MemberName.Parse(cell.Name).Family)
                    )
                    .ToList();
                var key = string.Join(",", inputs);
                var solution = solved[key] = solved.GetValueOrDefault(key) ?? engine.Located(() => Solve(engine, inputs));
                return new SolvedRow(row, row.Compared.ToDictionary(cell => cell.Name, cell => Read(solution, cell)));
            }),
        ];
    }

    private static Computed Read(IndexedSolution solution, PrintedCell cell)
    {
        var name = MemberName.Parse(cell.Name);
        var family = new[] { FamilyKind.Decision, FamilyKind.Objective, FamilyKind.Output }
            .Select(kind => solution.Values.Shape.Find(name.Family, kind))
            .First(own => own is not null)!;
        var members = name.Members(family.Slots.Length);
        if (
            members.Length != family.Slots.Length
            || family.Slots.Zip(members).Any(own => solution.Values.Extent[own.First.Set].PositionOf(own.Second) < 0)
        )
            throw new DiagnosticException(
                AuditErrors.NotComparable.At(
                    cell.Location,
                    cell.Name,
                    "it is not the value of one member",
                    $"Name one, as in {solution.Values.Extent.NameOf(family, 0)}."
                )
            );
        if (!solution.IsOptimal)
            return new(double.NaN, ValueKind.Real, $"there is no optimum: {solution.Reason}", solution.Status == SolveStatus.Failed);
        var value = solution[family][solution.Values.Extent.Select(family, members).Start];
        return new(
            value,
            family.IsCondition ? ValueKind.Condition
                : family.IsWhole ? ValueKind.Whole
                : ValueKind.Real,
            double.IsFinite(value) ? null : "it has no value at the optimum"
        );
    }

    private IEnumerable<string> MembersOf(Declaration declaration) =>
        declaration
            .Statement.Over.Indices.Select(index => _data.Extent[_data.Shape.Find(index.Set.Name, FamilyKind.Set)!])
            .Aggregate(
                (IEnumerable<string>)[""],
                (known, set) => known.SelectMany(_ => Enumerable.Range(0, set.Count), (start, i) => $"{start},{set.NameOf(i)}")
            )
            .Where(members => members.Length > 0)
            .Select(members => $"{declaration.Name}[{members[1..]}]")
            .Take(MostNames);

    private IndexedSolution Solve(IndexedEngine engine, List<PrintedCell> inputs)
    {
        var (shape, printed) = (
            engine.Shape,
            inputs.ToLookup(cell => _model.Find(MemberName.Parse(cell.Name).Family)!.Statement is ParameterSyntax)
        );
        var given = _settings
            .OrderBy(own => own.Name.Subscripts.Count)
            .Select(own => Give(own.Name.Name, Values(null, own.Value)))
            .Concat(printed[true].Select(Printed));
        var data = given.Aggregate(shape.Adopt(_data.Data), (known, own) => known.With(own));
        try
        {
            var values = engine.Load(data);
            return engine.Solve(
                values,
                new()
                {
                    Fixed =
                    [
                        .. _clauses
                            .Fix.OrderBy(own => own.Name.Subscripts.Count)
                            .Select(own => Give(own.Name.Name, Values(values, own.Value))),
                        .. printed[false].Select(Printed),
                    ],
                    Grids = [.. _clauses.Grids.Select(own => Give(own.Name.Name, Values(values, [.. own.Parts])))],
                    Relaxed = [.. _clauses.Relax.Select(name => (name.Family, MemberName.Parse(name.Name).Members(name.Subscripts.Count)))],
                }
            );
        }
        catch (IndexedDataException refusal) when (refusal.Fault == DataFault.Assumption)
        {
            return new(SolveStatus.Invalid, new(shape, data)) { Reason = refusal.Message };
        }

        Given Printed(PrintedCell cell) => Give(cell.Name, [cell.Number.Value.ToDouble()]);

        Given Give(string text, double[] values) =>
            MemberName.Parse(text) is var name
            && (shape.Find(name.Family, FamilyKind.Parameter) ?? shape.Find(name.Family, FamilyKind.Decision)) is { } family
                ? name.Of(family, values)
                : throw new InvalidOperationException(text);
    }

    private double[] Values(Valuation? data, ExpressionSyntax formula) =>
        Values(data, [new GridPartSyntax(formula.Location, formula, null, null)]);

    private double[] Values(Valuation? data, GridPartSyntax[] parts)
    {
        var errors = new DiagnosticBag();
        var values = IndexedConstants.Of(_model, data, parts, errors);
        return errors.HasErrors ? throw new DiagnosticException(errors.InOrder()[0]) : values;
    }
}
