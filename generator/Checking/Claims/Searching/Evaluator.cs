using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Checking;

/// <summary>Some expressions as a program, to be evaluated at many points.</summary>
internal sealed class Evaluator
{
    // An integral or root evaluates its body about this often.
    private const int LoopCost = 40;

    private readonly Dictionary<Expr, int> _positions = [];
    private readonly Dictionary<object, object> _interpreters = [];
    private readonly StraightLineProgram _program;

    public Evaluator(IEnumerable<Symbol> inputs, IEnumerable<Expr> outputs)
    {
        List<Expr> distinct = [.. outputs.Where(output => _positions.TryAdd(output, _positions.Count))];
        _program = Lowering.Plain([.. inputs], distinct);
        Cost = CostOf(_program);
    }

    /// <summary>Roughly the operations of one evaluation.</summary>
    public long Cost { get; }

    /// <summary>Where an expression's value is among the results.</summary>
    public int this[Expr output] => _positions[output];

    /// <summary>One value at one point, or NaN when the point leaves a symbol open.</summary>
    public static double At(Expr value, IReadOnlyDictionary<Symbol, double> point) => value switch
    {
        Number number => number.Value.ToDouble(),
        _ when !value.Symbols.All(point.ContainsKey) => double.NaN,
        _ => new Evaluator(value.Symbols, [value]).Run([.. value.Symbols.Select(symbol => point[symbol])])[0],
    };

    public double[] Run(double[] point) => Run(DoubleArithmetic.Instance, point);

    public Interval[] Run(Interval[] box) => Run(IntervalArithmetic.Instance, box);

    public Ball[] Run(IEnumerable<Rational> point, int bits) =>
        Run(Precisions.Of(bits), [.. point.Select(coordinate => Ball.FromRational(coordinate, bits))]);

    private static long CostOf(StraightLineProgram program) =>
        1 + program.Instructions.Sum(instruction => instruction.Body is null ? 1 : LoopCost * CostOf(instruction.Body));

    private T[] Run<T>(Arithmetic<T> arithmetic, T[] inputs)
    {
        if (!_interpreters.TryGetValue(arithmetic, out var interpreter))
            _interpreters[arithmetic] = interpreter = new Interpreter<T>(_program, arithmetic);
        var outputs = new T[_positions.Count];
        ((Interpreter<T>)interpreter).Run(inputs, outputs);
        return outputs;
    }
}
