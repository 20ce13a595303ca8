using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Turns expressions into the instructions that compute their values, as they are written.</summary>
internal sealed class Lowering
{
    private readonly Dictionary<Expr, int> _values = [];
    private readonly HashSet<Symbol> _varying;
    private readonly HashSet<Symbol> _aliases = [];
    private readonly Lowering? _outer;
    private readonly List<int> _captured = [];
    private readonly Safeguards _safeguards;

    public Lowering(IReadOnlyList<Symbol> inputs, int parameterCount, Facts facts, Care care = Care.None)
    {
        (Builder, Facts, _varying) = (new(parameterCount), facts, [.. inputs.Skip(parameterCount)]);
        _safeguards = new(care, facts, _varying.Contains, value => Alias(Value(value)));
        for (var i = 0; i < inputs.Count; i++)
            _values[inputs[i]] = Builder.Label(Builder.Input(i), new(inputs[i]));
    }

    // For a loop's body: whatever is free of the running variable is computed outside and handed in.
    private Lowering(Lowering outer, Symbol variable)
        : this([variable], 0, outer.Facts.Without(variable), outer._safeguards.Care) => _outer = outer;

    public ProgramBuilder Builder { get; }
    public Facts Facts { get; }

    /// <summary>The values of constraints that must be able to reach zero exactly.</summary>
    public IReadOnlyCollection<Expr> Limits { get; set; } = [];

    private int Depth => _outer is null ? 0 : _outer.Depth + 1;

    /// <summary>The program for some expressions, with no rewriting. A condition gives 1 or 0.</summary>
    /// <param name="inputs">Every free symbol, in the order of the program's inputs.</param>
    /// <param name="outputs">What to compute.</param>
    /// <param name="parameterCount">How many of the leading inputs change rarely, so that their work is worth keeping apart.</param>
    public static StraightLineProgram Plain(IReadOnlyList<Symbol> inputs, IReadOnlyList<Expr> outputs, int parameterCount = 0)
    {
        var lowering = new Lowering(inputs, parameterCount, new());
        return lowering.Builder.Build(inputs.Count, [.. outputs.Select(lowering.Value)]);
    }

    /// <summary>A lowering for some formulas, and the forms of them to compute and to differentiate, which hold up in doubles.</summary>
    public static (Lowering Lowering, List<Expr> Forms) ForDoubles(
        IReadOnlyList<Symbol> inputs,
        IEnumerable<Expr> formulas,
        int parameterCount,
        Facts facts
    )
    {
        var forms = formulas.Select(formula => SingularEnds.Move(RemovablePoints.Remove(SummedPeaks.Part(formula), facts), facts)).ToList();
        var lowering = new Lowering(inputs, parameterCount, facts, Safeguards.Affordable(forms, facts));
        return (lowering, forms.ConvertAll(lowering.Safeguarded));
    }

    /// <summary>As <see cref="Plain"/>, in forms that hold up in doubles wherever the facts hold.</summary>
    public static StraightLineProgram Careful(IReadOnlyList<Symbol> inputs, IEnumerable<Expr> outputs, int parameterCount, Facts facts)
    {
        var (lowering, forms) = ForDoubles(inputs, outputs, parameterCount, facts);
        return lowering.Builder.Build(inputs.Count, forms.ConvertAll(lowering.Value));
    }

    public Expr Safeguarded(Expr value) => _safeguards.Apply(value);

    /// <summary>Whether a node can be NaN though its operands are finite and not zero.</summary>
    public static bool MayBeUndefined(Expr node) =>
        node is Loop or Call { Rules.IsTotal: false } or Power { Exponent: not Number { Value.IsInteger: true } } || node.IsUndefined;

    public int Value(Expr value)
    {
        if (_values.TryGetValue(value, out var known))
            return known;
        var isHandedIn = _outer is not null && !value.IsCondition && value.Operands.Count + value.Symbols.Count > 0 && IsFixed(value);
        var position = _values[value] = isHandedIn ? Capture(_outer!.Value(value)) : Compute(value);
        return _outer is null && !value.DependsOnAny(_aliases) ? Builder.Label(position, new(value)) : position;
    }

    /// <summary>A symbol that stands for an instruction's value, and has no derivative.</summary>
    public Symbol Alias(int value)
    {
        var symbol = Symbol.Of(FormattableString.Invariant($"%{value}{new string('.', Depth)}"));
        _values[symbol] = value;
        _varying.Add(symbol);
        _aliases.Add(symbol);
        return symbol;
    }

