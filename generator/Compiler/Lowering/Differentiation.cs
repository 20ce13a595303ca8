using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Lowers an expression together with its first and second derivatives, by the chain rule on instructions. Every product and
/// reciprocal is shared between them, and the work stays in step with the graph.
/// </summary>
/// <remarks>A jet lists the value, the gradient, then the Hessian's upper triangle row by row.</remarks>
internal sealed class Differentiation(Lowering lowering, IReadOnlyList<Symbol> variables)
{
    private readonly ProgramBuilder _builder = lowering.Builder;
    private readonly HashSet<Symbol> _variables = [.. variables];
    private readonly Dictionary<Expr, int[]> _jets = [];
    private readonly (int I, int J)[] _pairs =
    [
        .. from i in Enumerable.Range(1, variables.Count) from j in Enumerable.Range(i, variables.Count + 1 - i) select (i, j),
    ];

    public int[] Jet(Expr value)
    {
        if (_jets.TryGetValue(value, out var known))
            return known;
        if (!value.DependsOnAny(_variables))
            return _jets[value] = Make(
                lowering.Value(value),
                _ => value.IsUndefined ? lowering.Value(value) : _builder.Zero,
                (_, _, _) => value.IsUndefined ? lowering.Value(value) : _builder.Zero
            );
        var jet = Compute(value);
        return _jets[value] = Make(
            _builder.Label(jet[0], new(value)),
            i => _builder.Label(jet[i], new(value, variables[i - 1])),
            (i, j, k) => _builder.Label(jet[k], new(value, variables[i - 1], variables[j - 1]))
        );
    }

    /// <summary>A jet from its value, each first derivative i, and each second derivative in i and j at position k.</summary>
    private int[] Make(int value, Func<int, int> first, Func<int, int, int, int> second) =>
        [
            value,
            .. Enumerable.Range(1, variables.Count).Select(first),
            .. _pairs.Select((pair, k) => second(pair.I, pair.J, 1 + variables.Count + k)),
        ];

    private int[] Compute(Expr value) =>
        value switch
        {
            Symbol => Make(
                lowering.Value(value),
                i => variables[i - 1] == value ? _builder.One : _builder.Zero,
                (_, _, _) => _builder.Zero
            ),
            Sum when lowering.FromRangeEnd(value) is { } line => [line, .. Parts(value, Sum.Of).Aggregate(Plus).Skip(1)],
            Sum => Parts(value, Sum.Of).Aggregate(Plus),
            Product => Parts(value, Product.Of).Aggregate(Times),
            Power { Exponent: Number { Value: { IsInteger: true } n } } power => OfNumericPower(Jet(power.Base), n),
            Power { Exponent: Number n } power => LevelWhereZero(power.Base, OfNumericPower(Jet(power.Base), n.Value)),
            Power power => LevelWhereZero(power.Base, OfPower(power)),
            Call { Function: Function.Ln } log =>
            [
                lowering.Apply(Function.Ln, 0, Jet(log.Argument)[0]),
                .. OfLogarithm(log.Argument).Skip(1),
            ],
            Call call => OfCall(call),
            Choice choice =>
            [
                .. Jet(choice.Then)
                    .Zip(Jet(choice.Else), (a, b) => (a, b))
                    .Select((arms, k) => k == 0 ? lowering.Choose(choice, arms.a, arms.b) : lowering.Select(choice, arms.a, arms.b)),
            ],

            // An integral or a root is differentiated symbolically, which gives further loops.
            _ => OfLoop(value, [.. variables.Select(variable => value.Derivative(variable))]),
        };

    // Operands in few variables go first, which keeps the partial results sparse.
    private IEnumerable<int[]> Parts(Expr value, Func<IEnumerable<Expr>, Expr> join)
    {
        var varies = value.Operands.ToLookup(operand => operand.DependsOnAny(_variables));
        return varies[true]
            .OrderBy(operand => variables.Count(operand.DependsOn))
            .ThenBy(operand => operand.Depth)
            .Prepend(join(varies[false]))
            .Select(Jet);
    }

    private int[] Plus(int[] f, int[] g) => [.. f.Zip(g, _builder.Add)];

    // (f*g)'' = f''*g + 2*f'*g' + f*g''
    private int[] Times(int[] f, int[] g) =>
        Make(
            _builder.Multiply(f[0], g[0]),
            i => Dot((f[i], g[0]), (f[0], g[i])),
            (i, j, k) => Dot((f[i], g[j]), (f[j], g[i]), (f[k], g[0]), (f[0], g[k]))
        );

    // F(g)'' = F''(g)*g'*g' + F'(g)*g''
    private int[] Chain(int[] g, int value, int slope, int curvature) =>
        Make(
            value,
            i => _builder.Multiply(slope, g[i]),
            (i, j, k) => _builder.IsZero(g[j]) ? Dot((slope, g[k])) : Dot((_builder.Multiply(curvature, g[i]), g[j]), (slope, g[k]))
        );

