using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Bounds an indexed model's objective by weak duality. With the optimum's multipliers the Lagrangian is a sum over the instances of the
/// patterns, and no feasible point beats the sum of their least values. Intervals prove each of those. A variable that several instances
/// share is copied into each, at the price of its slope there. The bound meets the optimum where there is no duality gap.
/// </summary>
internal sealed class DualCertifier(IndexedEngine engine, IndexedSolution optimum, LocalSolver solver, Plan plan)
{
    /// <summary>Each instance takes some milliseconds.</summary>
    private const int MostInstances = 50_000;

    private const long WorkForEach = Certifier.DefaultWork / 20;

    /// <summary>
    /// A shared or linear decision with no end is covered up to this many times its size, as its slopes cancel only to rounding.
    /// </summary>
    private const double Reach = 1e3;

    /// <summary>The share of the terms' sizes that is taken off the bound, for the rounding in adding them up.</summary>
    private const double Rounding = 1e-14;

    private readonly SparseProblem _problem = solver.Problem;
    private readonly bool _areApart = Decomposition.Of(solver.Problem) is not null;
    private readonly double[] _weights = plan.Weights ?? [solver.Problem.Sense, .. new double[solver.Problem.RowCount - 1]];
    private readonly int[] _uses = new int[solver.Problem.VariableCount];

    public Certificate Run()
    {
        var all = _problem.Instances.SelectMany((own, p) => Enumerable.Range(0, own.Count).Select(i => (Pattern: p, Instance: i))).ToList();
        if (all.Count > MostInstances)
            return new(false, double.NaN, double.NaN, []) { Reason = $"it has more than {MostInstances:N0} members to bound one by one" };
        Prepare(all);
        var models = engine.Model.Patterns.Select((own, p) => Lagrangian(own.Compiled.Model, p)).ToList();
        var (lower, upper, slopes) = (
            (double[])_problem.Lower.Clone(),
            (double[])_problem.Upper.Clone(),
            new double[_problem.VariableCount]
        );
        var (sum, size, boxes, failure) = (default(CompensatedSum), 0.0, 0, (string?)null);
        foreach (
            var ((p, i), (certificate, prices)) in all.Zip(ParallelMap.Run(all, all.Count, () => NewWorker(models), Interruption.Token))
        )
        {
            var variables = _problem.Instances[p].VariablesOf(i);
            failure ??= double.IsNaN(certificate.Bound)
                ? $"no bound was found for "
                    + $"{(variables.Length > 0 && variables[0] >= 0 ? "the terms in " + _problem.NameOf(variables[0]) : "a term")}"
                : null;
            Add(certificate.Bound);
            boxes += certificate.BoxCount;
            foreach (var (k, range) in certificate.Box.Index().Where(own => _problem.Instances[p].VariablesOf(i)[own.Index] >= 0))
            {
                var (variable, isHeld) = (variables[k], IsHeld(p, k, variables[k]));
                slopes[variable] += prices[k];
                (lower[variable], upper[variable]) = (
                    range.IsCutBelow && !isHeld ? Math.Max(lower[variable], range.Lower) : lower[variable],
                    range.IsCutAbove && !isHeld ? Math.Min(upper[variable], range.Upper) : upper[variable]
                );
            }
        }

        for (var i = 0; i < slopes.Length; i++)
        {
            var (here, weight) = (plan.Point[i], i < _problem.DecisionCount ? 0 : _weights[_problem.DefiningRow(i)]);
            Add(-weight * here);
            if (slopes[i] - weight is var slope && (slope == 0 || solver.Rows.Depths[i] > 0))
                continue;
            var far = Reach * Math.Max(solver.At.Scales[i], 1e-3);
            var end =
                slope > 0
                    ? lower[i] = double.IsFinite(lower[i]) ? lower[i] : here - far
                    : upper[i] = double.IsFinite(upper[i]) ? upper[i] : here + far;
            Add(slope * (end - here));
        }

        return Conclude(Math.Min(sum.Value - (Rounding * size), plan.Cost), lower, upper, failure) with
        {
            BoxCount = boxes,
        };

        void Add(double term)
        {
            sum.Add(term);
            size += Math.Abs(term);
        }
    }

