using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>An indexed model written out for a few members, so that what serves single models serves it. It is for one thread.</summary>
internal sealed class UnrolledModel
{
    /// <summary>The most values that any one family may have. Each becomes a formula of its own.</summary>
    public const int MostValues = 2000;

    private readonly Valuation _data;

    private UnrolledModel(Valuation data, Model model) =>
        (_data, Solver) = (data, new(new(model)) { IntervalWork = IntervalSearch.WorkForEach(1) });

    public ModelSolver Solver { get; }
    private Model Model => Solver.Compiled.Model;

    public static long DecisionCount(Valuation data) => data.Shape.Declared(FamilyKind.Decision).Sum(own => (long)data.Extent.CountOf(own));

    public static bool IsSmall(Valuation data, int decisions = Limits.Decisions) =>
        DecisionCount(data) <= decisions
        && data.Shape.Families.All(own => (long)data.Extent.CountOf(own) * data.Extent.CountOf(own.Inner, own.Place) <= MostValues);

    /// <exception cref="DiagnosticException">It has an error that shows only for these members, or passes a limit.</exception>
    public static UnrolledModel Of(Declarations source, Valuation data)
    {
        var errors = new DiagnosticBag();
        try
        {
            using var budget = Work.Limit(Limits.ModelWork);
            var declarations = new Unrolling(source, new KnownMembers(data), fixesData: true, errors).AddModel().ToModel();
            return !errors.HasErrors && ModelBinder.Bind(declarations, errors) is { } model
                ? new(data, model)
                : throw new DiagnosticException(errors.InOrder()[0]);
        }
        catch (NoPatternException obstacle)
        {
            throw new DiagnosticException(SetErrors.Unsupported.At(obstacle.Location, obstacle.Message, "State it another way."));
        }
    }

    public SolveOptions Options(IndexedRestrictions restrictions)
    {
        var held = new Dictionary<string, double>();
        foreach (var given in restrictions.Fixed)
        {
            foreach (var (i, name) in NamesOf(given.Family, given.Members).Index())
                held[name] = given.Values[given.Values.Length == 1 ? 0 : i];
        }

        var relaxed = restrictions.Relaxed.SelectMany(own => NamesOf(_data.Shape.Find(own.Name, FamilyKind.Constraint)!, own.Members));
        var grids = restrictions.Grids.ToDictionary(
            grid => NamesOf(grid.Family, grid.Members).First(),
            IReadOnlyList<double> (grid) => grid.Values
        );
        return Solver.Options(
            new()
            {
                Fixed = held,
                Relaxed = [.. relaxed],
                Grids = grids,
            }
        );
    }

    public IndexedSolution Solve(IndexedRestrictions restrictions) => ToIndexed(Solver.Solve(Solver.Defaults(), Options(restrictions)));

    public IndexedSolution ToIndexed(Solution solution)
    {
        if (solution.Report.StoppedAtLimit)
            return new(SolveStatus.Failed, _data) { Reason = "the search of whole values reached its limit" };
        if (!solution.IsOptimal)
            return new(solution.Status, _data) { Reason = solution.Reason };
        var values = Model
            .Decisions.Select(own => own.Name)
            .Zip(solution.Decisions)
            .Concat(Model.Outputs.Select(own => own.Name).Zip(solution.Outputs))
            .Append((Model.Objective.Name, solution.Objective))
            .ToDictionary();
        var binding =
            from limit in solution.Report.Active
            where limit.Kind == LimitKind.Constraint
            let row = Model.Constraints[limit.Index]
            let name = MemberName.Parse(row.Name)
            let family = _data.Shape.Find(name.Family, FamilyKind.Constraint)
            where family is not null
            select new BindingLimit(
                family,
                _data.Extent.Select(family, name.Members(family.Slots.Length)).Start,
                row.Signs == Sign.Zero ? limit.Multiplier : -limit.Multiplier
            );
        return new(
            SolveStatus.Optimal,
            _data.At(family => [.. NamesOf(family, []).Select(name => values.GetValueOrDefault(name, double.NaN))])
        )
        {
            Binding = [.. binding],
        };
    }

    /// <summary>The objective and the constraints at a point. Each constraint is the one of its name that is nearest to breaking.</summary>
    public (IReadOnlyList<LazyJet> Rows, bool IsFeasible) Evaluate(IEnumerable<string> constraints, double[] point)
    {
        var (problem, n) = (Solver.Problem(Solver.Defaults()), point.Length);
        var (sides, jets) = (new double[problem.Shape.SideCount], new double[problem.Shape.RowCount * problem.Shape.RowLength]);
        if (Regimes.Find(problem, point, sides, jets) < 0)
            Array.Fill(jets, double.NaN);
        else
            problem.Differentiate(point, sides, jets);
        var rows = jets.Chunk(problem.Shape.RowLength).Select(jet => LazyJet.Of(jet, n)).ToList();
        var byName = Model.Constraints.Zip(rows.Skip(1)).ToLookup(own => own.First.Name, own => own.Second);
        var named = constraints.Select(name => byName[name].MinBy(own => own.Value) ?? new(1, () => new double[n], _ => new double[n]));
        var isWhole = Model.Decisions.Zip(point).All(own => !own.First.IsInteger || double.IsInteger(own.Second));
        return (
            [rows[0], .. named],
            isWhole && double.IsFinite(jets[0]) && Solver.Compiled.Feasible.Evaluate([.. Solver.Defaults(), .. point])[0] == 1
        );
    }

    private IEnumerable<string> NamesOf(Family family, string[] members) =>
        _data.Extent.Select(family, members) is var (start, count)
            ? Enumerable.Range(start, count).Select(index => _data.Extent.NameOf(family, index))
            : [];
}
