using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Turns what is defined implicitly into a variable with its defining conditions, and solves such conditions.</summary>
internal static class Unknowns
{
    /// <summary>
    /// A root that is always needed, as a variable that meets its equation in its range. That it is the smallest is lost.
    /// </summary>
    public static (Case Case, Symbol Unknown, Expr Equation)? OfRoot(Region region, Expr value, Func<Expr, bool>? matters = null)
    {
        var root = region
            .Conditions.Prepend(value)
            .SelectMany(Definedness.AlwaysNeeded)
            .OfType<Loop>()
            .FirstOrDefault(loop => loop.Kind == LoopKind.Root && matters?.Invoke(loop) != false);
        if (root is null)
            return null;
        var u = region.Unused("u", value);
        var equation = root.Body.Substitute(root.Variable, u);
        var resolve = Replacing(root, u);
        var opened = region
            .Map(resolve)
            .WithVariable(new(u, Role.Free, StartOf(root, region)))
            .With([
                Comparison.Of(equation, Sign.Zero),
                new Bounds(root.From, false, root.To, false).Contains(u),
                .. Definedness.Needs(equation),
            ]);
        return (new(opened, resolve), u, equation);
    }

    /// <summary>A floor or a ceiling that is always needed, as a whole variable less than 1 from its argument.</summary>
    public static IReadOnlyList<Case>? OfStep(Prover prover, Region region, Expr value)
    {
        if (
            region.Conditions.Prepend(value).SelectMany(Definedness.AlwaysNeeded).OfType<Call>().FirstOrDefault(call => call.IsStep)
            is not { } step
        )
            return null;
        var (n, isFloor) = (region.Unused("n", value), step.Function == Function.Floor);
        var resolve = Replacing(step, n);
        var sign = prover.Holds(region, Comparison.Of(step.Argument, Sign.Positive))
            ? Comparison.Of(n, isFloor ? Sign.NonNegative : Sign.Positive)
            : Truth.True;
        var range = isFloor ? new Bounds(n, false, n + 1, true) : new Bounds(n - 1, true, n, false);
        return
        [
            new(
                region
                    .WithVariable(new(n, Role.Free, StartOf(step, region).Floor()) { IsInteger = true })
                    .Map(resolve)
                    .With(range.Contains(step.Argument), sign),
                resolve
            ),
        ];
    }

    /// <summary>An equation of the region, as the formulas that one of its variables may equal.</summary>
    public static IReadOnlyList<Case>? OfEquation(Prover prover, Region region, Func<Variable, bool> maySolve) =>
        (
            from equation in region.Equations.OrderBy(own => Tidy.Size(own.Value))
            let rest = region.Without(equation)
            from variable in region.Free.Reverse()
            where maySolve(variable) && !variable.IsInteger
            let zeros = prover.ZerosOf(rest, equation.Value, variable.Symbol)
            where zeros is not null
            select zeros.Select(zero => rest.Solve(variable.Symbol, zero)).Select(part => new Case(part, part.Apply)).ToList()
        ).FirstOrDefault();

    /// <summary>
    /// Two whole variables that the region does not order: one is at least 1 below the other, equal to it, or at least 1 above.
    /// </summary>
    public static IReadOnlyList<Case>? OfWholeOrder(Region region, Expr value)
    {
        var whole = region
            .Free.Where(variable => variable.IsInteger && value.DependsOn(variable.Symbol))
            .Select(own => own.Symbol)
            .ToList();
        return
            whole
                .SelectMany((a, i) => whole.Take(i).Select(b => (a, b)))
                .FirstOrDefault(own => region.Facts.SignOf(own.a - own.b) is not (Sign.Positive or Sign.Negative))
                is ({ } m, { } n)
            ? Around(region, m, n)
            : null;
    }

    /// <summary>The three places of a whole variable beside a whole value.</summary>
    public static IReadOnlyList<Case> Around(Region region, Symbol m, Expr n) =>
        [
            .. new[]
            {
                region.With(Comparison.Of(m - n + 1, Sign.NonPositive)),
                region.Solve(m, n),
                region.With(Comparison.Of(m - n - 1, Sign.NonNegative)),
            }.Select(part => new Case(part, part.Apply)),
        ];

    private static Func<Expr, Expr> Replacing(Expr node, Expr replacement) =>
        Rewriter.Memoize<Expr>(
            (own, replace) =>
                own == node ? replacement
                : own.Depth <= node.Depth ? own
                : own.Map(replace)
        );

    private static Rational StartOf(Expr value, Region region) =>
        Evaluator.At(value, region.Free.ToDictionary(own => own.Symbol, own => own.Start.ToDouble())) is var start && double.IsFinite(start)
            ? Decimals.Exact(Decimals.Round(start, 3))
            : 1;
}
