namespace ImperfectEpq.Algebra;

/// <summary>
/// Writes f as f0 + rate*slope exactly, where f0 is f at rate = 0 and the slope is (f - f0)/rate with the division already
/// carried out. What it cannot open (a pole, a condition, a root unless it follows roots) it treats as a constant, for which the
/// identity still holds.
/// </summary>
internal sealed class DividedDifference(Symbol rate, Facts facts, bool followsRoots)
{
    private const int MaxWrittenOut = 16;

    private readonly Dictionary<Expr, Expr> _starts = [];
    private readonly Dictionary<Expr, Expr> _slopes = [];

    public Expr Start(Expr value)
    {
        if (!value.DependsOn(rate))
            return value;
        if (_starts.TryGetValue(value, out var known))
            return known;
        var start = value switch
        {
            Symbol => Expr.Zero,
            // The slope keeps the guard. Around a zero it would hide that from the rules below.
            Choice { IsGuard: true } guard when guard.Then.DependsOn(rate) && Start(guard.Then).IsZero => Expr.Zero,
            Choice choice => Choice.Of(choice.Condition, Start(choice.Then), Start(choice.Else)),
            Loop { Kind: LoopKind.Integral } loop when OverFixedRange(loop) is var (body, from, to) => StartOfIntegral(
                Start(body),
                loop.Variable,
                from,
                to
            ),
            Loop { Kind: LoopKind.Sum } loop => loop.Over(Start(loop.Body)),
            Loop { Kind: LoopKind.Root } root when followsRoots && Start(root.Body) is var equation && equation.DependsOn(root.Variable) =>
                StartOfRoot(root, equation),
            Loop => value,
            Call call when !HasMeanSlope(call) => value,
            Power power when power.Exponent is not Number { Value: { IsInteger: true, Sign: > 0 } } && Start(power.Base).IsZero => value,
            // A branch that is taken away from zero may start outside the function's domain.
            Call { Rules.Domain.IsAll: false }
            or Power { Exponent: not Number { Value: { IsInteger: true, Sign: > 0 } } }
                when Start(value.Operands[0]) is { HasBranches: true } x
                    && (x.DependsOn(rate) || HasZeroArm(x))
                    && facts.SignOf(x) != Sign.Positive => value,
            _ => value.Map(Start),
        };
        return _starts[value] = start.IsUndefined ? value : start;
    }

    public Expr Slope(Expr value)
    {
        if (Start(value) == value)
            return Expr.Zero;
        if (_slopes.TryGetValue(value, out var known))
            return known;
        return _slopes[value] = value switch
        {
            Symbol => Expr.One,
            Sum => Sum.Of(value.Operands.Select(Slope)),
            Product => OfProduct(value.Operands),
            Power power => OfPower(power),
            Call call => OfCall(call),
            Choice choice => Choice.Of(choice.Condition, Slope(choice.Then), choice.IsGuard ? choice.Else : Slope(choice.Else)),
            Loop { Kind: LoopKind.Integral } loop when OverFixedRange(loop) is var (body, from, to) => Loop.Of(
                loop.Kind,
                Slope(body),
                loop.Variable,
                from,
                to
            ),
            Loop { Kind: LoopKind.Sum } loop => loop.Over(Slope(loop.Body)),
            _ => OfRoot((Loop)value),
        };
    }

    private static bool HasZeroArm(Expr start) =>
        start.Nodes(node => !node.IsCondition).OfType<Choice>().Any(choice => choice.Then.IsZero || choice.Else.IsZero);

    // 0 = F0(u) + rate*S(u), and F0(u) = F0(u) - F0(u0) = (u - u0)*M, so (u - u0)/rate = -S(u)/M.
    private Expr OfRoot(Loop root)
    {
        var step = Symbol.Fresh(root, rate);
        var mean = new DividedDifference(step, facts, followsRoots: false).Slope(
            Start(root.Body).Substitute(root.Variable, Start(root) + step)
        );
        return -Slope(root.Body).Substitute(root.Variable, root) / mean.Substitute(step, root - Start(root));
    }

    // A start that is zero or else out of range would spoil the points where only the root itself has a value.
    private Expr StartOfRoot(Loop root, Expr equation)
    {
        var start = Equations.Solve(equation, root.Variable, new(root.From, false, root.To, false), facts);
        return start is Choice && facts.SignOf(start) == Sign.Zero ? root : start;
    }

    private Expr StartOfIntegral(Expr body, Symbol x, Expr from, Expr to)
    {
        try
        {
            return Integration.Integrate(body, x, from, to, facts);
        }
        catch (CalculusException)
        {
            return Constant.Undefined;
        }
    }

