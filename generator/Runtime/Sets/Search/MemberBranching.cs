namespace ImperfectEpq.Runtime;

/// <summary>
/// Closes a duality gap. At the best prices, a choice that costs a member more than the gap can be in no better plan, which leaves few
/// members open. Their combinations are searched depth first, and bounded by the Lagrangian at each of a pool of prices.
/// </summary>
internal sealed class MemberBranching(ChoiceSearch search, DualPoint top)
{
    /// <summary>Sums of bounds, and solves of a whole plan times its members, that a search may take: some seconds of each.</summary>
    private const long MostSums = 1_500_000_000,
        MostSolved = 400_000;

    private const int MostCuts = 100,
        MostAlternatives = 200,
        MostOpen = 4000;

    /// <summary>
    /// The first pool has each price at these multiples, which crowd around the best price as those of most branches do. Zero gives the
    /// true cost, and the last rules out overruns.
    /// </summary>
    private static readonly double[] Multiples =
    [
        .. Enumerable.Range(1, 8).SelectMany(k => new[] { 1 - Math.Pow(3, -k), 1 + Math.Pow(3, -k) }),
        0,
        2,
        10,
        1e4,
    ];

    private readonly List<Cut> _cuts = [];
    private (int Member, MemberPlan[] Alternatives)[] _open = [];
    private int[] _chosen = [];
    private bool[] _isTwin = [];
    private bool _isComplete = true;
    private long _sums,
        _solved;

    // The least bound of a combination whose own optimum could not be shown.
    private double _unresolved = double.PositiveInfinity;

    private Decomposition Parts => search.Dual.Parts;
    private bool HasContinuous =>
        Enumerable.Range(0, Parts.Problem.DecisionCount).Any(i => Parts.Problem.IsFree(i) && !Parts.Problem.IsWhole(i));

    public Plan Run()
    {
        var all = Parts.Map([.. Enumerable.Range(0, top.Members.Length)], search.Dual.Shared, top.Weights, Alternatives);

        _open = [.. all.Numbered().Where(own => own.Item.Length > 1).OrderBy(own => own.Item[1].Cost - own.Item[0].Cost)];
        _isComplete &= _open.Length <= MostOpen;
        _open = [.. _open.Take(MostOpen)];

        // The members that take most of the limits go first. The bounds are tight once only small ones are left.
        var (here, dearer) = (CostsAt(top.Prices).Costs, CostsAt([.. top.Prices.Select(price => 1.01 * price)]).Costs);
        _open =
        [
            .. _open
                .Numbered()
                .OrderByDescending(own => here[own.Index].Zip(dearer[own.Index], (a, b) => Math.Abs(a - b)).Max())
                .Select(own => own.Item),
        ];
        _chosen = new int[_open.Length];
        AddCut(top.Prices);
        for (var limit = 0; limit < top.Prices.Length && _open.Length > 0; limit++)
        {
            foreach (var multiple in Multiples.Where(_ => top.Prices[limit] != 0))
                AddCut([.. top.Prices.Select((price, k) => k == limit ? price * multiple : price)]);
        }

        // Members with the same data are interchangeable, so only one order of their choices is tried.
        _isTwin = [.. _open.Select((_, k) => k > 0 && HaveSameData(_open[k - 1].Member, _open[k].Member))];
        _isComplete &= Search();
        var bound = _isComplete ? _unresolved : top.Bound;
        return bound >= search.Best.Cutoff ? search.Best
            : search.Best.HasCost ? search.Best with { OpenBound = bound }
            : Plan.Failed("no plan was found that meets the shared limits, and it could not be shown that there is none");
    }

    private bool HaveSameData(int a, int b) =>
        (Parts.Members[a], Parts.Members[b]) is var ((p, i), (q, j))
        && p == q
        && Parts.Problem.Instances[p] is var own
        && own.DataOf(i).SequenceEqual(own.DataOf(j))
        && own.RowsOf(i)
            .ToArray()
            .Zip(own.RowsOf(j).ToArray())
            .SkipLast(own.Pattern.SwitchCount)
            .All(rows => SignsOf(rows.First) == SignsOf(rows.Second))
        && own.VariablesOf(i)
            .ToArray()
            .Zip(own.VariablesOf(j).ToArray())
            .All(variables => RangeOf(variables.First) == RangeOf(variables.Second));

    private Signs SignsOf(int row) => row < 0 ? Signs.Any : Parts.Problem.RowSigns[row];

    private (double, double) RangeOf(int variable) => (Parts.Problem.Lower[variable], Parts.Problem.Upper[variable]);

