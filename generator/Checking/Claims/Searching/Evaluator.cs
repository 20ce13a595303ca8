using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>Some expressions as a program, to be evaluated at many points.</summary>
internal sealed class Evaluator
{
    // What one operation costs, in steps of algebra.
    private const double DoubleCost = 1.0 / 64;
    private const double IntervalCost = 1.0 / 12;
    private const double UsualBallCost = 1.5;

    private readonly Dictionary<Expr, int> _positions = [];
    private readonly Metered<double> _meter = new(DoubleArithmetic.Instance, DoubleCost);
    private readonly Dictionary<int, Interpreter<Ball>> _balls = [];
    private readonly StraightLineProgram _program;
    private Interpreter<double>? _doubles;
    private Interpreter<Interval>? _intervals;

    public Evaluator(IEnumerable<Symbol> inputs, IEnumerable<Expr> outputs)
    {
        List<Expr> distinct = [.. outputs.Where(output => _positions.TryAdd(output, _positions.Count))];
        _program = Lowering.Plain([.. inputs], distinct);
        Work.Spend(_program.Instructions.Count);
    }

    /// <summary>The operations done in doubles so far.</summary>
    public long Operations => _meter.Operations;

    /// <summary>Where an expression's value is among the results.</summary>
    public int this[Expr output] => _positions[output];

    /// <summary>One value at one point, or NaN when the point leaves a symbol open.</summary>
    public static double At(Expr value, IReadOnlyDictionary<Symbol, double> point) =>
        value switch
        {
            Number number => number.Value.ToDouble(),
            _ when !value.Symbols.All(point.ContainsKey) => double.NaN,
            _ => new Evaluator(value.Symbols, [value]).Run([.. value.Symbols.Select(symbol => point[symbol])])[0],
        };

    public double[] Run(double[] point) => Run(_doubles ??= new(_program, _meter), point);

    public Interval[] Run(Interval[] box) =>
        Run(_intervals ??= new(_program, new Metered<Interval>(IntervalArithmetic.Instance, IntervalCost)), box);

    public Ball[] Run(IEnumerable<Rational> point, int bits)
    {
        if (!_balls.TryGetValue(bits, out var interpreter))
            _balls[bits] = interpreter = new(_program, new Metered<Ball>(Precisions.Of(bits), UsualBallCost * bits / Precisions.Usual));
        return Run(interpreter, [.. point.Select(coordinate => Ball.FromRational(coordinate, bits))]);
    }

    private T[] Run<T>(Interpreter<T> interpreter, T[] inputs)
    {
        var outputs = new T[_positions.Count];
        interpreter.Run(inputs, outputs);
        return outputs;
    }
}