    /// <summary>The two sides of a comparison, which are compared as written and not through a rounded difference.</summary>
    public (int Left, int Right) Sides(Expr difference)
    {
        var terms = Sum.TermsOf(difference).ToLookup(term => Product.Split(term).Coefficient.Sign < 0);
        return (Total(terms[false]), Total(terms[true].Select(term => -term)));

        int Total(IEnumerable<Expr> some) => Grouped(Sum.Of(some), Sum.TermsOf, Sum.Of).Select(Value).Aggregate(Builder.Add);
    }

    /// <summary>The value of a sum that <see cref="RangeEnds"/> finds, and otherwise null.</summary>
    public int? FromRangeEnd(Expr sum) =>
        _outer is null && RangeEnds.Of(sum, _varying, Facts, Limits.Contains(sum)) is var (slope, x, end)
            ? Builder.Multiply(Value(slope), Builder.Subtract(Value(x), Value(end)))
            : null;

    /// <summary>A choice's value, given those of its branches. A comparison of something undefined is undefined.</summary>
    public int Choose(Choice choice, int then, int otherwise)
    {
        var chosen = Select(choice, then, otherwise);
        if (choice.IsGuard || choice.Condition is not Comparison comparison || !comparison.Value.Nodes().Any(MayBeNaN))
            return chosen;
        var (left, right) = Sides(comparison.Value);
        return Builder.Append(Operation.WhereDefined, chosen, Builder.Subtract(left, right));

        // A difference or a quotient of two overflows is NaN too.
        static bool MayBeNaN(Expr node) => MayBeUndefined(node) || node is Call { Rules.Exponential.Grows: not Sign.None };
    }

    public int Select(Choice choice, int then, int otherwise) =>
        Safeguard.TestOf(choice) is { } test
            ? Builder.Select(Value(test), then, otherwise, isSafeguard: true)
            : Builder.Select(Value(choice.Condition), then, otherwise);

    public int Apply(Function function, int order, params int[] operands) =>
        Builder.Append(new Instruction(Operation.Call, operands) { Function = function, Index = order });

    /// <summary>x^n by squaring, with one square root for halves.</summary>
    public int Raise(int x, Rational n) =>
        n switch
        {
            { IsZero: true } => Builder.One,
            { IsOne: true } => x,
            _ when (2 * n).AsInt is null => Builder.Append(Operation.Power, x, Builder.Constant(n)),
            { IsInteger: false, Sign: > 0 } => Builder.Multiply(Raise(x, n.Floor()), Builder.Append(Operation.Sqrt, x)),
            { IsInteger: false } => Raise(Builder.Append(Operation.Sqrt, x), 2 * n),
            { Sign: < 0 } => Raise(Builder.Divide(Builder.One, x), -n),
            { Numerator.IsEven: true } when Raise(x, n / 2) is var half => Builder.Multiply(half, half),
            _ => Builder.Multiply(Raise(x, n - 1), x),
        };

    private bool IsFixed(Expr value) => !value.DependsOnAny(_varying);

    private int Capture(int outerValue)
    {
        if (!_captured.Contains(outerValue))
            _captured.Add(outerValue);
        return Builder.Input(1 + _captured.IndexOf(outerValue));
    }

    private int Compute(Expr value) =>
        value switch
        {
            Number number => Builder.Constant(number.Value),
            Symbol symbol => throw new ArgumentException($"'{symbol.Name}' is not among the program's inputs.", nameof(value)),
            Constant when value == Constant.NegativeInfinity => Builder.Negate(Value(Constant.Infinity)),
            Constant => Builder.Append(
                value == Constant.Pi ? Operation.Pi
                : value.IsInfinite ? Operation.Infinity
                : Operation.Undefined
            ),
            Sum when IsFixed(value) && _outer is null && Sides(value) is var (added, taken) => Builder.Subtract(added, taken),
            Sum => FromRangeEnd(value) ?? Grouped(value, Sum.TermsOf, Sum.Of).Select(Value).Aggregate(Builder.Add),
            Product => Quotient(Grouped(value, Product.FactorsOf, Product.Of)),
            Power { Exponent: Number n } power => Raise(Value(power.Base), n.Value),
            Power power => Builder.Append(Operation.Power, Value(power.Base), Value(power.Exponent)),
            Call call => Apply(call.Function, call.Order, [.. call.Operands.Select(Value)]),
            Truth truth => Builder.Append(truth.Value ? Operation.GreaterOrEqual : Operation.Greater, Builder.Zero, Builder.Zero),
            Comparison marker when Safeguard.IsMarker(marker) => Value(Truth.Of(marker.Signs.HasFlag(Sign.Positive))),
            Comparison comparison => Compare(comparison),
            Junction junction => value
                .Operands.Select(Value)
                .Aggregate((a, b) => Builder.Append(junction.IsAnd ? Operation.And : Operation.Or, a, b)),
            Choice choice => Choose(choice, Value(choice.Then), Value(choice.Else)),
            _ => Iterate((Loop)value),
        };

