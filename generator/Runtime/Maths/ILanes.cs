namespace ImperfectEpq.Runtime;

/// <summary>
/// Lane-by-lane arithmetic on <typeparamref name="T"/>, so that an algorithm is written once for numbers and vectors.
/// These are methods on the bare vector, because wrappers with operators use up the JIT's inlining allowance in a large kernel.
/// </summary>
internal interface ILanes<T>
{
    static abstract T Of(double value);
    static abstract T Add(T a, T b);
    static abstract T Subtract(T a, T b);
    static abstract T Multiply(T a, T b);
    static abstract T Divide(T a, T b);

    /// <summary>a*b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>sum*x + coefficient.</summary>
    static abstract T Horner(T sum, T x, double coefficient);
    static abstract T Abs(T x);
    static abstract T Sqrt(T x);
    static abstract T Exp(T x);
    static abstract T Log(T x);
    static abstract bool AnyLess(T a, T b);
    static abstract T IfLess(T a, T b, T then, T otherwise);
}

/// <summary>What the vector forms of exp and log need as well: work on the bits of each lane.</summary>
internal interface IVectorLanes<T> : ILanes<T>
{
    static abstract bool AllLess(T a, T b);
    static abstract T And(T a, T b);
    static abstract T AddBits(T a, T b);
    static abstract T ShiftToExponent(T x);
    static abstract T ShiftFromExponent(T x);
}
