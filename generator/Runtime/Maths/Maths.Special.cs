using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImperfectEpq.Runtime;

// The functions that have no vector form. Each is NaN outside its domain, and an order runs up to 64.
public static partial class Maths
{
    /// <summary>The inverse of the standard normal distribution function, between 0 and 1.</summary>
    public static double NormalQuantile(double q) => InverseFunctions.NormalQuantile(q);

    /// <summary>The w from -1 up for which w*e^w = x.</summary>
    public static double LambertW(double x) => InverseFunctions.LambertW(x, lowerBranch: false);

    /// <summary>The w from -1 down for which w*e^w = x.</summary>
    public static double LowerLambertW(double x) => InverseFunctions.LambertW(x, lowerBranch: true);

    /// <summary>The gamma function.</summary>
    public static double Gamma(double x) => GammaFunction.Value(x);

    /// <summary>The logarithm of the gamma function, for a positive x.</summary>
    public static double LogGamma(double x) => GammaFunction.Log(x).High;

    /// <summary>The derivative of the logarithm of the gamma function for order 0, and the derivatives of that.</summary>
    public static double Polygamma(int order, double x) => GammaFunction.Polygamma(Checked(order), x);

    /// <summary>A polygamma function at a less the same at a - x, with no cancellation when a is large.</summary>
    public static double PolygammaRise(int order, double a, double x) => GammaFunction.PolygammaRise(Checked(order), a, x);

    /// <summary>The binomial coefficient, for any real arguments but those at a pole.</summary>
    public static double Choose(double n, double k) => GammaFunction.Choose(n, k);

    /// <summary>x^(a - 1)*e^-x/gamma(a), the density of the gamma distribution with shape a and scale 1.</summary>
    public static double GammaDensity(double a, double x) => GammaFunction.Density(a, x);

    /// <summary>The integral of the gamma density up to x for order 0, and its derivatives in a.</summary>
    public static double LowerGamma(int order, double a, double x) =>
        order == 0 ? IncompleteGamma.Tail(a, x, upper: false) : IncompleteGamma.Derivative(Checked(order), a, x);

    /// <summary>The integral of the gamma density from x on.</summary>
    public static double UpperGamma(double a, double x) => IncompleteGamma.Tail(a, x, upper: true);

    /// <summary>The real part of the exponential tail of a + i*x: sin(x)/x for order 1 and a = 0.</summary>
    public static double CosTail(int order, double a, double x) => WaveTails.Evaluate(order, new(a, x)).Real;

    /// <summary>The imaginary part of the exponential tail of a + i*x.</summary>
    public static double SinTail(int order, double a, double x) => WaveTails.Evaluate(order, new(a, x)).Imaginary;

    /// <summary>A function of two numbers in each lane, for one that has no vector form.</summary>
    public static Vector<double> InEachLane(Func<double, double, double> function, Vector<double> a, Vector<double> x) =>
        Lanes.Map(function, a, x);

    /// <inheritdoc cref="InEachLane(Func{double, double, double}, Vector{double}, Vector{double})"/>
    public static Vector512<double> InEachLane(Func<double, double, double> function, Vector512<double> a, Vector512<double> x) =>
        Lanes.Map(function, a, x);

    private static int Checked(int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxTailOrder);
        return order;
    }
}
