using ImperfectEpq.Analysis;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>What a study writes of an indexed model for one set of parameters.</summary>
internal static class IndexedStudy
{
    private const int MostSensitivities = 9;

    public static bool Solve(Study study, Destination destination)
    {
        if (study.Columns.Count > 0 && destination.Format == OutputFormat.Json)
            throw new ModelException("--columns applies to tables. JSON always has every value.");
        var columns = ColumnChoice.ReadAll(study.Columns);
        var setup = new IndexedSetup(study, destination.OnNote, columns.Select(column => column.Name));
        if (study.Data is not null || study.Vary.Count > 0)
            return new IndexedRows(study, setup, destination.OnNote).Write(columns, destination);

        var (solution, appendices) = Answer(study, setup, destination);
        var view = new IndexedSolutionView(solution, appendices);
        setup.Engine.Located(() =>
            solution.IsOptimal ? setup.Shape.Declared(FamilyKind.Output).Select(own => solution[own]).ToList() : null
        );
        if (columns.Count > 0 || destination.IsForSpreadsheet)
        {
            var table =
                columns.Count == 0
                    ? view.Everything()
                    : view.Table(
                        [.. columns.Where(own => !IsKey(setup, own)).Select(own => (FamilyOf(setup, own), own.Places))],
                        columns.Any(own => own.Name == "status")
                    );
            destination.RequireRoom(table.RowCount);
            destination.RenderTable(page => table.Render(page), page => Settings(study, setup, page), setup.Inputs);
        }
        else
        {
            destination.Show(view, setup.Inputs);
        }

        return Finish(solution, destination, isShown: columns.Count == 0 && destination.Path is null);
    }

    public static bool Sensitivity(Study study, Destination destination)
    {
        var setup = new IndexedSetup(study, destination.OnNote);
        var (solution, appendices) = Answer(study, setup, destination);
        var effects = solution.IsOptimal
            ? new IndexedSensitivity(setup.Engine, solution, setup.RestrictionsAt(solution.Values)).Effects()
            : [];
        var decisions = setup.Shape.Declared(FamilyKind.Decision).SelectMany(family => solution.Values.Extent.NamesOf(family));
        var view = new SensitivityView(setup.Shape.Objective.Name, [.. decisions], effects) { MostShown = MostSensitivities };
        if (destination.IsForSpreadsheet)
            destination.RenderTable(view.RenderRows, page => Settings(study, setup, page), setup.Inputs);
        else
            destination.Show(new IndexedSolutionView(solution, [.. appendices, view]), setup.Inputs);
        return Finish(solution, destination, isShown: destination.Path is null && !destination.IsForSpreadsheet);
    }

    public static void Evaluate(Study study, IEnumerable<string> at, Destination destination)
    {
        var setup = new IndexedSetup(study, destination.OnNote);
        var data = setup.Load();
        var point = setup
            .Shape.Declared(FamilyKind.Decision)
            .ToDictionary(family => family, family => Solution.Missing(data.Extent.CountOf(family)));
        var (rows, isFeasible) = setup.Engine.Located(() =>
        {
            foreach (var setting in setup.Read("--at", at, NameKind.Decision))
                data.Extent.Apply(setting.Of(setup.Values(setting, null, isList: false)), point[setting.Family]);
            foreach (var (family, values) in point)
            {
                if (Array.FindIndex(values, double.IsNaN) is >= 0 and var missing)
                    throw new ModelException(
                        $"Every decision needs a value. Add --at {data.Extent.NameOf(family, missing)}=VALUE"
                            + $"{(values.Length > 1 ? $", or --at {family}=VALUE for every member" : "")}."
                    );
                if (family.IsWhole && Array.FindIndex(values, value => !double.IsInteger(value)) is >= 0 and var broken)
                    throw new ModelException(
                        $"--at {data.Extent.NameOf(family, broken)}: {Digits.Exact(values[broken])} is not a whole number."
                    );
            }

            return setup.Engine.Evaluate(data, point);
        });
        if (!double.IsFinite(rows[0].Value))
            destination.Note($"{setup.Shape.Objective} has no value at this point.");
        destination.Show(new IndexedPointView(data, rows[0], isFeasible), setup.Inputs);
    }

