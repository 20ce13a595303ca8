namespace ImperfectEpq.Algebra;

/// <summary>Solves equations for unknowns: in closed form where one can be isolated, otherwise as roots, nested for a system.</summary>
internal static class Equations
{
    /// <summary>The smallest root of equation = 0 in the range. It is undefined where there is none.</summary>
    public static Expr Solve(Expr equation, Symbol x, Bounds range, Facts facts) => Solve(equation, x, range, Truth.True, facts);

    /// <summary>
    /// A value with its roots in special functions wherever they have such a form. It is for proofs, and not for doubles.
    /// </summary>
    public static Expr WithExactRoots(Expr value, Facts facts) =>
        value.Rewrite(
            (node, close) =>
                node is Loop { Kind: LoopKind.Root } root
                && facts.Without(root.Variable) is var outside
                && Solve(root.Body, root.Variable, new(root.From, false, root.To, false), Truth.True, outside, Inverses.Exact)
                    is { LoopDepth: 0 } closed
                    ? closed
                : node is Loop || node.LoopDepth == 0 ? node
                : node.Map(close)
        );

    /// <summary>The values of the unknowns at which every equation is zero.</summary>
    public static IReadOnlyDictionary<Symbol, Expr> Solve(
        IReadOnlyList<Expr> equations,
        IReadOnlyList<(Symbol Symbol, Bounds Range)> unknowns,
        Facts facts
    ) => Eliminate(equations, unknowns, Truth.True, facts);

    /// <param name="equations">What is left to solve.</param>
    /// <param name="unknowns">What is left to solve for.</param>
    /// <param name="admissible">That the unknowns already eliminated lie in their ranges.</param>
    /// <param name="facts">What is known.</param>
    private static Dictionary<Symbol, Expr> Eliminate(
        IReadOnlyList<Expr> equations,
        IReadOnlyList<(Symbol Symbol, Bounds Range)> unknowns,
        Expr admissible,
        Facts facts
    )
    {
        var pairs = (
            from equation in equations
            from unknown in unknowns
            where equation.DependsOn(unknown.Symbol)
            let single = unknowns.Count > 1 && Isolation.Candidates(equation, unknown.Symbol, facts) is { Count: 1 } roots ? roots[0] : null
            let alone = unknowns.Count(other => equation.DependsOn(other.Symbol)) == 1
            let safePivot = facts.SignOf(equation.Derivative(unknown.Symbol)).Within(Sign.NonZero)
            orderby single is null, safePivot descending, alone descending, unknown.Range.IsAll == (single is null)
            select (Equation: equation, Unknown: unknown, Single: single)
        ).ToList();
        if (pairs.Count == 0)
            throw new CalculusException(CalculusFault.Unsolvable, "the equations do not determine every unknown");

        var (chosen, (x, range), isolated) = pairs[0];
        if (unknowns.Count == 1)
            return new() { [x] = Solve(chosen, x, range, admissible, facts) };

        var value = isolated ?? Solve(chosen, x, range, facts);
        var others = unknowns.Where(unknown => unknown.Symbol != x);
        var solution = Eliminate(
            [.. equations.Where(equation => equation != chosen).Select(equation => equation.Substitute(x, value))],
            [.. others.Select(unknown => (unknown.Symbol, unknown.Range.Map(end => end.Substitute(x, value))))],
            Junction.And(admissible, isolated is null ? Truth.True : range.Contains(x)).Substitute(x, value),
            facts
        );
        solution[x] = value.Substitute(solution);
        return solution;
    }

