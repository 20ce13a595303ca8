using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Proves a function convex in some variables, along every segment that lies in a region.</summary>
internal sealed class Convexity(IReadOnlyList<Symbol> variables)
{
    private const int MaxSwitches = 3;
    private const long PartBudget = 300_000;

    private static readonly Sign[] HarmlessDivisors = [Sign.NonZero, Sign.NonNegative, Sign.NonPositive];

    private readonly HashSet<Symbol> _varying = [.. variables];

    /// <summary>The Hessian's principal minors, smallest first. None is negative just where the Hessian is semidefinite.</summary>
    public IEnumerable<(IReadOnlyList<Symbol> Variables, Expr Value)> Minors(Expr function)
    {
        var own = variables.Where(function.DependsOn).ToList();
        var slopes = own.ConvertAll(x => function.Derivative(x));
        var entries = new Dictionary<(int, int), Expr>();
        return Enumerable
            .Range(1, (1 << own.Count) - 1)
            .OrderBy(int.PopCount)
            .Select(set => Enumerable.Range(0, own.Count).Where(i => (set >> i & 1) == 1).ToList())
            .Select(set => ((IReadOnlyList<Symbol>)set.ConvertAll(i => own[i]), Determinant(set, set)));

        Expr Entry(int i, int j) =>
            i > j ? Entry(j, i)
            : entries.TryGetValue((i, j), out var known) ? known
            : entries[(i, j)] = slopes[i].Derivative(own[j]);

        Expr Determinant(List<int> rows, List<int> columns) =>
            rows.Count == 0
                ? 1
                : Sum.Of(
                    columns.Select(
                        (column, k) =>
                            (k % 2 == 0 ? 1 : -1)
                            * Entry(rows[0], column)
                            * Determinant(rows[1..], columns.FindAll(other => other != column))
                    )
                );
    }

    /// <summary>Where the Hessian may be taken inside the function's integrals, sums and roots.</summary>
    public Expr WhereRegular(Expr function, Facts facts) =>
        Junction.And(
            from x in variables
            where function.LoopDepth > 0
            from value in variables.Select(y => function.Derivative(y)).Prepend(function)
            let loops = LoopSlopes.Of(value, x, facts)
            select Loop.HidesKinks(value, x) ? Truth.False : Junction.And(loops.Domain, Junction.Not(loops.Gap))
        );

    /// <summary>The values whose signs choose the function's branches as the variables move.</summary>
    public IReadOnlyList<Expr> Switches(Expr function) =>
        [
            .. function
                .Nodes(node => Varies(node) && node is not Loop)
                .OfType<Comparison>()
                .Select(comparison => comparison.Value)
                .Distinct(),
        ];

    public bool IsProved(Prover prover, Region region, Expr function)
    {
        // A half-space cuts the region cleanly. For any other guard, the function has to be convex across what it leaves out.
        if (Definedness.AlwaysNeeded(function).OfType<Choice>().FirstOrDefault(own => own.IsGuard && Varies(own.Condition)) is { } guard)
        {
            var cuts = Junction.Conjuncts(guard.Condition).Where(own => !Varies(own) || IsHalfSpace(own));
            return IsProved(prover, region.With(cuts), function.Rewrite((node, open) => node == guard ? guard.Then : node.Map(open)));
        }

        // A condition that the region settles, or that is free of the variables, is the same all along a segment.
        function = function.Rewrite(
            (node, settle) =>
                node is Comparison comparison && Varies(node) && comparison.LoopDepth == 0 && IsSmooth(prover, region, comparison.Value)
                    ? Settled(prover, region, comparison)
                : node is Loop ? node
                : node.Map(settle)
        );
        if (Cases.OfChoice(region, function, Varies) is { } cases)
            return cases.All(part => IsProved(prover, part.Region, part.Resolve(function)));
        return !Varies(function) || ByParts(prover, region, function) || ByPieces(prover, region, function);
    }

    private static Expr Settled(Prover prover, Region region, Comparison comparison) =>
        Holds(prover, region, comparison) ? Truth.True
        : Holds(prover, region, Junction.Not(comparison)) ? Truth.False
        : comparison;

    private bool Varies(Expr value) => value.DependsOnAny(_varying);

    private bool IsHalfSpace(Expr condition) => condition is Comparison test && !test.Signs.HasFlag(Sign.NonZero) && IsAffine(test.Value);

    private bool IsAffine(Expr value) => Switches(value).Count == 0 && variables.All(x => !Varies(value.Derivative(x)));