    public static void Describe(Study study, Destination destination)
    {
        var setup = new IndexedSetup(study, destination.OnNote);
        destination.Show(new IndexedModelView(setup.Source.Declarations, setup.Load()), setup.Inputs);
    }

    /// <summary>The optimum, and its certificate if one is asked for.</summary>
    public static (IndexedSolution Solution, IAppendix[] Appendices) Answer(
        Study study,
        IndexedSetup setup,
        Valuation data,
        IndexedRestrictions restrictions,
        Action? progress
    )
    {
        if (!study.Certify)
            return (setup.Engine.Solve(data, restrictions, progress), []);
        var (solution, certificate) = IndexedCertifier.Solve(setup.Engine, data, restrictions, progress);
        return (solution, [new CertificateView(setup.Shape.Objective.Name, setup.Shape.Maximize, solution.IsOptimal, certificate)]);
    }

    /// <summary>The sheet of a workbook that says what was solved.</summary>
    public static void Settings(Study study, IndexedSetup setup, Renderer page)
    {
        (string Name, IEnumerable<string> Values)[] given =
        [
            ("file", setup.Inputs),
            ("vary", study.Vary),
            ("set", study.Set),
            ("fix", study.Fix),
            ("grid", study.Grid),
            ("relax", study.Relax),
            ("when", study.When),
        ];
        var data = new Valuation(setup.Shape, setup.Data);
        var singles = setup.Shape.Declared(FamilyKind.Parameter).Where(own => own.Slots.Length == 0);
        page.Table(
            ["name", "value", "source", "meaning"],
            [
                ["model", setup.Shape.Name, setup.Source.File.Source.Path, setup.Shape.Description],
                .. given.SelectMany(own => own.Values, Cell[] (own, value) => [own.Name, value, "setting", ""]),
                .. singles.Select(
                    Cell[] (own) =>
                        [own.Name, Cell.Exact(data[own][0]), setup.Given.Contains(own.Name) ? "set" : "default", own.Description]
                ),
            ]
        );
    }

    public static (IndexedSolution Solution, IAppendix[] Appendices) Answer(Study study, IndexedSetup setup, Destination destination)
    {
        var (data, steps) = (setup.Load(), 0);
        var answer = setup.Engine.Located(() =>
            Answer(study, setup, data, setup.RestrictionsAt(data), () => destination.OnProgress?.Invoke(++steps, 0))
        );
        destination.OnProgress?.Invoke(0, 0);
        return answer.Solution.IsUnfit ? throw setup.Engine.Refusal(answer.Solution.Reason!) : answer;
    }

    public static bool Finish(IndexedSolution solution, Destination destination, bool isShown)
    {
        if (!solution.IsOptimal && !isShown)
            destination.Note($"There is no optimum: {solution.Reason}.");
        if (!double.IsNaN(solution.OpenBound))
            destination.Note(
                $"The search reached its limit, so this is only the best that it found. No plan is better than "
                    + $"{Digits.Exact(solution.OpenBound)}."
            );
        return solution.IsOptimal;
    }

    // The members are always shown.
    private static bool IsKey(IndexedSetup setup, ColumnChoice column) =>
        column.Name == "status" || setup.Shape.Find(column.Name, FamilyKind.Set) is not null;

    private static Family FamilyOf(IndexedSetup setup, ColumnChoice column)
    {
        List<Family> known =
        [
            .. new[] { FamilyKind.Decision, FamilyKind.Objective, FamilyKind.Output, FamilyKind.Parameter }.SelectMany(
                setup.Shape.Declared
            ),
        ];
        var names = known.ConvertAll(own => own.Name);
        return known.Find(own => own.Name == column.Name)
            ?? throw new ModelException(
                $"--columns: there is no column '{column.Written}'. "
                    + Language.Spelling.Suggest(column.Name, names, $"Choose from {string.Join(", ", names)}.")
            );
    }
}