    private static Expr Solve(Expr equation, Symbol x, Bounds range, Expr admissible, Facts facts, Inverses inverses = Inverses.Elementary)
    {
        var inRange = range.Lower.DependsOn(x) || range.Upper.DependsOn(x) ? facts : facts.With(range.Contains(x));
        if (equation is Choice { IsGuard: true } guard)
            return Solve(guard.Then, x, range, Junction.And(admissible, guard.Condition), facts, inverses);
        if (Isolation.Roots(equation, x, inRange, inverses) is var (isSolvable, candidates))
        {
            // Multiplying out can cancel a root or a logarithm, whose argument must still be in its domain.
            var (domain, terms) = (new Domain(inRange), Terms.Of(equation, x).All.ToList());
            var lost = domain.Beyond(domain.Of(equation), terms.SelectMany(term => new[] { term.Basis, term.Coefficient }));
            var allowed = Junction.And(range.Contains(x), admissible, lost);

            // What all the candidates need does not help to choose among them.
            var needs = candidates.Select(root => Needs(root).ToList()).ToList();
            var exists = needs.Select(own => Junction.And(own.Where(need => !needs.All(other => other.Contains(need)))));
            var permitted = candidates.Zip(exists, (root, own) => (root, facts.Decide(Junction.And(own, allowed.Substitute(x, root)))));

            // Where the equation is free of x, every point is a root or none is. With no first point, the root takes its limit there.
            var isRoot = Junction.And(allowed, Comparison.Of(equation, Sign.Zero));
            return facts.Branch(
                range.LowerOpen || range.Lower.IsInfinite ? Truth.False : Junction.Not(isSolvable),
                there => Choice.Guard(there.Decide(isRoot.Substitute(x, range.Lower)), range.Lower),
                _ => Smallest([.. permitted], facts)
            );
        }

        // A closed form with cases would make kinks for an integral around it, and edges for the solver, which a search does not.
        if (
            inverses == Inverses.Elementary
            && equation.Nodes(node => node.DependsOn(x)).Any(node => node is Call)
            && Solve(equation, x, range, admissible, facts, Inverses.Special) is var special
            && special.LoopDepth <= equation.LoopDepth
            && special.Nodes().OfType<Choice>().All(equation.Nodes().Contains)
        )
            return special;

        // A root at an open end is no answer, and the search would stop there: divide it out.
        if (range is { LowerOpen: true, Lower.IsInfinite: false } && new ZeroTest(facts).IsZero(equation.Substitute(x, range.Lower)))
            equation /= x - range.Lower;

        var body = Choice.Guard(facts.Decide(admissible), IntegratingFactor.Remove(equation, x, range.Lower));
        var found = Loop.Of(LoopKind.Root, body, x, range.Lower, range.Upper);
        var open = Junction.And(
            range.LowerOpen ? Comparison.Of(found, Sign.Positive, range.Lower) : Truth.True,
            range.UpperOpen ? Comparison.Of(found, Sign.Negative, range.Upper) : Truth.True
        );
        return Choice.Guard(open, found);
    }

    /// <summary>Conditions for a candidate to have a value.</summary>
    private static IEnumerable<Expr> Needs(Expr root) =>
        root.Nodes(node => node is not (Loop or Choice { IsGuard: false }))
            .Select(node =>
                node switch
                {
                    Choice guard => guard.Condition,
                    Call call => call.Rules.InRange(call.Site),
                    Power { Exponent: Number { Value.IsInteger: false } } power => Comparison.Of(power.Base, Sign.NonNegative),
                    Power { Exponent: Number { Value.Sign: < 0 } } power => Comparison.Of(power.Base, Sign.NonZero),
                    _ => Truth.True,
                }
            );

    private static Expr Smallest(IReadOnlyList<(Expr Root, Expr Allowed)> candidates, Facts facts)
    {
        var result = (Expr)Constant.Undefined;
        var possible = candidates.Where(candidate => !candidate.Root.IsUndefined && candidate.Allowed != Truth.False).ToList();
        for (var i = possible.Count - 1; i >= 0; i--)
        {
            var (root, allowed) = possible[i];
            var beaten = possible.Skip(i + 1).Select(other => Junction.And(other.Allowed, Comparison.Of(other.Root, Sign.Negative, root)));
            result = Choice.Of(facts.Decide(Junction.And(allowed, Junction.Not(Junction.Or(beaten)))), root, result);
        }

        return result;
    }
}
