using ImperfectEpq.Compiler;

namespace ImperfectEpq.Analysis;

/// <summary>Runs the programs of a model's <see cref="KnownShapes"/>. An instance serves one thread at a time.</summary>
internal sealed class InterpretedShapes(CompiledModel compiled)
{
    private readonly Interpreter<double> _valleys = compiled.Interpret(compiled.Shapes.OneValley);
    private readonly Interpreter<double>[] _replies = [.. compiled.Shapes.Replies.Select(reply => compiled.Interpret(reply.Program))];
    private readonly double[] _hasOneValley = new double[compiled.Regimes.All.Count];

    public int[] Replying { get; } = [.. compiled.Shapes.Replies.Select(reply => reply.Decision)];

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        _valleys.SetParameters(parameters);
        _valleys.Run([], _hasOneValley);
        foreach (var reply in _replies)
            reply.SetParameters(parameters);
    }

    public bool HasOneValley(int regime) => _hasOneValley[regime] == 1;

    /// <summary>A decision's best value, from the point followed by the sides.</summary>
    public double Reply(int decision, ReadOnlySpan<double> inputs)
    {
        var value = double.NaN;
        _replies[decision == Replying[0] ? 0 : 1].Run(inputs, new(ref value));
        return value;
    }
}
