using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// The first try at integrals over one range: fixed rules of rising order, with every integrand at the same nodes. It costs a bounded
/// amount, and gives NaN for all of them unless the range is finite, no feature changes much across it, and each is as accurate as
/// <see cref="Loops.Integral"/> would make it.
/// </summary>
public static class SharedPanel
{
    internal const int MostIntegrands = 16;

    // The most that a feature may stray from its first value. Anything sharper has break points, or a peak that nodes could miss.
    private const double ExponentReach = 8;
    private const double BaseShare = 0.5;

    /// <summary>The integrals from one number to another. The nodes fill the lanes.</summary>
    public static Integrals<double> Integrate<T>(in T integrands, double from, double to)
        where T : struct, IIntegrands
    {
        Integrals<Vector<double>> lanes = default;
        Integrals<double> results = default;
        Apply<T, NodesInLanes>(ref Unsafe.AsRef(in integrands), new(from), new(to), lanes);
        for (var k = 0; k < integrands.Counts.Integrands; k++)
            results[k] = lanes[k][0];
        return results;
    }

    /// <summary>The integrals over a range in each lane. No lane's failure affects another.</summary>
    public static Integrals<Vector<double>> Integrate<T>(in T integrands, Vector<double> from, Vector<double> to)
        where T : struct, IIntegrands
    {
        Integrals<Vector<double>> results = default;
        Apply<T, RangesInLanes>(ref Unsafe.AsRef(in integrands), from, to, results);
        return results;
    }

    [SkipLocalsInit]
    private static void Apply<T, TLayout>(ref T integrands, Vector<double> from, Vector<double> to, Span<Vector<double>> results)
        where T : struct, IIntegrands
        where TLayout : struct, ILayout
    {
        var (count, exponents, bases) = integrands.Counts;
        var features = exponents + bases;

        // A row of integrands for each vector of nodes. The features that follow a row are overwritten by the next.
        Span<Vector<double>> rows = stackalloc Vector<double>[NestedRules.Longest / TLayout.Nodes * count + features];
        Span<Vector<double>> first = stackalloc Vector<double>[features];
        results[..count].Fill(new(double.NaN));

        var width = to - from;
        var open = Vector.LessThan<double>(Vector.Abs(width), new(double.PositiveInfinity));
        for (int rule = 0, node = 0; rule < NestedRules.Count && AnyOf(open); rule++)
        {
            for (int start = NestedRules.Start(rule), end = NestedRules.End(rule); node < end; node += TLayout.Nodes)
            {
                var values = rows.Slice((node - start) / TLayout.Nodes * count, count + features);
                integrands.Values(Vector.FusedMultiplyAdd(width, TLayout.At(NestedRules.Nodes, node), from), values);
                for (var k = 0; k < features; k++)
                {
                    first[k] = node == 0 ? TLayout.First(values[count + k]) : first[k];
                    var reach = k < exponents ? new(ExponentReach) : BaseShare * Vector.Abs(first[k]);
                    open &= Vector.LessThanOrEqual<double>(Vector.Abs(values[count + k] - first[k]), reach);
                }

                if (!AnyOf(open = TLayout.All(open)))
                    return;
            }

            var met = open;
            for (var k = 0; k < count && AnyOf(met); k++)
                results[k] = Vector.ConditionalSelect(open, width * Mean<TLayout>(rule, rows[k..], count, ref met), results[k]);
            open = Vector.AndNot(open, met);
            for (var k = 0; k < count; k++)
                results[k] = Vector.ConditionalSelect(open, new(double.NaN), results[k]);
        }
    }

    /// <summary>One rule on one column of the rows. It clears the lanes of <paramref name="met"/> that miss the goal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Mean<TLayout>(int rule, ReadOnlySpan<Vector<double>> column, int stride, ref Vector<double> met)
        where TLayout : struct, ILayout
    {
        Vector<double> sum = default,
            magnitude = default,
            firstError = default,
            secondError = default;
        var (place, end) = NestedRules.WeightsOf(rule);
        for (var row = 0; place < end; place += TLayout.Nodes, row += stride)
        {
            var (weight, value) = (TLayout.At(NestedRules.Weights, place), column[row]);
            sum = Vector.FusedMultiplyAdd(weight, value, sum);
            magnitude = Vector.FusedMultiplyAdd(weight, Vector.Abs(value), magnitude);
            firstError = Vector.FusedMultiplyAdd(TLayout.At(NestedRules.FirstNullRule, place), value, firstError);
            secondError = Vector.FusedMultiplyAdd(TLayout.At(NestedRules.SecondNullRule, place), value, secondError);
        }

        var error = Vector.Abs(TLayout.Total(firstError)) + Vector.Abs(TLayout.Total(secondError));
        met &= Vector.LessThanOrEqual<double>(error - Estimate.Goal * TLayout.Total(magnitude), Vector<double>.Zero);
        return TLayout.Total(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyOf(Vector<double> mask) => Vector.AsVectorInt64(mask) != Vector<long>.Zero;

    /// <summary>What the lanes of a vector stand for.</summary>
    private interface ILayout
    {
        /// <summary>How many nodes one vector covers.</summary>
        static abstract int Nodes { get; }

        static abstract Vector<double> At(ReadOnlySpan<double> table, int node);

        // These three combine the lanes that belong to one range.
        static abstract Vector<double> First(Vector<double> x);
        static abstract Vector<double> Total(Vector<double> x);
        static abstract Vector<double> All(Vector<double> mask);
    }

    private readonly struct NodesInLanes : ILayout
    {
        public static int Nodes => Vector<double>.Count;

        public static Vector<double> At(ReadOnlySpan<double> table, int node) => new(table[node..]);

        public static Vector<double> First(Vector<double> x) => new(x[0]);

        public static Vector<double> Total(Vector<double> x) => new(Vector.Sum(x));

        public static Vector<double> All(Vector<double> mask) => AnyOf(~mask) ? Vector<double>.Zero : mask;
    }

    private readonly struct RangesInLanes : ILayout
    {
        public static int Nodes => 1;

        public static Vector<double> At(ReadOnlySpan<double> table, int node) => new(table[node]);

        public static Vector<double> First(Vector<double> x) => x;

        public static Vector<double> Total(Vector<double> x) => x;

        public static Vector<double> All(Vector<double> mask) => mask;
    }
}