    /// <summary>The operands, with those that are the same at every point joined into one.</summary>
    private IReadOnlyList<Expr> Grouped(Expr value, Func<Expr, IReadOnlyList<Expr>> split, Func<IEnumerable<Expr>, Expr> join)
    {
        var operands = split(value);
        return !IsFixed(value) && operands.Count(IsFixed) > 1
            ? [join(operands.Where(IsFixed)), .. operands.Where(operand => !IsFixed(operand))]
            : operands;
    }

    private int Quotient(IReadOnlyList<Expr> factors)
    {
        var below = factors.ToLookup(factor => factor is Power { Exponent: Number { Value.Sign: < 0 } });
        return Builder.Divide(Times(below[false]), Times(below[true].Select(factor => factor.Pow(-1))));

        int Times(IEnumerable<Expr> some) => some.Select(Value).Aggregate(Builder.One, Builder.Multiply);
    }

    private int Compare(Comparison comparison)
    {
        var (left, right) = Sides(comparison.Value);
        return comparison.Signs switch
        {
            Sign.Positive => Builder.Append(Operation.Greater, left, right),
            Sign.Negative => Builder.Append(Operation.Greater, right, left),
            Sign.NonNegative => Builder.Append(Operation.GreaterOrEqual, left, right),
            Sign.NonPositive => Builder.Append(Operation.GreaterOrEqual, right, left),
            Sign.Zero => Builder.Append(Operation.Equal, left, right),
            Sign.NonZero => Builder.Append(
                Operation.Or,
                Builder.Append(Operation.Greater, left, right),
                Builder.Append(Operation.Greater, right, left)
            ),
            _ => Builder.Append(Operation.GreaterOrEqual, Value(Constant.Infinity), Value(comparison.Value)),
        };
    }

    private int Iterate(Loop loop)
    {
        var inner = new Lowering(this, loop.Variable);
        var isMonotone = loop.Kind == LoopKind.Root && inner.IsMonotone(loop, loop.Body.Derivative(loop.Variable));
        var outputs = loop.IsSearch ? WithSlope(loop.Body) : [inner.Value(inner.Safeguarded(loop.Body))];
        var features =
            loop.IsCounted || isMonotone
                ? []
                : Features.Of(loop, Facts).Select(feature => (feature.Kind, Outputs: WithSlope(feature.Value))).ToList();
        var operation = loop.Kind switch
        {
            LoopKind.Integral => Operation.Integral,
            LoopKind.Sum => Operation.Sum,
            LoopKind.Root => Operation.Root,
            LoopKind.Product => Operation.Product,
            LoopKind.ArgMin => Operation.ArgMin,
        };
        return Builder.Append(
            new Instruction(operation, [Value(Safeguarded(loop.From)), Value(Safeguarded(EndlessSums.End(loop))), .. inner._captured])
            {
                Body = Program(outputs) with { Features = [.. features.Select(f => new Feature(f.Kind, Program(f.Outputs)))] },
                Index = isMonotone ? 1 : 0,
            }
        );

        int[] WithSlope(Expr value) => [.. new[] { value, value.Derivative(loop.Variable) }.Select(inner.Safeguarded).Select(inner.Value)];

        StraightLineProgram Program(int[] values) => TailChains.Link(inner.Builder.Build(1 + inner._captured.Count, values));
    }

    // A slope of one sign is not enough where the body can jump or has a pole.
    private bool IsMonotone(Loop root, Expr slope)
    {
        var inRange = Facts.With(new Bounds(root.From, false, root.To, false).Contains(root.Variable));
        return HasOneSign(slope)
            && root.Body.Nodes(node => node.DependsOn(root.Variable))
                .All(node =>
                    node switch
                    {
                        Choice => false,
                        Call call => inRange.Decide(call.Rules.Unbroken(call.Site)) == Truth.True,
                        Power { Exponent: not Number { Value.Sign: > 0 } } power => HasOneSign(power.Base),
                        _ => true,
                    }
                );

        bool HasOneSign(Expr value) => inRange.SignOf(value) is Sign.Positive or Sign.Negative;
    }
}
