using ImperfectEpq.Compiler;

namespace ImperfectEpq.Analysis;

/// <summary>Runs a model's programs in doubles.</summary>
internal static class Evaluation
{
    public static Interpreter<double> Interpret(this CompiledModel compiled, StraightLineProgram program) =>
        new(program, DoubleArithmetic.Instance, compiled.ParameterCount);

    /// <summary>A program's outputs at one point. For many points, keep an interpreter.</summary>
    public static double[] Evaluate(this StraightLineProgram program, params ReadOnlySpan<double> inputs)
    {
        var outputs = new double[program.Outputs.Count];
        new Interpreter<double>(program, DoubleArithmetic.Instance).Run(inputs, outputs);
        return outputs;
    }
}
