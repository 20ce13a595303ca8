using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A section's model under the clauses of an example, a table or an erratum. An instance is for one thread.</summary>
internal sealed class Scenario : IScenario
{
    private readonly CheckSection _section;
    private readonly Declarations _declarations;
    private readonly RestrictionBinder _restrictions;
    private readonly Dictionary<string, double> _settings;

    private Scenario(
        CheckSection section,
        Declarations declarations,
        Model model,
        RestrictionBinder restrictions,
        Dictionary<string, double> settings
    ) => (_section, _declarations, Model, _restrictions, _settings) = (section, declarations, model, restrictions, settings);

    public Declarations Declarations => _declarations;
    private Model Model { get; }

    /// <summary>Every name that a column might mean.</summary>
    public IEnumerable<string> Names => _declarations.All.Select(declaration => declaration.Name);

    /// <summary>The scenario, or null when the clauses have errors.</summary>
    public static IScenario? Bind(CheckSection section, ClausesSyntax clauses, DiagnosticBag diagnostics)
    {
        if (section.Members is { } members)
            return IndexedScenario.Bind(section.Declarations, members(), clauses, diagnostics);
        diagnostics.AddRange(
            clauses.For.Select(free =>
                AuditErrors.MisplacedClause.At(free.Name.Location, "for", "printed numbers", "Give the name a value with 'with'.")
            )
        );

        // A constant for a parameter needs no new model, so the section's is compiled once for all such items.
        var replacements = clauses
            .With.GroupBy(item => item.Name.Name)
            .Select(same => same.Last())
            .ToLookup(item => IsSetting(section, item));
        var constraints = clauses.When.Select((test, i) => new RequireSyntax(test.Location, new(test.Location, $"when {i + 1}"), test));
        List<StatementSyntax> changes = [.. replacements[false], .. constraints];
        var declarations = changes.Count == 0 ? section.Declarations : section.Declarations.With(changes, diagnostics);
        if ((changes.Count == 0 ? section.Compiled.Model : ModelBinder.Bind(declarations, diagnostics)) is not { } model)
            return null;
        diagnostics.AddRange(UnusedReplacements(section, replacements[false], clauses));

        var restrictions = new RestrictionBinder(declarations, model, clauses, diagnostics);
        var settings = replacements[true].ToDictionary(item => item.Name.Name, item => restrictions.Constant(item.Value));
        return diagnostics.HasErrors ? null : new Scenario(section, declarations, model, restrictions, settings);
    }

    /// <summary>Whether a printed value of this name is read rather than compared.</summary>
    public bool IsInput(string name) => _declarations.Find(name)?.Statement is ParameterSyntax || _restrictions.IsGiven(name);

    /// <summary>Why a name has no one value at the optimum; null when it has.</summary>
    public string? Obstacle(string name) =>
        _declarations.Find(name) switch
        {
            null => "it is not a name of the model",
            { Variables.Count: > 0 } => "it is a function",
            _ when Model.Randoms.FirstOrDefault(random => ValueOf(name).DependsOn(random.Symbol)) is { } random =>
                $"it depends on the random variable '{random.Symbol.Name}'",
            _ => null,
        };

    /// <summary>Solves each row for its inputs that are not overridden. No compared name may have an <see cref="Obstacle"/>.</summary>
    public List<SolvedRow> Solve(IReadOnlyList<PrintedRow> rows, IReadOnlyCollection<string> overridden)
    {
        _restrictions.RequireGivenAmong([.. rows.SelectMany(row => row.Cells).Select(cell => cell.Name)]);
        var names = rows.SelectMany(row => row.Compared).Select(cell => cell.Name).Distinct();
        List<Output> extra = [.. names.Where(name => !IsReported(name)).Select(name => new Output(name, ValueOf(name), null))];
        var isShared = extra.Count == 0 && ReferenceEquals(Model, _section.Compiled.Model);
        var solver = new ModelSolver(isShared ? _section.Compiled : new(Model with { Outputs = [.. Model.Outputs, .. extra] }))
        {
            IntervalWork = IntervalSearch.WorkForEach(rows.Count),
        };
        return
        [
            .. rows.Select(row =>
            {
                var inputs = row
                    .Cells.Where(cell => IsInput(cell.Name) && !overridden.Contains(cell.Name))
                    .ToDictionary(cell => cell.Name, cell => cell.Number.Value.ToDouble());
                double[] parameters =
                [
                    .. Model.Parameters.Zip(
                        solver.Defaults(),
                        (parameter, value) => inputs.GetValueOrDefault(parameter.Name, _settings.GetValueOrDefault(parameter.Name, value))
                    ),
                ];
                var solution = solver.Solve(parameters, solver.Refusal(parameters) is null ? _restrictions.At(parameters, inputs) : null);
                var values = row.Compared.ToDictionary(cell => cell.Name, cell => Read(solver.Compiled.Model, solution, cell.Name));
                return new SolvedRow(row, values);
            }),
        ];
    }

