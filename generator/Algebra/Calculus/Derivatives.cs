namespace ImperfectEpq.Algebra;

internal static class Derivatives
{
    // A model may have dozens of loops to differentiate, and a body that cancels does so in few steps.
    private const long CancellationBudget = 5_000;

    public static Expr Derivative(this Expr value, Symbol x, int order = 1)
    {
        var derive = Rewriter.Memoize<Expr>((node, d) => Rule(node, x, d));
        for (var i = 0; i < order; i++)
            value = derive(value);
        return value;
    }

    private static Expr Rule(Expr node, Symbol x, Func<Expr, Expr> d) =>
        node switch
        {
            _ when !node.DependsOn(x) => node.IsUndefined ? node : Expr.Zero,
            Symbol => Expr.One,

            // (f + g)' = f' + g'
            Sum => Sum.Of(node.Operands.Select(d)),
            Product => OfProduct(node.Operands, x, d),

            // (f^n)' = n*f^(n - 1)*f', which keeps its value at f = 0
            Power power when !power.Exponent.DependsOn(x) => Product.Of([
                power.Exponent,
                power.Base.Pow(power.Exponent - 1),
                d(power.Base),
            ]),

            // 0^g is level wherever it is continuous.
            Power { Base.IsZero: true } power => Choice.Guard(Comparison.Of(power.Exponent, Sign.Positive), 0),
            // (f^g)' = f^g * (g*ln(f))'
            Power power => power * d(power.Exponent * Call.Ln(power.Base)),

            // F(g)' = F'(g)*g'
            Call call => Sum.Of(call.Operands.Select((operand, i) => operand.DependsOn(x) ? call.Slope(i) * d(operand) : 0)),
            Choice choice => Choice.Of(choice.Condition, d(choice.Then), d(choice.Else)),
            Loop loop => OfLoop(loop, x, d),
            _ => throw new ArgumentException("A condition has no derivative.", nameof(node)),
        };

    // (c*f*g)' = c*(f'*g + f*g'). Halving a long product keeps the result's size at n log n.
    private static Expr OfProduct(IReadOnlyList<Expr> factors, Symbol x, Func<Expr, Expr> d)
    {
        var varying = factors.Where(factor => factor.DependsOn(x)).ToList();
        var constant = factors.Where(factor => !factor.DependsOn(x));
        if (varying.Count == 1)
            return Product.Of([.. constant, d(varying[0])]);
        var (f, g) = (Product.Of(varying.Take(varying.Count / 2)), Product.Of(varying.Skip(varying.Count / 2)));
        return Product.Of([.. constant, d(f) * g + f * d(g)]);
    }

    // Each factor in turn gives way to its slope. Dividing by it instead would fail where it is zero.
    private static Expr OfFactors(Loop product, Expr slope)
    {
        var j = Symbol.Fresh(product, slope, product.Variable);
        var others = Factors(product.From, j - 1) * Factors(j + 1, product.To);
        return Loop.Of(LoopKind.Sum, slope.Substitute(product.Variable, j) * others, j, product.From, product.To);

        Expr Factors(Expr from, Expr to) => Loop.Of(LoopKind.Product, product.Body, product.Variable, from, to);
    }

    private static bool Cancels(Expr value) => Work.Try(CancellationBudget, () => new ZeroTest(new()).IsZero(value), false);

    private static Expr OfLoop(Loop loop, Symbol x, Func<Expr, Expr> d)
    {
        // Terms that cancel would leave quadrature with nothing but rounding noise.
        var partial = loop.Variable == x || Cancels(d(loop.Body)) ? Expr.Zero : d(loop.Body);
        return loop.Kind switch
        {
            // (integral of f from a to b)' = integral of f' + f(b)*b' - f(a)*a'
            LoopKind.Integral => loop.OverFactored(partial) + AtEnd(loop.To) - AtEnd(loop.From),

            // The number of terms changes only in jumps, but every index moves with the first.
            LoopKind.Sum => loop.Over(OfTerm()),
            LoopKind.Product => OfFactors(loop, OfTerm()),

            // F(u, x) = 0 gives u' = -F_x/F_u
            LoopKind.Root => Implicit(partial, loop.Body),

            // Inside its range a least point is a root of the slope, and at an end it stays.
            LoopKind.ArgMin => Choice.Of(
                new Bounds(loop.From, true, loop.To, true).Contains(loop),
                Implicit(partial.Derivative(loop.Variable), loop.Body.Derivative(loop.Variable)),
                0
            ),
        };

        Expr OfTerm() => loop.From.DependsOn(x) ? partial + loop.Body.Derivative(loop.Variable) * d(loop.From) : partial;

        Expr Implicit(Expr change, Expr equation) => (-change / equation.Derivative(loop.Variable)).Substitute(loop.Variable, loop);

        Expr AtEnd(Expr end) => end.DependsOn(x) ? loop.Body.Substitute(loop.Variable, end) * d(end) : Expr.Zero;
    }
}
