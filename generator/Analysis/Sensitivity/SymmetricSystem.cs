using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Solves small symmetric systems that may be indefinite, badly scaled or singular.</summary>
internal static class SymmetricSystem
{
    private const int ScalingRounds = 12;

    // Both speak of the scaled system, whose largest entries are near one.
    private const double SmallestEigenvalue = 1e-12;
    private const double SmallestShare = 1e-7;

    /// <summary>The solution, with NaN for each unknown that the system does not fix. The matrix is destroyed.</summary>
    public static double[] Solve(double[] matrix, double[] right)
    {
        var n = right.Length;
        if (!matrix.All(double.IsFinite))
            return [.. right.Select(_ => double.NaN)];

        var scales = Balance(matrix, n);
        double[] scaled = [.. right.Zip(scales, (entry, scale) => entry * scale)];
        var (vectors, solution) = (new double[n * n], new double[n]);
        Dense.Diagonalize(matrix, vectors, n);
        for (var k = 0; k < n; k++)
        {
            var vector = vectors.AsSpan(k * n, n);
            if (Math.Abs(matrix[k * n + k]) > SmallestEigenvalue)
            {
                Dense.AddMultiple(solution, Dense.Dot(vector, scaled) / matrix[k * n + k], vector);
                continue;
            }

            for (var i = 0; i < n; i++)
                solution[i] = Math.Abs(vector[i]) > SmallestShare ? double.NaN : solution[i];
        }

        return [.. solution.Zip(scales, (entry, scale) => entry * scale)];
    }

    /// <summary>Ruiz's method: scales rows and columns alike until the largest entry of each is near one.</summary>
    private static double[] Balance(double[] matrix, int n)
    {
        double[] scales = [.. Enumerable.Repeat(1.0, n)];
        var factors = new double[n];
        for (var round = 0; round < ScalingRounds; round++)
        {
            for (var i = 0; i < n; i++)
                scales[i] *= factors[i] = Dense.Largest(matrix.AsSpan(i * n, n)) is > 0 and var largest ? 1 / Math.Sqrt(largest) : 1;
            for (var k = 0; k < matrix.Length; k++)
                matrix[k] *= factors[k / n] * factors[k % n];
        }

        return scales;
    }
}
