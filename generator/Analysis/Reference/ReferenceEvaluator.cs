using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// The definition of the language: the value of a stated formula at a point, with no rewriting and no closed forms. It shares no rule
/// with the algebra. Arithmetic is rigorous, and calculus is estimated with room to spare, so its word can withhold a verdict and never
/// gives one. Where it cannot tell, the value is unknown. It spends from the work budget, and an instance is for one thread.
/// </summary>
internal sealed partial class ReferenceEvaluator
{
    private const int FunctionCost = 12;
    private const int MostPolesAtOnce = 2;

    private readonly Func<string, Real> _inputs;
    private readonly Frame _root = new(null, [], []);
    private long _allowed;

    /// <param name="inputs">The value of each free variable, by name.</param>
    public ReferenceEvaluator(Func<string, Real> inputs) => _inputs = inputs;

    /// <summary>Whether some division by zero has been replaced by a limit.</summary>
    public bool TookLimit { get; private set; }

    public Real Value(Stated formula)
    {
        _allowed = Work.Left;
        return WithLimits(formula, _root);
    }

    /// <summary>A singularity that is removable in the names of its divisor takes its limit.</summary>
    private Real WithLimits(Stated formula, Frame frame, int depth = 0)
    {
        var value = Value(formula, frame);
        if (formula.IsCondition || value.Pole?.Free.Where(formula.DependsOn).ToList() is not [_, ..] rates)
            return value;
        if (depth == MostPolesAtOnce || value.Pole == formula)
            return value;

        // Limits and derivatives step further than a limit around them would have to stay from the pole.
        if (formula.Nodes().Any(node => node.Form is Form.Limit or Form.Derivative && node.DependsOn(rates[0])))
            return Real.Unknown;
        var here = rates.ConvertAll(rate => Value(rate, frame));
        var limit = Extrapolation.Limit(
            [1, -1],
            step => WithLimits(formula, new(frame, rates, [.. here.Select((x, i) => x + step * Real.Near(Math.Sqrt(i + 1)))]), depth + 1)
        );
        TookLimit |= !limit.IsUndefined;
        return limit.IsUndefined ? value : limit;
    }

    private Real Value(Stated node, Frame frame)
    {
        frame = frame.OwnerOf(node);
        if (frame.Known.TryGetValue(node, out var known))
            return known;
        var steps = node.Form switch
        {
            Form.OdeValue => 4 * FunctionCost,
            Form.Call or Form.Power => FunctionCost,
            _ => 1,
        };
        Work.Spend(steps);

        // A mean of a root of an ODE shows in its first few steps that the budget will not see it through.
        if (frame.Forecast(steps) > _allowed)
            throw new AlgebraLimitException("it needs more arithmetic than the work budget allows");
        return frame.Known[node] = Compute(node, frame);
    }