    // The integral of f over [a, b] is that of (b - a)*f(a + (b - a)*u) over [0, 1].
    private (Expr Body, Expr From, Expr To) OverFixedRange(Loop loop)
    {
        var moves =
            (loop.From.DependsOn(rate) || loop.To.DependsOn(rate))
            && !loop.From.DependsOn(loop.Variable)
            && !loop.To.DependsOn(loop.Variable);
        if (!moves || loop.IsEndless)
            return (loop.Body, loop.From, loop.To);
        var width = loop.To - loop.From;
        return (width * loop.Body.Substitute(loop.Variable, loop.From + width * loop.Variable), 0, 1);
    }

    // f*g - f0*g0 = (f - f0)*g + f0*(g - g0). A factor that starts at zero goes first, and ends the sum there.
    private Expr OfProduct(IReadOnlyList<Expr> factors)
    {
        var varying = factors.Where(factor => Start(factor) != factor).OrderBy(factor => !Start(factor).IsZero).ToList();
        var rest = Product.Of(varying.Skip(1));
        var slope = Slope(varying[0]) * rest + (Start(varying[0]).IsZero ? 0 : Start(varying[0]) * Slope(rest));
        return Product.Of([slope, .. factors.Except(varying)]);
    }

    private Expr OfPower(Power power)
    {
        var (f, f0) = (power.Base, Start(power.Base));
        return power.Exponent switch
        {
            // 1/g - 1/g0 = -(g - g0)/(g*g0)
            Number { Value: { IsInteger: true, Sign: < 0 } } => -Slope(f.Pow(-power.Exponent)) * power * Start(power),

            // g^2 - g0^2 = (g - g0)*(g + g0), which halves a high power
            Number { Value: { IsInteger: true } n } when n > MaxWrittenOut && f.Pow((Rational)(n / 2).Floor()) is var g =>
                n.Numerator.IsEven ? Slope(g) * (g + Start(g)) : Slope(g) * (g + Start(g)) * f + Start(g).Pow(2) * Slope(f),

            // f^n - f0^n = (f - f0)*(f^(n - 1) + f^(n - 2)*f0 + ... + f0^(n - 1))
            Number { Value.AsInt: { } n } => Slope(f) * Sum.Of(Enumerable.Range(0, n).Select(j => f.Pow(n - 1 - j) * f0.Pow(j))),

            // sqrt(f) - sqrt(f0) = (f - f0)/(sqrt(f) + sqrt(f0))
            Number half when half.Value == Rational.Half => Slope(f) / (power + Start(power)),

            // f^g = e^(g*ln(f)) for f > 0
            _ => facts.Branch(
                Junction.And(Comparison.Of(f, Sign.Positive), Comparison.Of(f0, Sign.Positive)),
                _ => OfExponential(Slope(power.Exponent * Call.Ln(f))),
                _ => (power - Start(power)) / rate
            ),
        };

        Expr OfExponential(Expr slope) => Start(power) * slope * Call.ExpTail(1, rate * slope);
    }

    // The way from the start must meet no pole and no jump, nor leave from an end of the domain, where the slope may be infinite.
    private bool HasMeanSlope(Call call)
    {
        var (rules, start) = (call.Rules, call.Site with { X = Start(call.Argument), A = Start(call.Parameter) });
        if (rules.Breaks != Breaks.None)
            return facts.Decide(Junction.And(rules.Unbroken(call.Site), rules.Unbroken(start))) == Truth.True && start.A == call.Parameter;
        return rules.IsTotal || (rules.AnalyticWhere(start) != Truth.False && start.A == call.Parameter);
    }

    // The argument moves first, and then the parameter.
    private Expr OfCall(Call call)
    {
        var (x0, a0) = (Start(call.Argument), Start(call.Parameter));
        var byArgument = x0 == call.Argument ? 0 : Slope(call.Argument) * MeanSlope(call);
        if (a0 == call.Parameter)
            return byArgument;
        var (u, change) = (Symbol.Fresh(call, x0, a0, Slope(call.Parameter)), Slope(call.Parameter));
        var slope = call.Rules.ParameterDerivative!(new(call.Order, x0, a0 + u * rate * change));
        return byArgument + change * Loop.Of(LoopKind.Integral, slope, u, 0, 1);
    }

    /// <summary>(F(f) - F(f0))/(f - f0).</summary>
    private Expr MeanSlope(Call call)
    {
        var f0 = Start(call.Argument);
        var step = f0.IsZero ? call.Argument : rate * Slope(call.Argument);
        if (call.Rules.MeanSlope?.Invoke(call.Site with { X = f0 }, step) is { } closed)
            return closed;

        // The mean of the derivative over the step, which quadrature finds without cancellation.
        var u = Symbol.Fresh(call, f0, step);
        return Loop.Of(LoopKind.Integral, call.SlopeAt(f0 + u * step), u, 0, 1);
    }
}
