namespace ImperfectEpq.Algebra;

/// <summary>
/// Some random variables. Each has its law given its parents, which are those that its arguments use, and is otherwise independent of
/// the rest. The facts say nothing of them.
/// </summary>
internal sealed class JointLaw(IReadOnlyList<(Symbol Symbol, Distribution Law)> variables, Facts facts)
{
    private readonly HashSet<Symbol> _symbols = [.. variables.Select(own => own.Symbol)];

    public Facts Facts => facts;
    public IEnumerable<Symbol> Symbols => variables.Select(own => own.Symbol);

    public Distribution this[Symbol x] => variables.First(own => own.Symbol == x).Law;

    /// <summary>The variables among some symbols and those that their laws depend on, children before their parents.</summary>
    public List<Symbol> WithAncestors(IEnumerable<Symbol> symbols)
    {
        List<Symbol> parentsFirst = [];
        foreach (var x in Symbols.Intersect(symbols).Reverse())
            Visit(x);
        return [.. Enumerable.Reverse(parentsFirst)];

        void Visit(Symbol x)
        {
            if (parentsFirst.Contains(x))
                return;
            foreach (var parent in Symbols.Intersect(this[x].Symbols))
                Visit(parent);
            parentsFirst.Add(x);
        }
    }

    /// <summary>What a variable's law needs, as far as that can be said without speaking of its parents.</summary>
    public IEnumerable<Requirement> RequirementsOf(Symbol x) =>
        this[x].Requirements.Select(own => own.Map(condition => Junction.And(ForAllParents(condition, x).Where(part => !IsRandom(part)))));

    /// <summary>The mean of a value, and what it needs for a value besides that the laws are valid.</summary>
    public Provided<Expr> Expectation(Expr value)
    {
        var (exists, mean) = Iterated(value);

        // Taking one variable after another gives the mean only if the value's size has one too, as Fubini's theorem asks.
        return new SharedPoles(this).SizeOf(value) is { } size && Iterated(size) is var (sizeExists, meanSize)
            ? new(Junction.And(exists, sizeExists, new Domain(facts).Of(meanSize)), mean)
            : new(exists, mean);
    }

    private Provided<Expr> Iterated(Expr value)
    {
        // Averaging first where that takes only moments leaves the hard variables less to do. A count comes last, so that no floor lands
        // inside an integral, unless the integral would leave it nothing known of its terms.
        try
        {
            return InOrder(value, countsFirst: false);
        }
        catch (CalculusException refusal) when (refusal.Fault == CalculusFault.UnboundedTail && variables.Count > 1)
        {
            return InOrder(value, countsFirst: true);
        }
    }

    /// <summary>The facts, and that a variable's ancestors lie where their laws put them.</summary>
    public Facts Around(Symbol x) => WithAncestors(this[x].Symbols).Aggregate(facts, (known, parent) => Within(parent, known));

    /// <summary>Some facts, and that a variable lies where its law puts it. A continuous one is never at an end.</summary>
    public Facts Within(Symbol x, Facts known)
    {
        var law = this[x];
        var inside = known.With(law.IsValid, (law.Support with { LowerOpen = law.IsContinuous, UpperOpen = law.IsContinuous }).Contains(x));
        return law.IsWhole ? inside.WithWhole(x) : inside;
    }

    private bool IsRandom(Expr value) => value.DependsOnAny(_symbols);

    private IEnumerable<Expr> ForAllParents(Expr condition, Symbol x) =>
        Junction.Conjuncts(condition).SelectMany(part => IsRandom(part) ? Junction.Conjuncts(AtEnds(Around(x).Decide(part))) : [part]);

    private Expr AtEnds(Expr condition) =>
        WithAncestors(condition.Symbols)
            .Where(parent => this[parent].IsContinuous)
            .Aggregate(condition, (rest, y) => Integration.Throughout(rest, y, this[y].Support.Lower, this[y].Support.Upper) ?? rest);

    private Provided<Expr> InOrder(Expr value, bool countsFirst)
    {
        var left = WithAncestors(value.Symbols) is var used
            ? Symbols.Intersect(used).OrderBy(x => Terms.Polynomial(value, x) is null).ThenBy(x => this[x].IsWhole != countsFirst).ToList()
            : [];
        List<Expr> exists = [];
        while (left.Find(x => !left.Exists(child => this[child].Symbols.Contains(x))) is { } next)
        {
            left.Remove(next);
            var average = Settled(this[next].Expectation(value, next, Around(next)), next);
            exists.AddRange(left.Where(value.DependsOn).SelectMany(y => Cancelled(value, average, next, y)));

            // What could not be said of all the parents' values is checked on each.
            var valid = this[next].Requirements.SelectMany(own => ForAllParents(own.InDoubles, next)).Where(IsRandom);
            value = Choice.Guard(Junction.And(valid), average);
        }

        return new(Junction.And(exists), value);
    }

    // A guard that holds wherever a law is valid would be a kink to its parents' integrals.
    private Expr Settled(Expr average, Symbol x)
    {
        if (!this[x].Symbols.Any(_symbols.Contains))
            return average;
        var valid = Around(x).With(this[x].IsValid);
        return average.Rewrite(
            (node, settle) =>
                !node.IsPartial || node is Loop ? node
                : node is Choice { IsGuard: true } guard && valid.Decide(guard.Condition) == Truth.True ? settle(guard.Then)
                : node.Map(settle)
        );
    }

    // A mean of zero over x may cancel a function of other variables, which must still have a mean of its own.
    private IEnumerable<Expr> Cancelled(Expr value, Expr average, Symbol x, Symbol y) =>
        from basis in Bases(value, y).Except(Bases(average, y))
        where
            !basis.DependsOn(x) && (Symbols.Count(basis.DependsOn) == 1 || !basis.Symbols.All(average.DependsOn) || average.LoopDepth == 0)
        select new Domain(facts).Of(Expectation(basis).Result);

    private static IEnumerable<Expr> Bases(Expr value, Symbol y) => Terms.Of(value, y).All.Select(term => term.Basis);
}
