using System.Runtime.CompilerServices;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Evaluates a straight-line program in any type of number. An instance owns its registers, so it serves one thread at a time.
/// </summary>
internal sealed class Interpreter<T>
{
    private readonly Schedule _schedule;
    private readonly T[] _registers;
    private readonly int[] _outputs;
    private readonly (Interpreter<T> Body, T[] Captured)?[] _loops;
    private readonly int _firstParameter;
    private readonly int _parameterCount;
    private readonly int _firstInput;
    private readonly int _inputCount;

    // A deferred register is fresh if it was computed since its inputs were last set.
    private readonly long[] _computedAt;
    private readonly int[] _pending;
    private long _clock;
    private long _parametersSetAt;
    private bool _isReady;
    private object? _kept;

    /// <summary>
    /// The first <paramref name="parameterCount"/> inputs go to <see cref="SetParameters"/>, and the rest to <see cref="Run"/>.
    /// </summary>
    public Interpreter(StraightLineProgram program, Arithmetic<T> arithmetic, int parameterCount = 0)
        : this(typeof(T) == typeof(double) ? program : PlainForms.Of(program), arithmetic, 0, parameterCount) { }

    private Interpreter(StraightLineProgram program, Arithmetic<T> arithmetic, int firstParameter, int parameterCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(parameterCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parameterCount, program.InputCount);
        if (typeof(T) == typeof(double) && program.Counts is null)
            program = SharedPanels.Add(program, firstParameter == 0 ? parameterCount : 0);
        (Program, Arithmetic, Parts) = (program, arithmetic, new T[program.Counts?.Integrands ?? 0]);
        (_schedule, HasLoops) = (new(program, firstParameter, parameterCount), program.HasLoops);
        (_firstParameter, _parameterCount) = (firstParameter, parameterCount);
        (_firstInput, _inputCount) = (firstParameter == 0 ? parameterCount : 0, program.InputCount - parameterCount);
        _outputs = [.. program.Outputs.Select(_schedule.RegisterOf)];
        _registers = new T[_schedule.Steps.Length];
        _loops = new (Interpreter<T>, T[])?[_registers.Length];
        _computedAt = new long[_registers.Length];
        _pending = new int[_registers.Length];
        for (var i = 0; i < program.Instructions.Count; i++)
            Prepare(program.Instructions[i], _schedule.RegisterOf(i));
        Features = [.. program.Features.Select(f => (f.Kind, new Interpreter<T>(f.Program, arithmetic, firstParameter, parameterCount)))];
    }

    public StraightLineProgram Program { get; }
    public Arithmetic<T> Arithmetic { get; }
    public bool HasLoops { get; }

    /// <summary>For a panel's body, where the arithmetic leaves the integrals.</summary>
    public T[] Parts { get; }

    /// <summary>For a loop's body, the interpreters of its features.</summary>
    public (FeatureKind Kind, Interpreter<T> Values)[] Features { get; }