    private Real Compute(Stated node, Frame frame)
    {
        Real Operand(int i) => Value(node.Operands[i], frame);
        return node.Form switch
        {
            Form.Number => Real.Of(node.Number),
            Form.Pi => BallMaths.Pi(Real.Bits),
            Form.Infinity => node.Signs == Sign.Positive ? Ball.Infinity : -Ball.Infinity,
            Form.Undefined => Real.Undefined,
            Form.Variable => frame.Find(node) ?? _inputs(node.Variable.Name),
            Form.Dummy => Real.Unknown,
            Form.Named => (node.IsZeroByName ? frame.Find(node) : null) ?? Operand(0),
            Form.Negation => -Operand(0),
            Form.Sum or Form.Product => Combined(node, frame),
            Form.Reciprocal => Operand(0).Sign == 0 ? PoleOf(node) : 1 / Operand(0),
            Form.Power => Operand(0).Sign == 0 && Operand(1).Sign < 0 ? PoleOf(node) : Operand(0).Pow(Operand(1)),
            Form.Call => Apply(node, Operand(0), Operand(node.Operands.Count - 1)),
            Form.Comparison => Compare(WithLimits(node.Operands[0], frame), node.Signs, WithLimits(node.Operands[1], frame)),
            Form.And or Form.Or => Join([.. node.Operands.Select(part => Value(part, frame))], decisive: node.Form == Form.Or),
            Form.Not => 1 - Operand(0),
            Form.If => Choose(node, frame),
            Form.Substitution => WithLimits(
                node.Operands[0],
                new(frame, node.Variables, [.. node.Operands.Skip(1).Select(value => WithLimits(value, frame))])
            ),
            Form.Integral => Quadrature.Integral(Probe(node.Operands[0], node.Variables[0], frame), Operand(1), Operand(2)),
            Form.Summation or Form.Multiplication => Counted(node, frame),
            Form.ArgMin => MinimumSearch.Least(Probe(node.Operands[0], node.Variables[0], frame), Operand(1), Operand(2)),
            Form.Root => SmallestRoot(node.Operands[0], node.Variables[0], (Operand(1), false, Operand(2), false), frame),
            Form.Solution => Solution(node, frame),
            Form.Mean => Mean(node, 0, frame),
            Form.Quantile => QuantileSearch.Find(x => Value(node.Operands[0], frame.With(node.Variables[0], x)), Operand(1)),
            Form.Derivative => Derivative(node, frame),
            Form.Limit => Limit(node, frame),
            Form.Series => Series(node, frame),
            Form.OdeValue => Ode(node.Operands[0], Operand(1), frame),
            Form.Ode or Form.Range or Form.Law => throw new ArgumentException($"A {node.Form} has no value of its own.", nameof(node)),
        };
    }

    private Real Combined(Stated node, Frame frame)
    {
        var total = Value(node.Operands[0], frame);
        for (var i = 1; i < node.Operands.Count; i++)
            total = node.Form == Form.Sum ? total + Value(node.Operands[i], frame) : total * Value(node.Operands[i], frame);
        return total;
    }

    private static Real Apply(Stated call, Real x, Real parameter)
    {
        var function = FunctionValues.Of(call.Function);
        return x.Exact is { } exact && function.Exactly(exact) is { } value
            ? Real.Of(value)
            : Real.From(x, parameter, function.Ball(call.Order, x.Ball, parameter.Ball));
    }

    private static Real PoleOf(Stated power) => Real.Undefined with { Pole = power.Operands[0] };

    private static Real Compare(Real left, Sign signs, Real right)
    {
        var areInfinite = left.Ball.Kind == BallKind.Infinite && right.Ball.Kind == BallKind.Infinite;
        var difference = areInfinite ? left.Sign!.Value - right.Sign!.Value : left - right;
        return difference.Sign is { } sign
            ? signs.HasFlag(((Rational)sign).ToSign())
                ? 1
                : 0
            : difference.IsFinite
                ? Ball.FromTruth(null)
                : difference;
    }

    // One decisive operand settles the matter, whatever the others are.
    private static Real Join(List<Real> parts, bool decisive) =>
        parts.Exists(part => part.Truth == decisive)
            ? decisive
                ? 1
                : 0
            : parts.TrueForAll(part => part.Truth == !decisive)
                ? decisive
                    ? 0
                    : 1
                : parts.TrueForAll(part => part.IsFinite)
                    ? Ball.FromTruth(null)
                    : parts.TrueForAll(part => part.Truth == !decisive || part.IsUndefined)
                        ? parts.Find(part => part.IsUndefined)
                        : Real.Unknown;

    // Too near a tie to tell, the value is one of the two.
    private Real Choose(Stated choice, Frame frame) =>
        Value(choice.Operands[0], frame) switch
        {
            { Truth: { } holds } => Value(choice.Operands[holds ? 1 : 2], frame),
            { IsFinite: true } => Ball.Hull(Value(choice.Operands[1], frame).Ball, Value(choice.Operands[2], frame).Ball),
            var none => none,
        };
}
