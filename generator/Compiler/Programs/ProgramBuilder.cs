using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Appends instructions, each distinct one once, which shares subexpressions. It folds exact constants, and gathers factors
/// that depend only on parameters so that they multiply one another once and not at every point.
/// </summary>
/// <param name="parameterCount">How many of the leading inputs are parameters.</param>
internal sealed class ProgramBuilder(int parameterCount)
{
    private readonly List<Instruction> _instructions = [];
    private readonly List<bool> _isFixed = [];
    private readonly Dictionary<Instruction, int> _positions = new(SameValue.Instance);

    public int Zero => Constant(0);
    public int One => Constant(1);

    public Instruction this[int value] => _instructions[value];

    /// <summary>Whether a value depends only on parameters.</summary>
    public bool IsFixed(int value) => _isFixed[value];

    public bool IsZero(int value) => this[value] is { Operation: Operation.Constant, Number.IsZero: true };

    public int Constant(Rational number) => Append(new Instruction(Operation.Constant) { Number = number });

    public int Input(int index) => Append(new Instruction(Operation.Input) { Index = index });

    public int Append(Operation operation, params int[] operands) => Append(new Instruction(operation, operands));

    public int Append(Instruction instruction)
    {
        Work.Spend();
        if (_positions.TryGetValue(instruction, out var known))
            return known;
        _instructions.Add(instruction);
        _isFixed.Add(instruction.Operation == Operation.Input ? instruction.Index < parameterCount : instruction.Operands.All(IsFixed));
        return _positions[instruction] = _instructions.Count - 1;
    }

    /// <summary>Records what a value means, unless it already has a meaning.</summary>
    public int Label(int value, Origin origin)
    {
        _instructions[value] = this[value] with { Origin = this[value].Origin ?? origin };
        return value;
    }

    public int Negate(int a) => Multiply(Constant(-1), a);

    public int Subtract(int a, int b) =>
        IsZero(b) ? a
        : IsZero(a) ? Negate(b)
        : Append(Operation.Subtract, a, b);

    public int Add(int a, int b)
    {
        if (IsZero(a) || IsZero(b))
            return IsZero(a) ? b : a;
        if (NumberOf(a) is { } x && NumberOf(b) is { } y)
            return Constant(x + y);

        // k*x + m*x = (k + m)*x, and k*x + k*y = k*(x + y)
        var ((k, u), (m, v)) = (Factors(a), Factors(b));
        if (u == v && !IsFixed(a))
            return Multiply(Add(k, m), u);
        if (k == m && k != One && !IsFixed(a) && !IsFixed(b))
            return Multiply(k, Add(u, v));
        return this[b].Operation == Operation.Negate ? Append(Operation.Subtract, a, this[b].Operands[0])
            : this[a].Operation == Operation.Negate ? Append(Operation.Subtract, b, this[a].Operands[0])
            : Append(Operation.Add, Math.Min(a, b), Math.Max(a, b));
    }

    public int Multiply(int a, int b)
    {
        if (IsZero(a) || IsZero(b))
            return Zero;
        if (IsFixed(a) && IsFixed(b))
            return Scale(a, b);
        var ((k, u), (m, v)) = (Factors(a), Factors(b));
        return Scale(Scale(k, m), Scale(u, v));
    }

    public int Divide(int a, int b) =>
        b == One ? a
        : NumberOf(a) is { } x && NumberOf(b) is { IsZero: false } y ? Constant(x / y)
        : Append(Operation.Divide, a, b);

    public int Select(int condition, int then, int otherwise, bool isSafeguard = false) =>
        then == otherwise ? then : Append(new Instruction(Operation.Select, condition, then, otherwise) { Index = isSafeguard ? 1 : 0 });

    /// <summary>The program that computes these values, and nothing else.</summary>
    public StraightLineProgram Build(int inputCount, IEnumerable<int> outputs) =>
        DeadCode.Remove(new(inputCount, _instructions, [.. outputs]));

    private Rational? NumberOf(int value) => this[value].Operation == Operation.Constant ? this[value].Number : null;

    /// <summary>A value as a fixed factor times one that varies.</summary>
    private (int Fixed, int Varying) Factors(int value) =>
        this[value] switch
        {
            _ when IsFixed(value) => (value, One),
            { Operation: Operation.Negate, Operands: [var x] } => (Constant(-1), x),
            { Operation: Operation.Multiply, Operands: [var k, var x] } when IsFixed(k) => (k, x),
            _ => (One, value),
        };

    private int Scale(int a, int b) =>
        (NumberOf(a), NumberOf(b)) switch
        {
            ({ } x, { } y) => Constant(x * y),
            (null, not null) => Scale(b, a),
            ({ IsOne: true }, _) => b,
            ({ } x, _) when this[b] is { Operation: Operation.Negate, Operands: [var inner] } => Scale(Constant(-x), inner),
            ({ } x, _) when this[b] is { Operation: Operation.Multiply, Operands: [var k, var inner] } && NumberOf(k) is { } y => Scale(
                Constant(x * y),
                inner
            ),
            ({ } x, _) => x == -1 ? Append(Operation.Negate, b) : Append(Operation.Multiply, a, b),
            _ => IsFixed(a) != IsFixed(b)
                ? Append(Operation.Multiply, IsFixed(a) ? [a, b] : [b, a])
                : Append(Operation.Multiply, Math.Min(a, b), Math.Max(a, b)),
        };

    private sealed class SameValue : IEqualityComparer<Instruction>
    {
        public static SameValue Instance { get; } = new();

        public bool Equals(Instruction a, Instruction b) =>
            a.Operation == b.Operation
            && a.Index == b.Index
            && a.Function == b.Function
            && a.Number == b.Number
            && a.Operands.SequenceEqual(b.Operands)
            && (a.Body is null || HaveSameSteps(a.Body, b.Body!));

        public int GetHashCode(Instruction instruction) =>
            instruction.Operands.Aggregate(
                unchecked(((int)instruction.Operation * 31 + instruction.Index) * 31 + instruction.Number.GetHashCode()),
                (hash, operand) => unchecked(hash * 1_000_003 + operand)
            );

        private bool HaveSameSteps(StraightLineProgram a, StraightLineProgram b) =>
            a.Outputs.SequenceEqual(b.Outputs) && a.Instructions.SequenceEqual(b.Instructions, this);
    }
}
