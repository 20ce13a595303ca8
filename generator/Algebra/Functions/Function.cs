namespace ImperfectEpq.Algebra;

/// <summary>The primitive functions. Each has its entry in <see cref="FunctionRules"/>.</summary>
internal enum Function
{
    Exp,
    Ln,

    /// <summary>The series of e^z from its k-th term on, over z^k: (e^z - 1)/z for k = 1. It is accurate at and near z = 0.</summary>
    ExpTail,

    /// <summary>The integral of u^(k - 1)/(1 + z*u) over [0, 1]: ln(1 + z)/z for k = 1. It is accurate at and near z = 0.</summary>
    LogTail,
    NormalCdf,
    NormalQuantile,
    Erf,
    Sin,
    Cos,
    Atan,

    /// <summary>The real part of the exponential tail of a + i*x: sin(x)/x for k = 1 and a = 0.</summary>
    CosTail,

    /// <summary>The imaginary part of the exponential tail of a + i*x.</summary>
    SinTail,
    Sinh,
    Cosh,
    Tanh,
    LambertW,
    LowerLambertW,
    Gamma,
    LogGamma,

    /// <summary>The derivative of ln(gamma(x)) for the order 0, and the derivatives of that.</summary>
    Polygamma,

    /// <summary>How much a polygamma function rises from a - x to a. It is accurate however large a is.</summary>
    PolygammaRise,

    /// <summary>The number of ways to choose x of a.</summary>
    Choose,

    /// <summary>x^(a - 1)*e^-x/gamma(a).</summary>
    GammaDensity,

    /// <summary>The integral of the gamma density up to x for the order 0, and its derivatives in a.</summary>
    LowerGamma,

    /// <summary>The integral of the gamma density from x on.</summary>
    UpperGamma,
    Floor,
    Ceiling,
}
