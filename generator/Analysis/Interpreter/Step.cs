using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>An instruction with its result and operands as register numbers. An operand that it lacks is -1.</summary>
internal readonly record struct Step(Operation Operation, int Result, int A, int B, int C, int Index, FunctionValues? Function);
