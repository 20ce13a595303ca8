using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>
/// The values of one primitive function in every type of number. The order is that of a tail, and zero for any other function.
/// Vectors are left to the runtime's overloads, which generated code calls by the name in <see cref="FunctionRules"/>.
/// </summary>
internal abstract class FunctionValues(Function function)
{
    private static readonly FunctionValues[] ByFunction = Index([
        new ExpValues(),
        new LogValues(),
        new ExpTailValues(),
        new LogTailValues(),
        new NormalCdfValues(),
    ]);

    public Function Function { get; } = function;

    public static FunctionValues Of(Function function) => ByFunction[(int)function];

    /// <summary>The same double as generated code gets.</summary>
    public abstract double Double(int order, double x);

    /// <summary>The same, given the value of the next higher order, from which a tail follows cheaply.</summary>
    public virtual double Double(int order, double x, double next) => Double(order, x);

    public abstract Interval Interval(int order, Interval x);

    public abstract Jet Jet(int order, Jet x);

    public abstract Ball Ball(int order, Ball x);

    /// <summary>This holds for any function. One that grows or decays adds how fast, so that its integrals have tails.</summary>
    public virtual Asymptote Asymptote(int order, Asymptote x) => x.Through(jet => Jet(order, jet)) ?? Interval(order, x.Range);

    private static FunctionValues[] Index(FunctionValues[] entries)
    {
        var index = new FunctionValues[entries.Length];
        foreach (var entry in entries)
            index[(int)entry.Function] = entry;
        return index;
    }
}
