using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>The exponential tail of a complex number, whose two parts are the integrals of a damped cosine and sine.</summary>
internal static class WaveTails
{
    /// <summary>The series is stable while |z| is below about the order, and the climb from e^z is stable above that.</summary>
    public static Complex Evaluate(int order, Complex z)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, Maths.MaxTailOrder);
        if (z.Magnitude <= order)
        {
            // Enough for the product of order/(order + j) to fall below 1e-17.
            var sum = Complex.One;
            for (var j = 11 + (int)(9.5 * Math.Sqrt(order)); j > 0; j--)
                sum = 1 + sum * z / (order + j);
            return sum * Coefficients.InverseFactorials[order];
        }

        var tail = Complex.FromPolarCoordinates(Math.Exp(z.Real), z.Imaginary);
        for (var k = 0; k < order; k++)
            tail = (tail - Coefficients.InverseFactorials[k]) / z;
        return tail;
    }
}
