namespace ImperfectEpq.Algebra;

/// <summary>
/// The preconditions of differentiating inside integrals, sums and roots. An integrand must not jump or bend at a point that moves,
/// and must converge evenly. A root must not be about to leave its range.
/// </summary>
internal sealed partial class LoopSlopes(Symbol x, Facts facts)
{
    private readonly List<Expr> _needs = [];
    private readonly List<Expr> _gaps = [];

    /// <summary>The value with the domain and the gap of its slope in x, as far as its loops decide them.</summary>
    public static Derived Of(Expr value, Symbol x, Facts facts)
    {
        var find = Rewriter.Memoize<Derived>(
            (node, inner) =>
                node switch
                {
                    _ when node.LoopDepth == 0 || !node.DependsOn(x) => Derived.Of(node),
                    Loop loop => new LoopSlopes(x, facts).Of(loop),
                    Choice choice when (inner(choice.Then), inner(choice.Else)) is var (then, otherwise) => new(
                        node,
                        Domain.OfBranches(choice.Condition, then.Domain, choice.IsGuard ? then.Domain : otherwise.Domain),
                        Choice.Of(choice.Condition, then.Gap, otherwise.Gap)
                    ),
                    _ => new(
                        node,
                        Junction.And(node.Operands.Select(own => inner(own).Domain)),
                        Junction.Or(node.Operands.Select(own => inner(own).Gap))
                    ),
                }
        );
        return find(value);
    }

    /// <summary>Where a step is on its edge, a term of a sum or a root's equation is on a tie, or a sum is about to gain a term.</summary>
    public static Expr Ties(Expr value, Symbol x) => Junction.Or(Edges(value, x), TiesInLoops(value, x));

    private static Expr Edges(Expr value, Symbol x) =>
        Junction.Or(
            from step in value.Nodes(node => node is not Loop && node.DependsOn(x)).OfType<Call>()
            where step.IsStep && !step.Argument.Derivative(x).IsZero
            select Comparison.Of(step.Argument, Sign.Zero, step)
        );

    private static Expr TiesInLoops(Expr value, Symbol x) =>
        Junction.Or(
            Loop.Outermost(value, x)
                .Select(loop =>
                {
                    var ties = loop
                        .Body.Nodes(node => node is not Loop)
                        .OfType<Choice>()
                        .Where(choice => !choice.IsGuard && choice.Condition.DependsOn(loop.Variable))
                        .SelectMany(choice => choice.Condition.Nodes(node => node.IsCondition).OfType<Comparison>())
                        .Where(test => loop.IsSearch || test.DependsOn(x) || (loop.IsCounted && loop.From.DependsOn(x)))
                        .Select(test => Comparison.Of(test.Value, Sign.Zero));
                    var moves = loop.IsSearch || (loop.IsCounted && loop.From.DependsOn(x));
                    var inside = Junction.Or([.. ties, Ties(loop.Body, x), moves ? Edges(loop.Body, loop.Variable) : Truth.False]);
                    Expr Count(Expr term) => Loop.Of(LoopKind.Sum, term, loop.Variable, loop.From, loop.To);
                    var grows =
                        loop.IsCounted && !loop.To.IsInfinite && (loop.To - loop.From).DependsOn(x) && !IsLevel(loop.To - loop.From, x);
                    return Junction.Or(
                        grows ? Comparison.Of(Count(1), Sign.Zero, loop.To - loop.From + 1) : Truth.False,
                        Edges(loop.From, x),
                        Edges(loop.To, x),
                        !inside.DependsOn(loop.Variable) ? inside
                            : loop.IsSearch ? inside.Substitute(loop.Variable, loop)
                            : loop.IsCounted && !loop.To.IsInfinite ? Comparison.Of(Count(Choice.Of(inside, 1, 0)), Sign.Positive)
                            : Truth.True
                    );
                })
        );

    // Whether a value moves only with its steps.
    private static bool IsLevel(Expr value, Symbol x) => !value.Nodes(node => node is not Call { IsStep: true }).Contains(x);