    private int Dot(params (int A, int B)[] products) =>
        products.Select(product => _builder.Multiply(product.A, product.B)).Aggregate(_builder.Add);

    private int[] OfNumericPower(int[] g, Rational n) =>
        Chain(
            g,
            lowering.Raise(g[0], n),
            _builder.Multiply(_builder.Constant(n), lowering.Raise(g[0], n - 1)),
            _builder.Multiply(_builder.Constant(n * (n - 1)), lowering.Raise(g[0], n - 2))
        );

    // max(x, 0)^1.5 is level in the branch that is zero throughout, where the chain rule would multiply zero by infinity.
    private int[] LevelWhereZero(Expr @base, int[] jet) =>
        Product
            .FactorsOf(@base)
            .OfType<Choice>()
            .Where(choice => choice.Then.IsZero || choice.Else.IsZero)
            .Aggregate(jet, (own, choice) => [own[0], .. own.Skip(1).Select(slope => Level(choice, slope))]);

    private int Level(Choice choice, int slope) =>
        choice.Then.IsZero ? lowering.Select(choice, _builder.Zero, slope) : lowering.Select(choice, slope, _builder.Zero);

    private int[] OfPower(Power power)
    {
        var (g, n) = (Jet(power.Base), power.Exponent);
        var value = _builder.Append(Operation.Power, g[0], Jet(n)[0]);

        // f^g = e^(g*ln(f)), which needs only the one power. 0^g is level in g, so ln(0) counts as 0.
        if (n.DependsOnAny(_variables) || lowering.Facts.SignOf(power.Base) == Sign.Positive)
        {
            var isZero = power.Base.DependsOnAny(_variables) ? Truth.False : lowering.Facts.Decide(Comparison.Of(power.Base, Sign.Zero));
            return Chain(Times(Jet(n), Jet(Choice.Of(isZero, 0, Call.Ln(power.Base)))), value, value, value);
        }

        return Chain(g, value, Term(n, n - 1), Term(n * (n - 1), n - 2));

        // At base zero, a coefficient of zero must win over an infinite power.
        int Term(Expr coefficient, Expr exponent) =>
            _builder.Select(
                lowering.Value(Comparison.Of(coefficient, Sign.Zero)),
                _builder.Zero,
                _builder.Multiply(lowering.Value(coefficient), _builder.Append(Operation.Power, g[0], lowering.Value(exponent)))
            );
    }

    // The derivatives of ln(f^a * g) are those of a*ln|f| + ln|g|, which share the reciprocals of f and g.
    private int[] OfLogarithm(Expr argument) =>
        Product.FactorsOf(argument).Where(factor => factor.DependsOnAny(_variables)).Select(OfLogarithmOfFactor).Aggregate(Plus);

    private int[] OfLogarithmOfFactor(Expr factor)
    {
        var (g, n) = factor is Power { Exponent: Number number } power ? (Jet(power.Base), number.Value) : (Jet(factor), Rational.One);
        var slope = _builder.Multiply(_builder.Constant(n), lowering.Raise(g[0], -1));
        return Chain(g, _builder.Zero, slope, _builder.Multiply(_builder.Constant(-n), lowering.Raise(g[0], -2)));
    }

    // The function's own rules give its slopes and curvatures, in symbols that stand for the operands' instructions.
    private int[] OfCall(Call call)
    {
        var (g, x) = (Jet(call.Argument), lowering.Alias(Jet(call.Argument)[0]));
        if (!call.Parameter.DependsOnAny(_variables))
        {
            var slope = call.SlopeAt(x);
            return Chain(g, lowering.Value(call.At(x)), lowering.Value(slope), lowering.Value(slope.Derivative(x)));
        }

        // The two operands may be one instruction, and still need a symbol each.
        var (h, a) = (Jet(call.Parameter), Symbol.Of("$parameter"));
        var function = Call.Of(call.Function, new(call.Order, x, a));
        var (inX, inA) = (function.Derivative(x), function.Derivative(a));
        int Value(Expr value) => lowering.Value(value.Substitute(a, lowering.Alias(h[0])));
        var across = Value(inX.Derivative(a));
        return Plus(
            Plus(
                Chain(g, Value(function), Value(inX), Value(inX.Derivative(x))),
                Chain(h, _builder.Zero, Value(inA), Value(inA.Derivative(a)))
            ),
            Make(_builder.Zero, _ => _builder.Zero, (i, j, _) => _builder.Multiply(across, Dot((g[i], h[j]), (g[j], h[i]))))
        );
    }

    private int[] OfLoop(Expr loop, Expr[] gradient) =>
        Make(
            lowering.Value(loop),
            i => lowering.Value(lowering.Safeguarded(gradient[i - 1])),
            (i, j, _) => lowering.Value(lowering.Safeguarded(gradient[i - 1].Derivative(variables[j - 1])))
        );
}