    // Any multipliers of the right signs give a bound. Switches get none, and nor do the limits that a member keeps for itself.
    private void Prepare(List<(int Pattern, int Instance)> all)
    {
        foreach (var (p, i) in all)
        {
            foreach (
                var (k, row) in _problem
                    .Instances[p]
                    .RowsOf(i)
                    .ToArray()
                    .Index()
                    .Where(own => own.Item >= _problem.DefiningRow(_problem.VariableCount))
            )
            {
                var isPriced =
                    k < _problem.Instances[p].Pattern.Rows.Count - _problem.Instances[p].Pattern.SwitchCount
                    && !Keeps(p, k)
                    && _problem.RowSigns[row] != Signs.Any;
                _weights[row] = isPriced && Pattern.SideOf(_problem.RowSigns[row]) * _weights[row] <= 0 ? _weights[row] : 0;
            }

            foreach (var variable in _problem.Instances[p].VariablesOf(i).ToArray().Where(own => own >= 0))
                _uses[variable]++;
        }

        solver.Rows.WeighSums(_weights);
    }

    private bool Keeps(int p, int row) =>
        _areApart
        && _problem.Instances[p].Pattern is { Slots.Length: > 0 } own
        && own.Rows[row].Target?.Kind != FamilyKind.Sum
        && own.Variables.All(variable => variable.Subscripts.Length > 0);

    /// <summary>Whether a variable stays at the optimum in an instance, because it is not free or the instance is linear in it.</summary>
    private bool IsHeld(int p, int k, int variable) =>
        variable < 0
        || !_problem.IsFree(variable)
        || (
            _problem.Instances[p].Pattern is { SwitchCount: 0 } own
            && !_problem.Traits[variable].HasFlag(DecisionTraits.Discrete)
            && own.Rows.Index()
                .All(row =>
                    !row.Item.Hessian.Any(pair => pair.First == k || pair.Second == k)
                    && !(Keeps(p, row.Index) && row.Item.Gradient.Contains(k))
                )
        );

    /// <summary>
    /// An instance's share of the Lagrangian as a model. Its parameters are the data, the weights, then four for each variable.
    /// </summary>
    private CompiledModel Lagrangian(Model pattern, int p)
    {
        var weights = pattern.Constraints.Select((_, k) => Symbol.Of($"weight#{k}")).ToList();
        var own = pattern
            .Decisions.Select(decision =>
                Array.ConvertAll(["price", "centre", "lower", "upper"], role => Symbol.Of($"{role}#{decision.Name}"))
            )
            .ToList();
        var rows = pattern
            .Constraints.Select(
                (row, k) => (Value: row.Value, Weight: weights[k], IsKept: Keeps(p, k), _problem.Instances[p].Pattern.Rows[k].Signs)
            )
            .ToList();
        var value =
            Sum.Of(rows.Where(row => !row.IsKept).Select(row => row.Weight * row.Value))
            - Sum.Of(pattern.Decisions.Zip(own, (decision, x) => x[0] * (decision.Symbol - x[1])));
        return new(
            pattern with
            {
                Objective = new("cost", false, value, null),
                Parameters =
                [
                    .. pattern.Parameters,
                    .. weights.Concat(own.SelectMany(x => x)).Select(symbol => new Parameter(symbol, 0, null)),
                ],
                Decisions =
                [
                    .. pattern.Decisions.Zip(
                        own,
                        (decision, x) =>
                            decision with
                            {
                                Range =
                                    decision.Range.Lower.Symbols.Count + decision.Range.Upper.Symbols.Count == 0
                                        ? decision.Range
                                        : Ranged(decision, x[2], x[3]),
                            }
                    ),
                ],
                Constraints =
                [
                    .. rows.Where(row => row.IsKept).Select((row, k) => new Constraint($"{k}", row.Value, (Sign)row.Signs, null)),
                ],
                Assumptions = [],
                Outputs = [],
            }
        );

        static Bounds Ranged(Decision decision, Expr lower, Expr upper) =>
            new(
                decision.Range.Lower.IsInfinite ? decision.Range.Lower : lower,
                decision.Range.LowerOpen && !decision.IsInteger,
                decision.Range.Upper.IsInfinite ? decision.Range.Upper : upper,
                decision.Range.UpperOpen && !decision.IsInteger
            );
    }