    private Derived Of(Loop loop)
    {
        var t = Symbol.Fresh([loop, x, .. facts.Conditions]);
        var (body, inside) = (loop.Body.Substitute(loop.Variable, t), facts.Between(t, loop.From, loop.To, isOpen: true));
        Expr[] ends = [.. new[] { loop.From, loop.To }.Where(end => !end.IsInfinite)];
        foreach (var part in ends.Select(end => Of(end, x, facts)).Append(Of(body, x, inside)))
        {
            // What holds of the variable's single values is left out: a stretch of them would show in the integrand.
            _needs.AddRange(Junction.Conjuncts(part.Domain).Where(need => !need.DependsOn(t)));
            _gaps.Add(part.Gap.DependsOn(t) ? Truth.True : part.Gap);
        }

        if (loop.IsSearch)
        {
            var equation = loop.Kind == LoopKind.Root ? body : body.Derivative(t);
            var moving = ends.Where(end => equation.Substitute(t, end) is { IsUndefined: false } residual && residual.DependsOn(x));
            _needs.AddRange(moving.Select(end => StaysOff(loop, end, equation.Substitute(t, end))));
        }
        else if (loop.Kind == LoopKind.Integral)
        {
            _gaps.AddRange(ends.Where(end => end.DependsOn(x)).Select(end => Ties(body, t).Substitute(t, end)));
            foreach (var node in body.Nodes(own => own.DependsOn(t) && own.DependsOn(x)).Where(own => own.DependsOn(t) && own.DependsOn(x)))
                VisitBend(node, loop, t, inside);
            if (body.DependsOn(x))
            {
                _needs.AddRange(EvenConvergence(loop, body, t));
                _gaps.AddRange(WeightsOfUnboundedTerms(loop, body, t).Select(weight => Comparison.Of(weight, Sign.Zero)));
                _gaps.AddRange(PolesOnEnds(body, t, ends));
                _gaps.AddRange(HiddenPoles(loop, body, t, inside));
            }
        }

        return new(loop, facts.Decide(Junction.And(_needs)), facts.Decide(Junction.Or(_gaps)));
    }

    private static Expr StaysOff(Loop root, Expr end, Expr residual) =>
        Junction.Or(Comparison.Of(residual, Sign.NonZero), Comparison.Of(root, Sign.NonZero, end));

    // Kinks that are written as such have parted the range already. These are the others.
    private void VisitBend(Expr node, Loop integral, Symbol t, Facts inside)
    {
        if (node is Loop { Kind: LoopKind.Root } root && !IsOnlyRoot(root, inside))
            _gaps.Add(Truth.True);
        if (node is not (Call { Function: Function.Ln } or Power { Exponent: not Number { Value: { IsInteger: true, Sign: > 0 } } }))
            return;
        var @base = node.Operands[0];
        if (!@base.DependsOn(t) || !@base.DependsOn(x) || @base.Symbols.Any(own => own != t && !integral.DependsOn(own)))
            return;
        if (!MayTouchZero(@base, t, inside))
            return;
        var level = Sum.Of(Sum.TermsOf(@base).Where(term => !term.DependsOn(t)));
        if (inside.SignOf(@base - level).Within(Sign.NonNegative) && !level.IsZero)
        {
            _gaps.Add(Comparison.Of(level, Sign.NonPositive));
            return;
        }

        // This integral diverges just where the base has a zero between the ends.
        var weights = new[] { integral.From, integral.To }.Select(end => end.IsInfinite ? Call.Exp(-t.Pow(2)) : (t - end).Pow(4));
        _needs.Add(Comparison.HasValue(Loop.Of(LoopKind.Integral, Product.Of(weights) / @base, t, integral.From, integral.To)));
    }

    /// <summary>A base that crosses zero leaves the integral without a value. One that only touches it makes a kink.</summary>
    private static bool MayTouchZero(Expr @base, Symbol t, Facts inside)
    {
        var open = Product.FactorsOf(@base).Where(factor => factor.DependsOn(t) && !inside.SignOf(factor).Within(Sign.NonZero)).ToList();
        if (open is not [var only])
            return open.Count > 0;
        var slope = only.Derivative(t);
        var bend = inside.SignOf(slope.Derivative(t) * (@base / only));
        return slope.DependsOn(t) && inside.SignOf(slope).HasFlag(Sign.NonZero) && bend.HasFlag(Sign.Positive);
    }

    // With a second root, the smallest may jump to it.
    private static bool IsOnlyRoot(Loop root, Facts inside)
    {
        var u = Symbol.Fresh([root, .. inside.Conditions]);
        var slope = root.Body.Substitute(root.Variable, u).Derivative(u);
        var range = inside.With(new Bounds(root.From, true, root.To, true).Contains(u));
        return !slope.DependsOn(u) || !range.SignOf(slope).HasFlag(Sign.NonZero);
    }
}
