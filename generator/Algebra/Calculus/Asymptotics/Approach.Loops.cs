namespace ImperfectEpq.Algebra;

// When a series may be taken inside an integral, a sum or a root.
internal sealed partial class Approach
{
    private static Bounds Closed(Expr from, Expr to) => new(from, false, to, false);

    private bool IsAnalytic(Loop loop, Facts facts, Symbol? running)
    {
        if (!IsAnalytic(loop.From, facts, running) || !IsAnalytic(loop.To, facts, running))
            return false;
        var u = Symbol.Fresh([loop, Step, .. facts.Conditions, .. running is null ? [] : new[] { running }]);
        var (body, from, to) = (loop.Body.Substitute(loop.Variable, u), AtZero(loop.From), AtZero(loop.To));
        var inside = loop.Kind == LoopKind.Integral ? facts.Between(u, from, to, isOpen: false) : facts.With(Closed(from, to).Contains(u));
        if (!IsAnalytic(body, inside, running ?? u) || (loop.Kind == LoopKind.Integral && !IsUniform(body, u, inside)))
            return false;

        // The terms of a sum come in jumps, and far out an integrand need not converge uniformly.
        var ends = new[] { loop.From, loop.To }.Where(end => !end.IsInfinite).ToList();
        return loop.Kind switch
        {
            LoopKind.Sum or LoopKind.Product when loop.To.IsInfinite => !loop.DependsOn(Step),
            LoopKind.Sum or LoopKind.Product => !(loop.To - loop.From).DependsOn(Step)
                && (!loop.From.DependsOn(Step) || IsAnalytic(body.Substitute(u, u + Step), inside, running ?? u)),
            LoopKind.Integral => (!(from.IsInfinite || to.IsInfinite) || !body.DependsOn(Step)) && ends.TrueForAll(IsRegularAt),
            LoopKind.Root => MovesSmoothly() && (ends.Count == 2 || StaysFinite(AtZero(loop), facts, running)),
            LoopKind.ArgMin => !loop.DependsOn(Step),
        };

        // An end that moves may meet a pole or a jump, which the parts of the integrand show even where they cancel.
        bool IsRegularAt(Expr end) =>
            !end.DependsOn(Step)
            || body.Nodes(node => node is not Loop)
                .Concat(body.Nodes().OfType<Loop>())
                .Where(node => node.DependsOn(u) && node is not (Sum or Product) && !node.IsCondition)
                .All(part => IsAnalytic(part.Substitute(u, end), facts, running));

        IEnumerable<Expr> Ties() =>
            from choice in body.Nodes(node => node is not Loop && node.DependsOn(u)).OfType<Choice>()
            where !choice.IsGuard
            from test in choice.Condition.Nodes(node => node.IsCondition && node.DependsOn(u)).OfType<Comparison>()
            select test.Value;

        // The smallest root must be simple, and off any kink. On an end it may leave the range, and a second root would take its place.
        bool MovesSmoothly()
        {
            var residuals = ends.Select(end => body.Substitute(u, end)).Where(residual => residual.DependsOn(Step)).ToList();
            if (residuals.Exists(residual => new ZeroTest(Facts).IsZero(AtZero(residual))))
                return false;
            if (Ties().Any(tie => running is not null || Facts.AskZero(AtZero(tie.Substitute(u, loop)))))
                return false;
            if (inside.With(Comparison.Of(Step, Sign.NonNegative)).SignOf(body.Derivative(u)) is Sign.Positive or Sign.Negative)
                return true;
            if (from.IsInfinite || running is not null)
                return false;

            // A level line that is not zero has no root in a bounded range, nor has anything near it.
            return !to.IsInfinite && Terms.Linear(AtZero(body), u) is var (a, b)
                ? Facts.SignOf(b).Within(Sign.NonZero) || !Facts.AskZero(a) || !Facts.AskZero(b)
                : !Facts.AskZero(AtZero(body.Derivative(u).Substitute(u, loop))) && !residuals.Exists(own => Facts.AskZero(AtZero(own)));
        }
    }

    // In an endless range a root may run off as the step vanishes, unless it is still there at zero.
    private bool StaysFinite(Expr start, Facts facts, Symbol? running) =>
        running is not null && start.Symbols.Where(symbol => symbol.Level >= running.Level).ToList() is [_, ..] variables
            ? variables.TrueForAll(u => StaysBounded(start, u, facts))
            : Junction
                .Conjuncts(new Domain(Facts).Of(start))
                .All(need => need is Comparison { Signs: Sign.Any, Value: Loop { Kind: LoopKind.Root } own } ? Crosses(own) : Holds(need));

    private bool Crosses(Loop root)
    {
        var u = Symbol.Fresh([root, Step, .. Facts.Conditions]);
        var body = root.Body.Substitute(root.Variable, u);
        return Facts.AskSign(At(root.From, Sign.Positive) * At(root.To, Sign.Negative)) == Sign.Negative;

        Expr At(Expr end, Sign side) =>
            Series.LimitOrSign(body, u, end, side, Facts) is var limit && limit.Gap == Truth.False ? limit.Value : 0;
    }

    // However small the step h is, h/u is not small throughout. So only a plain factor of an integrand may be unbounded.
    private bool IsUniform(Expr body, Symbol u, Facts inside) =>
        Domain.NonlinearOperands(body, Step).All(operand => StaysBounded(operand, u, inside));

    /// <summary>Whether the parts of a value that are free of the step are bounded on the closed range of u.</summary>
    private bool StaysBounded(Expr value, Symbol u, Facts inside) =>
        value
            .Nodes(node => node.DependsOn(u))
            .Where(node => !node.DependsOn(Step))
            .All(node =>
                node switch
                {
                    Power power => inside.SignOf(power.Base) is Sign.Positive or Sign.Negative
                        || inside.SignOf(power.Exponent).Within(Sign.NonNegative)
                        || (power.Exponent.Symbols.All(symbol => symbol.Level == 0) && Facts.AskSign(power.Exponent) != Sign.Negative),
                    Call call => call.Rules.IsTotal
                        || call.Rules.IsBounded
                        || inside.Decide(call.Rules.ContinuousWhere(call.Site)) == Truth.True,
                    Loop inner => !inner.IsEndless
                        && (inner.IsSearch || IsBoundedThroughout(inner, inside)),
                    _ => true,
                }
            );

    private bool IsBoundedThroughout(Loop loop, Facts facts)
    {
        var u = Symbol.Fresh([loop, Step, .. facts.Conditions]);
        return StaysBounded(loop.Body.Substitute(loop.Variable, u), u, facts.Between(u, AtZero(loop.From), AtZero(loop.To), isOpen: false));
    }

    private bool Exists(Expr integral) => IsAnalytic(integral, Facts) && (integral is not Loop loop || IsBoundedThroughout(loop, Facts));

    // The integral that a guard asks to have a value, if it stays in what is guarded.
    private Loop? GuardedIntegral(Expr need, Choice choice) =>
        choice.IsGuard
        && need is Comparison { Signs: Sign.Any, Value: Loop { Kind: LoopKind.Integral } integral }
        && Loop.Outermost(choice.Then, Step).Contains(integral)
            ? integral
            : null;

    // An analytic integral with an unbounded factor converges only where its first coefficient does.
    private Expr Convergence(Loop integral) =>
        _laurent.Of(integral).Regular is Loop { IsEndless: false } regular
        && IsAnalytic(regular, Facts)
        && !IsBoundedThroughout(regular, Facts)
            ? new Domain(Facts).Of(AtZero(regular))
            : Truth.True;
}