    private Func<(int Pattern, int Instance), (Certificate, double[] Prices)> NewWorker(List<CompiledModel> models)
    {
        var certifiers = models.ConvertAll(model => new Certifier(new(model), WorkForEach) { IsReviewed = false });
        var kernels = _problem.Instances.Select(own => engine.Shape.NewKernel(own.Pattern.Jets)).ToList();
        return job =>
        {
            var (instances, i) = (_problem.Instances[job.Pattern], job.Instance);
            var (pattern, variables, rows) = (
                instances.Pattern,
                instances.VariablesOf(i).ToArray(),
                instances.RowsOf(i)[..^instances.Pattern.SwitchCount].ToArray()
            );
            var (inputs, jets, slopes, at) = (
                new double[pattern.InputCount],
                new double[pattern.Rows.Sum(row => row.JetLength)],
                new double[variables.Length],
                0
            );
            instances.Gather(i, plan.Point, plan.Regimes[job.Pattern][i], inputs);
            kernels[job.Pattern](inputs, jets);
            var weights = Array.ConvertAll(rows, row => row < 0 ? 0 : _weights[row]);
            foreach (var (row, weight) in pattern.Rows.Zip(weights))
            {
                foreach (var (place, k) in row.Gradient.Index())
                    slopes[k] += weight == 0 ? 0 : weight * jets[at + 1 + place];
                at += row.JetLength;
            }

            double[] held =
            [
                .. variables.Select((variable, k) => IsHeld(job.Pattern, k, variable) ? inputs[pattern.Data.Length + k] : double.NaN),
            ];
            double[] prices =
            [
                .. variables.Select(
                    (variable, k) =>
                        variable >= 0
                        && _problem.IsFree(variable)
                        && (_uses[variable] > 1 || variable >= _problem.DecisionCount || !double.IsNaN(held[k]))
                            ? slopes[k]
                            : 0
                ),
            ];
            var own = variables.SelectMany(
                (variable, k) =>
                    variable < 0
                        ? [0, 0, 0, 2]
                        : new[] { prices[k], plan.Point[variable], Finite(_problem.Lower[variable]), Finite(_problem.Upper[variable]) }
            );
            var relaxed = rows.Where((_, k) => Keeps(job.Pattern, k))
                .Index()
                .Where(row => row.Item < 0 || _problem.RowSigns[row.Item] == Signs.Any)
                .Select(row => row.Index);
            var options = new SolveOptions { Held = held, Relaxed = [.. relaxed] };
            return (certifiers[job.Pattern].Solve([.. instances.DataOf(i), .. weights, .. own], options).Certificate, prices);
        };

        static double Finite(double end) => double.IsFinite(end) ? end : 0;
    }

    private Certificate Conclude(double bound, double[] lower, double[] upper, string? failure)
    {
        var gap = bound == plan.Cost ? 0 : (plan.Cost - bound) / Math.Abs(plan.Cost);
        CoveredRange[] box =
        [
            .. engine
                .Shape.Declared(FamilyKind.Decision)
                .SelectMany(_problem.VariablesOf)
                .Select(i => new CoveredRange(
                    _problem.NameOf(i),
                    lower[i],
                    upper[i],
                    lower[i] > _problem.Lower[i],
                    upper[i] < _problem.Upper[i]
                )),
        ];
        var cut = _problem
            .Decisions.Concat(_problem.Defined)
            .Where(family => _problem.VariablesOf(family).Any(i => lower[i] > _problem.Lower[i] || upper[i] < _problem.Upper[i]));
        var reason =
            failure
            ?? (gap <= Incumbent.Tolerance ? null : "the dual bound leaves a gap, as whole decisions, price breaks and concave costs can");
        return new(reason is null, _problem.Sense * bound, double.IsFinite(gap) ? gap : double.NaN, box)
        {
            Reason = reason,
            Notes =
            [
                .. cut.Select(family =>
                    family.Kind == FamilyKind.Decision && !family.IsImplied
                        ? $"{family} is covered only as far as the box says"
                        : $"{family} is covered only within a wide range around its value"
                ),
                .. optimum
                    .Values.Shape.Patterns.SelectMany(own => own.Data)
                    .Any(own => own.Family.Kind is not (FamilyKind.Parameter or FamilyKind.Set))
                    ? ["sums of parameters are taken to be exactly their doubles"]
                    : (string[])[],
            ],
        };
    }
}
