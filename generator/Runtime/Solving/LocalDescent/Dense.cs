using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>Linear algebra on small matrices, stored row by row, in memory that the caller owns.</summary>
internal static class Dense
{
    /// <summary>Jacobi's method converges quadratically, usually within ten sweeps. The limit ends it on a matrix with a NaN.</summary>
    private const int MostSweeps = 40;

    /// <summary>An entry below this share of its two diagonal entries is less than their rounding.</summary>
    private const double Negligible = 1e-16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>The sum, in two halves that the processor adds side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> vector)
    {
        double even = vector.Length % 2 == 0 ? 0 : vector[^1],
            odd = 0;
        for (int i = 1; i < vector.Length; i += 2)
        {
            even += vector[i - 1];
            odd += vector[i];
        }

        return even + odd;
    }

    public static void Multiply(Span<double> target, double factor)
    {
        foreach (ref double entry in target)
        {
            entry *= factor;
        }
    }

    public static double Largest(ReadOnlySpan<double> vector)
    {
        double largest = 0;
        foreach (double entry in vector)
        {
            largest = double.MaxNative(largest, Math.Abs(entry));
        }

        return largest;
    }

    /// <summary>
    /// Solves a symmetric system in place by L D L', or returns false if a pivot is not above its entry in
    /// <paramref name="leastPivots"/>. The matrix is destroyed.
    /// </summary>
    public static bool SolvePositive(Span<double> matrix, Span<double> vector, ReadOnlySpan<double> leastPivots)
    {
        int n = vector.Length;
        for (int i = 0; i < n; i++)
        {
            double pivot = matrix[(i * n) + i];
            if (!(pivot > leastPivots[i]))
            {
                return false;
            }

            double reciprocal = matrix[(i * n) + i] = 1 / pivot;
            for (int j = i + 1; j < n; j++)
            {
                double factor = matrix[(i * n) + j] * reciprocal;
                vector[j] -= factor * vector[i];
                for (int k = j; k < n; k++)
                {
                    matrix[(j * n) + k] -= factor * matrix[(i * n) + k];
                }
            }
        }

        for (int i = n - 1; i >= 0; i--)
        {
            double sum = vector[i];
            for (int j = i + 1; j < n; j++)
            {
                sum -= matrix[(i * n) + j] * vector[j];
            }

            vector[i] = sum * matrix[(i * n) + i];
        }

        return true;
    }

    /// <summary>Jacobi's method: leaves the eigenvalues on the diagonal, and an eigenvector in each row of the vectors.</summary>
    public static void Diagonalize(Span<double> matrix, Span<double> vectors, int n)
    {
        vectors[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            vectors[(i * n) + i] = 1;
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MostSweeps; sweep++)
        {
            rotated = false;
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                {
                    double off = matrix[(p * n) + q],
                        first = matrix[(p * n) + p],
                        second = matrix[(q * n) + q];
                    if (Math.Abs(off) <= Negligible * (Math.Abs(first) + Math.Abs(second)))
                    {
                        continue;
                    }

                    double cotangent = (second - first) / (2 * off);
                    double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt((cotangent * cotangent) + 1));
                    double cos = 1 / Math.Sqrt((tangent * tangent) + 1),
                        sin = tangent * cos;
                    Rotate(matrix, p * n, q * n, 1, n, cos, sin);
                    Rotate(matrix, p, q, n, n, cos, sin);
                    Rotate(vectors, p * n, q * n, 1, n, cos, sin);
                    matrix[(p * n) + q] = matrix[(q * n) + p] = 0;
                    rotated = true;
                }
            }
        }
    }

    private static void Rotate(Span<double> matrix, int p, int q, int stride, int count, double cos, double sin)
    {
        for (int i = 0; i < count; i++, p += stride, q += stride)
        {
            (matrix[p], matrix[q]) = ((cos * matrix[p]) - (sin * matrix[q]), (sin * matrix[p]) + (cos * matrix[q]));
        }
    }
}