    /// <summary>Sums, positive multiples and maxima of convex functions are convex.</summary>
    private bool ByParts(Prover prover, Region region, Expr function)
    {
        if (Switches(function).Count == 0)
            return false;
        bool IsConvex(Expr part) => Work.Try(PartBudget, () => IsProved(prover, region, part), false);
        if (function is Sum)
            return function.Operands.Where(term => Switches(term).Count > 0).ToList() is var kinked
                && kinked.Append(function - Sum.Of(kinked)).All(IsConvex);

        var scale = Product.Of(Product.FactorsOf(function).Where(factor => !Varies(factor)));
        if (function / scale is not Choice { Condition: Comparison { Signs: not (Sign.Zero or Sign.NonZero) } test } choice)
            return false;
        var gain = (choice.Then - choice.Else) / (test.Signs.HasFlag(Sign.Positive) ? test.Value : -test.Value);
        return gain is Number
            && prover.Proves(region, Comparison.Of(scale * gain, Sign.NonNegative))
            && IsConvex(scale * choice.Then)
            && IsConvex(scale * choice.Else);
    }

    /// <summary>
    /// Each smooth piece is convex on its closed part of the region, and neighbours meet with no jump and no fall in slope.
    /// </summary>
    private bool ByPieces(Prover prover, Region region, Expr function)
    {
        var switches = Switches(function);
        if (switches.Count > MaxSwitches || !switches.All(own => IsSmooth(prover, region, own)))
            return false;
        return Enumerable
            .Range(0, 1 << switches.Count)
            .All(sides =>
            {
                var piece = Piece(sides);
                var closed = region.With(
                    switches.Select((own, i) => Comparison.Of(own, IsAbove(sides, i) ? Sign.NonNegative : Sign.NonPositive))
                );
                return IsSmooth(prover, closed, piece)
                    && Minors(piece).All(minor => prover.Proves(closed, Comparison.Of(minor.Value, Sign.NonNegative)))
                    && switches
                        .Select((own, i) => (Tie: closed.With(Comparison.Of(own, Sign.Zero)), Switch: own, Index: i))
                        .All(edge =>
                            HasSlopes(prover, edge.Tie, piece)
                            && prover.Proves(edge.Tie, Comparison.Of(function, Sign.Zero, piece))
                            && (
                                !IsAbove(sides, edge.Index)
                                || prover.Proves(edge.Tie, Steepens(piece - Piece(sides ^ (1 << edge.Index)), edge.Switch))
                            )
                        );
            });

        static bool IsAbove(int sides, int i) => (sides >> i & 1) == 1;

        Expr Piece(int sides) =>
            switches
                .Select((own, i) => (own, i))
                .Aggregate(function, (result, at) => result.Given(at.own, IsAbove(sides, at.i) ? Sign.Positive : Sign.Negative));
    }

    /// <summary>A proof is silent where a value is missing, so a cusp or a pole on a tie has to be ruled out first.</summary>
    private bool HasSlopes(Prover prover, Region tie, Expr piece) =>
        variables
            .Select(x => piece.Derivative(x))
            .Prepend(piece)
            .All(value => Definedness.Suffice(value, Varies)?.Where(Varies).All(need => prover.Proves(tie, need)) == true);

    /// <summary>That the gradient of a change is a multiple, not negative, of that of the switch, which must have a direction.</summary>
    private Expr Steepens(Expr change, Expr @switch)
    {
        var parts = variables.Select(x => (Change: change.Derivative(x), Switch: @switch.Derivative(x))).ToList();
        return Junction.And([
            Comparison.Of(Sum.Of(parts.Select(part => part.Change * part.Switch)), Sign.NonNegative),
            IsAffine(@switch) ? Truth.True : Comparison.Of(Sum.Of(parts.Select(part => part.Switch.Pow(2))), Sign.Positive),
            .. parts.SelectMany((a, i) => parts.Take(i).Select(b => Comparison.Of(a.Change * b.Switch, Sign.Zero, b.Change * a.Switch))),
        ]);
    }

    /// <summary>Whether no segment crosses a pole, a cusp or a gap.</summary>
    private bool IsSmooth(Prover prover, Region region, Expr value) =>
        Switches(value).Count == 0
        && HasSmoothLoops(prover, region, value)
        && Definedness.Suffice(value, Varies) is { } needs
        && needs.Where(Varies).All(need => need is Comparison comparison && IsNeverCrossed(prover, region, comparison));

    private bool HasSmoothLoops(Prover prover, Region region, Expr value)
    {
        var ties = Junction.Or(variables.Select(x => LoopSlopes.Ties(value, x)));
        var smooth = Junction.And(WhereRegular(value, region.Facts), Junction.Not(ties));
        return smooth == Truth.True || (smooth.LoopDepth == 0 && Holds(prover, region, smooth));
    }

    // An affine radicand or logarithm cuts the region cleanly, and an affine divisor of one sign can only touch zero.
    private bool IsNeverCrossed(Prover prover, Region region, Comparison need) =>
        IsAffine(need.Value)
            ? need.Signs != Sign.NonZero || HarmlessDivisors.Any(signs => Holds(prover, region, Comparison.Of(need.Value, signs)))
            : prover.Proves(region, Comparison.Of(need.Value, need.Signs & Sign.NonZero));

    private static bool Holds(Prover prover, Region region, Expr condition) =>
        Work.Try(PartBudget, () => prover.Proves(region, condition), false);
}
