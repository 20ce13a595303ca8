using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Tests;

/// <summary>Writes a straight-line program from C# arithmetic, so that the interpreter is tested without the compiler.</summary>
internal sealed class ProgramSketch
{
    private readonly List<Instruction> _instructions = [];

    public static StraightLineProgram Of(int inputs, Func<Value[], Value[]> outputs)
    {
        var sketch = new ProgramSketch();
        var results = outputs([.. Enumerable.Range(0, inputs).Select(i => sketch.Add(new(Operation.Input) { Index = i }))]);
        return new(inputs, sketch._instructions, [.. results.Select(result => result.Position)]);
    }

    public static T Run<T>(StraightLineProgram program, Arithmetic<T> arithmetic, params T[] inputs)
    {
        var outputs = new T[program.Outputs.Count];
        new Interpreter<T>(program, arithmetic).Run(inputs, outputs);
        return outputs[0];
    }

    private Value Add(Instruction instruction)
    {
        _instructions.Add(instruction);
        return new(this, _instructions.Count - 1);
    }

    internal sealed record Value(ProgramSketch Sketch, int Position)
    {
        public Value Infinity => Sketch.Add(new(Operation.Infinity));
        public Value Pi => Sketch.Add(new(Operation.Pi));
        public Value Exp => Call(Function.Exp);
        public Value Log => Call(Function.Ln);
        public Value Sqrt => Apply(Operation.Sqrt);

        public static Value operator -(Value a) => a.Apply(Operation.Negate);

        public static Value operator +(Value a, Value b) => a.Apply(Operation.Add, b);

        public static Value operator -(Value a, Value b) => a.Apply(Operation.Subtract, b);

        public static Value operator *(Value a, Value b) => a.Apply(Operation.Multiply, b);

        public static Value operator /(Value a, Value b) => a.Apply(Operation.Divide, b);

        /// <summary>A constant in the same program.</summary>
        public Value Number(int numerator, int denominator = 1) =>
            Sketch.Add(new(Operation.Constant) { Number = new Rational(numerator, denominator) });

        public Value Apply(Operation operation, params Value[] others) =>
            Sketch.Add(new(operation, [Position, .. others.Select(other => other.Position)]));

        public Value Call(Function function, int order = 0, params Value[] parameter) =>
            Sketch.Add(new(Operation.Call, [Position, .. parameter.Select(own => own.Position)]) { Function = function, Index = order });

        public Value IfAbove(Value other, Value then, Value otherwise) =>
            Apply(Operation.Greater, other).Apply(Operation.Select, then, otherwise);

        /// <summary>A loop from this value to another, whose body takes the running variable and one captured value.</summary>
        public Value Loop(Operation operation, Value to, Value captured, Func<Value, Value, Value[]> body) =>
            Sketch.Add(new(operation, Position, to.Position, captured.Position) { Body = Of(2, x => body(x[0], x[1])) });
    }
}
