using System.Collections.Concurrent;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Checking;

/// <summary>The precisions, in bits, at which points are examined.</summary>
internal static class Precisions
{
    public const int Usual = 256;
    public const int Highest = 4096;

    // An arithmetic keeps its quadrature rule, which is dear to compute.
    private static readonly ConcurrentDictionary<int, BallArithmetic> Arithmetics = new();

    public static BallArithmetic Of(int bits) => Arithmetics.GetOrAdd(bits, static precision => new(precision));
}