    /// <summary>A member's choices within the gap, cheapest first: each regime's best, and whole values next to any of those.</summary>
    private MemberPlan[] Alternatives(MemberSolver solver, int member)
    {
        var limit = top.Members[member].Cost + (search.Best.Cost - top.Bound);
        var regimes = Parts.Problem.Instances[Parts.Members[member].Pattern].Pattern.Regimes.Length;
        var found = Enumerable.Range(0, regimes).Select(solver.BestIn).Where(plan => plan.Cost < limit).ToList();
        var seen = found.ConvertAll(plan => plan.Choice);
        for (var i = 0; i < found.Count && (found.Count < MostAlternatives || (_isComplete = false)); i++)
        {
            var neighbours =
                from whole in found[i].Choice.Wholes.Numbered()
                from step in (int[])[-1, 1]
                where !double.IsNaN(whole.Item)
                select found[i].Choice with
                {
                    Wholes = [.. found[i].Choice.Wholes.Select((own, k) => k == whole.Index ? own + step : own)],
                };
            foreach (var choice in neighbours.Where(own => !seen.Exists(own.IsSameAs)))
            {
                seen.Add(choice);
                if (solver.BestWith(choice) is var plan && plan.Cost < limit)
                    found.Add(plan);
            }
        }

        return
        [
            .. found
                .Where(plan => !plan.Choice.IsSameAs(top.Members[member].Choice))
                .OrderBy(plan => plan.Cost)
                .Prepend(top.Members[member]),
        ];
    }

    /// <summary>The Lagrangian when all make their first choices, and what each choice of each open member adds to that.</summary>
    private (double First, double[][] Costs) CostsAt(double[] prices)
    {
        var there = search.Dual.At(prices, member => top.Members[member].Choice);
        var alternatives = _open.ToDictionary(own => own.Member, own => own.Alternatives);
        var costs = Parts.Map(
            [.. _open.Select(own => own.Member)],
            search.Dual.Shared,
            there.Weights,
            (solver, member) => Array.ConvertAll(alternatives[member], own => solver.BestWith(own.Choice).Cost - there.Members[member].Cost)
        );
        return (there.Bound, costs);
    }

    private Cut AddCut(double[] prices)
    {
        var (first, costs) = CostsAt(prices);
        var cut = new Cut(costs, first);
        for (var depth = 0; depth < _open.Length; depth++)
            cut.Choose(depth, _chosen[depth]);
        if (double.IsFinite(cut.BoundAt(0)))
            _cuts.Add(cut);
        return cut;
    }

    /// <summary>Whether it got through all the combinations.</summary>
    private bool Search()
    {
        if (_open.Length == 0)
            return SolveLeaf();
        var pending = new Stack<(int Depth, int Alternative, double Bound)>();
        for (Branch(0, pending); pending.TryPop(out var next);)
        {
            if (next.Bound >= search.Best.Cutoff)
                continue;
            Interruption.Check();
            _chosen[next.Depth] = next.Alternative;
            if (BoundWith(next.Depth, next.Alternative) >= search.Best.Cutoff)
                continue;
            if (next.Depth + 1 < _open.Length)
                Branch(next.Depth + 1, pending);
            else if (!SolveLeaf())
                return false;
            if (_sums > MostSums)
                return false;
        }

        return true;
    }

    // The choice with the lowest bound ends on top.
    private void Branch(int depth, Stack<(int, int, double)> pending)
    {
        var first = _isTwin[depth] ? _chosen[depth - 1] : 0;
        var choices = Enumerable
            .Range(first, _open[depth].Alternatives.Length - first)
            .Select(own => (depth, own, Bound: BoundWith(depth, own)));
        foreach (var choice in choices.Where(own => own.Bound < search.Best.Cutoff).OrderByDescending(own => own.Bound))
            pending.Push(choice);
    }

    private double BoundWith(int depth, int alternative)
    {
        var bound = double.NegativeInfinity;
        foreach (var cut in _cuts)
            bound = Math.Max(bound, cut.Choose(depth, alternative));
        _sums += _cuts.Count + 20;
        return bound;
    }

    private bool SolveLeaf()
    {
        var members = (MemberPlan[])top.Members.Clone();
        foreach (var (k, (member, alternatives)) in _open.Numbered())
            members[member] = alternatives[_chosen[k]];
        var plan = search.Try(members);
        var bound = _cuts.Max(cut => (double?)cut.BoundAt(_open.Length)) ?? top.Bound;
        if (plan.Weights is { } weights && HasContinuous)
        {
            var prices = search.Dual.PricesOf(weights);
            var own =
                _cuts.Count < MostCuts
                    ? AddCut(prices).BoundAt(_open.Length)
                    : search.Dual.At(prices, member => members[member].Choice).Bound;
            bound = Math.Max(bound, own + (100 * Plan.Tolerance * Math.Abs(own)));
        }

        // A local optimum that its own prices do not confirm may not be the best with these choices.
        if (plan.Status == SolveStatus.Failed || (plan.HasCost && HasContinuous))
            _unresolved = Math.Min(_unresolved, bound);
        return (_solved += members.Length + 20) < MostSolved;
    }

    /// <summary>The Lagrangian at one set of prices, as the open members make their choices in turn.</summary>
    private sealed class Cut
    {
        private readonly double[][] _costs;
        private readonly double[] _bounds;

        /// <param name="costs">What each choice of each open member adds to its first.</param>
        /// <param name="first">The Lagrangian when all make their first choices.</param>
        public Cut(double[][] costs, double first)
        {
            _costs = Array.ConvertAll(costs, own => own.Min() is var least ? Array.ConvertAll(own, cost => cost - least) : own);
            _bounds = new double[costs.Length + 1];
            _bounds[0] = first + costs.Sum(own => own.Min());
        }

        public double BoundAt(int depth) => _bounds[depth];

        public double Choose(int depth, int alternative) => _bounds[depth + 1] = _bounds[depth] + _costs[depth][alternative];
    }
}