    private static bool IsSetting(CheckSection section, DefinitionSyntax item) =>
        item.Parameters.Count == 0
        && section.Declarations.Find(item.Name.Name)?.Statement is ParameterSyntax
        && Declaration.Mentions(item.Value).All(name => section.Declarations.Find(name) is null);

    // "with k = 400" for the parameter K would otherwise define a name that nothing reads.
    private static IEnumerable<Diagnostic> UnusedReplacements(
        CheckSection section,
        IEnumerable<DefinitionSyntax> replacements,
        ClausesSyntax clauses
    )
    {
        var used = Declaration.Mentions([
            .. clauses.With.Select(item => item.Value),
            .. clauses.When,
            .. clauses.Fix.Select(item => item.Value),
        ]);
        var known = section.Declarations.All.Select(declaration => declaration.Name).ToList();
        return replacements
            .Select(item => item.Name)
            .Where(name => !known.Contains(name.Name) && !used.Contains(name.Name))
            .Select(name =>
                ModelErrors.UnknownName.At(name.Location, name.Name, Spelling.Suggest(name.Name, known, "Define it on a line of its own."))
            );
    }

    private Computed Read(Model solved, Solution solution, string name)
    {
        if (!solution.IsOptimal)
            return new(double.NaN, ValueKind.Real, $"there is no optimum: {solution.Reason}", solution.Status == SolveStatus.Failed);
        var value = solved
            .Decisions.Select(decision => decision.Name)
            .Zip(solution.Decisions)
            .Concat(solved.Outputs.Select(output => output.Name).Zip(solution.Outputs))
            .Append((solved.Objective.Name, solution.Objective))
            .First(pair => pair.Item1 == name)
            .Item2;
        var (baseline, status) = solved
            .Baselines.Zip(solution.BaselineStatuses)
            .FirstOrDefault(own => own.Second != SolveStatus.Optimal && ValueOf(name).DependsOn((Symbol)own.First.Value));
        var isUncertain = baseline is not null && status == SolveStatus.Failed;
        var missing =
            baseline is null ? "it has no value at the optimum"
            : isUncertain ? $"the solver failed on the baseline {baseline.Name}"
            : $"the baseline {baseline.Name} has no optimum";
        var kind =
            ValueOf(name).IsCondition ? ValueKind.Condition
            : IsWhole(ValueOf(name)) ? ValueKind.Whole
            : ValueKind.Real;
        return new(value, kind, double.IsFinite(value) ? null : missing, isUncertain);
    }

    private bool IsWhole(Expr value) =>
        value
            .Nodes(enter: node => !node.IsCondition)
            .All(node =>
                node is Sum or Product or Choice or Number { Value.IsInteger: true }
                || Model.Decisions.Any(decision => decision.IsInteger && decision.Symbol == node)
            );

    private bool IsReported(string name) =>
        name == Model.Objective.Name
        || Model.Decisions.Any(decision => decision.Name == name)
        || Model.Outputs.Any(output => output.Name == name);

    private Expr ValueOf(string name) => Model.Definitions.FirstOrDefault(definition => definition.Name == name)?.Value ?? Symbol.Of(name);
}

internal enum ValueKind
{
    Real,
    Whole,
    Condition,
}

/// <summary>A value at the optimum, or why there is none, and whether that is only because the solver failed.</summary>
internal sealed record Computed(double Value, ValueKind Kind, string? Missing, bool IsUncertain = false);
