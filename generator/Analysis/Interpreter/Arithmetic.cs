using ImperfectEpq.Algebra;

namespace ImperfectEpq.Analysis;

/// <summary>What the operations of a program mean for one type of number. Conditions are the numbers 1 and 0.</summary>
internal abstract class Arithmetic<T>
{
    public abstract T Pi { get; }
    public abstract T Infinity { get; }
    public abstract T Undefined { get; }

    public abstract T Constant(Rational value);

    /// <summary>Whether a condition holds, or null when this type of number cannot tell.</summary>
    public abstract bool? Decide(T condition);

    /// <summary>Runs steps that are neither leaves nor loops. Taking many at once keeps virtual calls out of the inner loop.</summary>
    public abstract void Execute(ReadOnlySpan<Step> steps, T[] registers);

    /// <summary>Runs an integral, sum or root, whose body takes <paramref name="captured"/> as its parameters.</summary>
    public abstract T Loop(in Step step, Interpreter<T> body, T from, T to, Span<T> captured);

    /// <summary>An operand that a step may lack.</summary>
    protected static T? Operand(T[] registers, int register) => register < 0 ? default : registers[register];
}
