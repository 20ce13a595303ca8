using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;
using Lanes = System.Numerics.Vector<double>;

namespace ImperfectEpq.Analysis;

/// <summary>An interpreted problem that also takes a point in each lane, so a scan decodes each instruction once for several.</summary>
internal sealed class InterpretedVectorProblem : InterpretedProblem, IVectorProblem
{
    private readonly Interpreter<Lanes> _rows;
    private readonly (int Decision, Interpreter<Lanes> Value)[] _replies;
    private readonly Lanes[] _parameters;
    private readonly Lanes[] _sides;

    private InterpretedVectorProblem(CompiledModel compiled)
        : base(compiled)
    {
        _rows = InVectors(compiled.Rows);
        _replies = [.. compiled.Shapes.Replies.Select(reply => (reply.Decision, InVectors(reply.Program)))];
        (_parameters, _sides) = (new Lanes[compiled.ParameterCount], new Lanes[compiled.Regimes.Sides.Count]);

        Interpreter<Lanes> InVectors(StraightLineProgram program) => compiled.Interpret(program).In(VectorArithmetic.Instance);
    }

    /// <summary>The problem in vectors; or without them if it has a loop, or steps, for which the solver searches another.</summary>
    public static InterpretedProblem IfPossible(CompiledModel compiled)
    {
        var hasLoops = compiled.Rows.HasLoops || compiled.Shapes.Replies.Any(reply => reply.Program.HasLoops);

        // A browser interprets the vector functions too, while the scalar ones are compiled.
        return hasLoops || compiled.Searched != compiled || OperatingSystem.IsBrowser()
            ? new InterpretedProblem(compiled)
            : new InterpretedVectorProblem(compiled);
    }

    public override InterpretedProblem With(ReadOnlySpan<double> parameters)
    {
        _rows.SetParameters(InEachLane(parameters, _parameters));
        foreach (var reply in _replies)
            reply.Value.SetParameters(_parameters);
        return base.With(parameters);
    }

    public void Evaluate(ReadOnlySpan<Lanes> point, ReadOnlySpan<double> sides, Span<Lanes> rows) =>
        _rows.Run(point, InEachLane(sides, _sides), rows);

    public Lanes Reply(int decision, ReadOnlySpan<Lanes> point, ReadOnlySpan<double> sides)
    {
        var value = new Lanes(double.NaN);
        foreach (var reply in _replies)
        {
            if (reply.Decision == decision)
                reply.Value.Run(point, InEachLane(sides, _sides), new(ref value));
        }

        return value;
    }

    private static Lanes[] InEachLane(ReadOnlySpan<double> values, Lanes[] vectors)
    {
        for (var i = 0; i < values.Length; i++)
            vectors[i] = new(values[i]);
        return vectors;
    }
}