    /// <summary>Does the work that depends on the parameters alone.</summary>
    public void SetParameters(ReadOnlySpan<T> parameters)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, _parameterCount);
        parameters.CopyTo(_registers.AsSpan(_firstParameter));
        (_parametersSetAt, _isReady) = (++_clock, false);

        // A work budget may run out in here, and then the next run starts again.
        Execute(_schedule.ForParameters);
        _isReady = true;
    }

    /// <summary>Evaluates the outputs from the inputs that are not parameters.</summary>
    public void Run(ReadOnlySpan<T> inputs, Span<T> outputs) => Run(inputs, [], outputs);

    /// <summary>The same, for inputs that come in two parts.</summary>
    public void Run(ReadOnlySpan<T> inputs, ReadOnlySpan<T> moreInputs, Span<T> outputs)
    {
        var registers = _registers;
        var places = _outputs;
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length + moreInputs.Length, _inputCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(outputs.Length, places.Length);

        // There are too few inputs to repay a call that copies them.
        var next = _firstInput;
        foreach (var input in inputs)
            registers[next++] = input;
        foreach (var input in moreInputs)
            registers[next++] = input;
        RunOnRegisters();
        for (var i = 0; i < places.Length; i++)
            outputs[i] = registers[places[i]];
    }

    /// <summary>The first output of a loop's body at one value of its running variable.</summary>
    public T ValueAt(T x)
    {
        _registers[_firstInput] = x;
        RunOnRegisters();
        return _registers[_outputs[0]];
    }

    /// <summary>Both outputs of a root's body.</summary>
    public (T Value, T Slope) ValueAndSlopeAt(T x) => (ValueAt(x), _registers[_outputs[1]]);

    /// <summary>A new interpreter of the same program in another arithmetic.</summary>
    public Interpreter<TOther> In<TOther>(Arithmetic<TOther> arithmetic) => new(Program, arithmetic, _firstParameter, _parameterCount);

    /// <summary>The one thing that an arithmetic keeps with a loop's body from one call to the next.</summary>
    public TKept Keep<TKept>(Func<Interpreter<T>, TKept> create)
        where TKept : class => (TKept)(_kept ??= create(this));

    /// <summary>Keeps an interpreter of the same program in another arithmetic.</summary>
    public Interpreter<TOther> Twin<TOther>(Arithmetic<TOther> arithmetic) => Keep(body => body.In(arithmetic));

    private void Prepare(Instruction instruction, int register)
    {
        if (instruction.Body is { } body)
            _loops[register] = (new(body, Arithmetic, 1, body.InputCount - 1), new T[body.InputCount - 1]);

        // Every other register is without a value until it is written.
        _registers[register] =
            instruction.Operation == Operation.Constant ? Arithmetic.Constant(instruction.Number)
            : instruction.Operation == Operation.Pi ? Arithmetic.Pi
            : instruction.Operation == Operation.Infinity ? Arithmetic.Infinity
            : Arithmetic.Undefined;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunOnRegisters()
    {
        if (!_isReady)
        {
            if (_parameterCount > 0)
                throw new InvalidOperationException("Set the parameters before the first run.");
            SetParameters([]);
        }

        // In doubles the solver and the loops look often enough, and a run is too short to pay for it.
        if (typeof(T) != typeof(double))
            Interruption.Check();
        _clock++;
        var stage = _schedule.ForEachRun;
        if (stage.Pauses.Length == 0)
            Arithmetic.Execute(stage.Steps, _registers);
        else
            Execute(stage);
    }

    private void Execute(Schedule.Stage stage)
    {
        var done = 0;
        foreach (var pause in stage.Pauses)
        {
            Arithmetic.Execute(stage.Steps.AsSpan(done, pause - done), _registers);
            Demand(stage.Steps[pause].Result);
            done = pause + 1;
        }

        Arithmetic.Execute(stage.Steps.AsSpan(done), _registers);
    }

    /// <summary>Computes a register after the deferred ones that it needs. A chain of them can be too long for recursion.</summary>
    private void Demand(int target)
    {
        _pending[0] = target;
        for (var top = 0; top >= 0;)
        {
            var register = _pending[top];
            if (StaleOperand(register) is >= 0 and var operand)
            {
                _pending[++top] = operand;
                continue;
            }

            Compute(register);
            _computedAt[register] = _clock;
            top--;
        }
    }

    private int StaleOperand(int register)
    {
        ref readonly var step = ref _schedule.Steps[register];
        if (step.Operation == Operation.Select && !IsStale(step.A) && Arithmetic.Decide(_registers[step.A]) is { } holds)
        {
            var arm = holds ? step.B : step.C;
            return IsStale(arm) ? arm : -1;
        }

        foreach (var operand in _schedule.Operands[register])
        {
            if (IsStale(operand))
                return operand;
        }

        return -1;
    }

    private bool IsStale(int register) =>
        _schedule.IsDeferred[register] && _computedAt[register] < (_schedule.Varies[register] ? _clock : _parametersSetAt);

    private void Compute(int register)
    {
        if (_schedule.Steps[register] is { Operation: Operation.Part } part)
        {
            _registers[register] = _loops[part.A]!.Value.Body.Parts[part.Index];
            return;
        }

        if (_loops[register] is not var (body, captured))
        {
            Arithmetic.Execute(_schedule.Steps.AsSpan(register, 1), _registers);
            return;
        }

        var operands = _schedule.Operands[register];
        for (var i = 0; i < captured.Length; i++)
            captured[i] = _registers[operands[i + 2]];
        var step = _schedule.Steps[register];
        _registers[register] = Arithmetic.Loop(step, body, _registers[step.A], _registers[step.B], captured);
    }
}
