using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>
/// The values of one primitive function in every type of number. The order is zero for a function that has none.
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
        new NormalQuantileValues(),
        RisingValues.Erf,
        new SineValues(Function.Sin, rightAngles: 0),
        new SineValues(Function.Cos, rightAngles: 1),
        RisingValues.Atan,
        new WaveTailValues(Function.CosTail, isReal: true),
        new WaveTailValues(Function.SinTail, isReal: false),
        RisingValues.Sinh,
        new CoshValues(),
        RisingValues.Tanh,
        new LambertValues(Function.LambertW, side: 1),
        new LambertValues(Function.LowerLambertW, side: -1),
        new GammaValues(),
        new LogGammaValues(),
        new PolygammaValues(),
        new PolygammaRiseValues(),
        new ChooseValues(),
        new GammaDensityValues(),
        new IncompleteGammaValues(Function.LowerGamma, isUpper: false),
        new IncompleteGammaValues(Function.UpperGamma, isUpper: true),
        new StepValues(Function.Floor, direction: 1),
        new StepValues(Function.Ceiling, direction: -1),
    ]);

    public Function Function { get; } = function;

    public static FunctionValues Of(Function function) => ByFunction[(int)function];

    /// <summary>The same double as generated code gets.</summary>
    public abstract double Double(int order, double x);

    /// <summary>The same, given a second operand: the parameter, or for a tail its next order, from which it follows cheaply.</summary>
    public virtual double Double(int order, double x, double a) => Double(order, x);

    public abstract Interval Interval(int order, Interval x);

    public abstract Jet Jet(int order, Jet x);

    public abstract Ball Ball(int order, Ball x);

    /// <summary>This holds for any function. One that grows or decays adds how fast, so that its integrals have tails.</summary>
    public virtual Asymptote Asymptote(int order, Asymptote x) => x.Through(jet => Jet(order, jet)) ?? Interval(order, x.Range);

    /// <summary>The value at an exact number, for a function that always has an exact one.</summary>
    public virtual Rational? Exactly(Rational x) => null;

    // What the interpreter calls. Only a function with a parameter reads the second operand.
    public virtual Interval Interval(int order, Interval x, Interval a) => Interval(order, x);

    public virtual Jet Jet(int order, Jet x, Jet a) => Jet(order, x);

    public virtual Ball Ball(int order, Ball x, Ball a) => Ball(order, x);

    public virtual Asymptote Asymptote(int order, Asymptote x, Asymptote a) => Asymptote(order, x);

    private static FunctionValues[] Index(FunctionValues[] entries)
    {
        var index = new FunctionValues[entries.Length];
        foreach (var entry in entries)
            index[(int)entry.Function] = entry;
        return index;
    }
}
