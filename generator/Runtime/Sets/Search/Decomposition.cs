using System.Collections.Concurrent;

namespace ImperfectEpq.Runtime;

/// <summary>
/// A problem whose members meet only in single shared decisions and in sums over them. Once those decisions are held and each sum has
/// a weight, every member can be solved alone.
/// </summary>
internal sealed class Decomposition
{
    /// <summary>With fewer members, starting threads takes longer than solving.</summary>
    private const int FewestInParallel = 32;

    private readonly ConcurrentBag<MemberSolver>[] _solvers;

    private Decomposition(SparseProblem problem)
    {
        Problem = problem;
        Top = Array.FindIndex(problem.Instances, own => own.Pattern.Slots.Length == 0);
        Members = [.. problem.Instances.SelectMany((own, p) => Enumerable.Range(0, p == Top ? 0 : own.Count).Select(i => (p, i)))];
        _solvers = Array.ConvertAll(problem.Instances, _ => new ConcurrentBag<MemberSolver>());
        var top = problem.Instances[Top].Pattern;
        IsLinearInSums = !top.Rows.SelectMany(row => row.Hessian).Any(pair => IsSum(top, pair.First) && IsSum(top, pair.Second));
    }

    public SparseProblem Problem { get; }

    /// <summary>The number of the pattern that has no index, and so holds the objective and the shared limits.</summary>
    public int Top { get; }

    public (int Pattern, int Instance)[] Members { get; }

    /// <summary>Whether the objective and the shared limits are linear in the sums, so that the weights give a bound.</summary>
    public bool IsLinearInSums { get; }

    /// <summary>The decomposition of a problem, or null when it has none.</summary>
    public static Decomposition? Of(SparseProblem problem)
    {
        var patterns = problem.Valuation.Shape.Patterns;
        var indexed = patterns.SelectMany(own => own.Variables).Where(own => own.Subscripts.Length > 0).ToList();
        var fits =
            problem.Defined.All(family => family is { Kind: FamilyKind.Sum, Slots: [] })
            && indexed.DistinctBy(own => own.Family).Count() == indexed.Count
            && patterns.All(pattern => pattern.Variables.All(variable => Fits(pattern, variable)));
        return fits ? new(problem) : null;

        static bool Fits(Pattern pattern, Reference variable) =>
            variable.Subscripts.Length == 0
                ? variable.Family.Kind == FamilyKind.Decision || pattern.Slots.Length == 0
                : variable.Subscripts.Select(own => own.Slot?.Id ?? -1).Order().SequenceEqual(pattern.Slots.Select(own => own.Id).Order())
                    && variable
                        .Subscripts.Zip(variable.Family.Slots)
                        .All(own => own.First.Offset == 0 && own.First.Slot!.Set == own.Second.Set);
    }

    public static bool IsSum(Pattern pattern, int variable) => pattern.Variables[variable].Family.Kind == FamilyKind.Sum;

    /// <summary>Does something for each of some members, on all cores.</summary>
    public T[] Map<T>(IReadOnlyList<int> members, double[] point, double[] weights, Func<MemberSolver, int, T> solve)
    {
        var (results, token) = (new T[members.Count], Interruption.Token);
        var options = new ParallelOptions
        {
            CancellationToken = token,
            MaxDegreeOfParallelism = members.Count < FewestInParallel ? 1 : Environment.ProcessorCount,
        };
        Problem.Stepped?.Invoke();
        Parallel.For(0, members.Count, options, Solve);
        return results;

        void Solve(int k)
        {
            using var scope = Interruption.On(token);
            var (p, instance) = Members[members[k]];
            var solver = _solvers[p].TryTake(out var spare) ? spare : new(Problem, Problem.Instances[p]);
            results[k] = solve(solver.For(instance, point, weights), members[k]);
            _solvers[p].Add(solver);
        }
    }

    /// <summary>Writes a member's plan into a point and its regimes.</summary>
    public void Put(int member, MemberPlan plan, double[] point, int[][] regimes)
    {
        var (p, instance) = Members[member];
        var (variables, next) = (Problem.Instances[p].Pattern.Variables, 0);
        regimes[p][instance] = plan.Choice.Regime;
        for (var k = 0; k < variables.Length; k++)
        {
            if (variables[k].Subscripts.Length > 0 && plan.Decisions[next++] is var value && !double.IsNaN(value))
                point[Problem.Instances[p].VariablesOf(instance)[k]] = value;
        }
    }

    /// <summary>A member's plan as a point has it.</summary>
    public MemberPlan Get(int member, Plan plan)
    {
        var (p, instance) = Members[member];
        var own = Array.ConvertAll(MemberSolver.OwnOf(Problem.Instances[p].Pattern), k => Problem.Instances[p].VariablesOf(instance)[k]);
        var choice = new Choice(plan.Regimes[p][instance], Array.ConvertAll(own, i => Problem.IsWhole(i) ? plan.Point[i] : double.NaN));
        return new(plan.Status, double.NaN, choice, Array.ConvertAll(own, i => plan.Point[i]), null);
    }
}
