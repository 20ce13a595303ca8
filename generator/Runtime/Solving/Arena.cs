using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Runtime;

/// <summary>Hands out pieces of one zeroed buffer, so that a solve allocates nothing.</summary>
internal ref struct Arena
{
    private Span<double> rest;

    public Arena(Span<double> memory)
    {
        memory.Clear();
        rest = memory;
    }

    /// <summary>An upper bound on what all the parts of the solver take.</summary>
    public static int SizeFor(ProblemShape shape)
    {
        int n = shape.Decisions.Length;
        return (11 * n * n)
            + (87 * n)
            + (shape.RowCount * (shape.RowLength + (2 * n) + 21))
            + (shape.Regimes.Length * (n + 6))
            + PointBatch.SizeFor(shape)
            + (2 * ExactProfile.Length)
            + (shape.Indexed.Length * 24)
            + (Samples.MostFor(n) * 9 / 8)
            + Samples.MostTaken
            + 32;
    }

    public Span<double> Take(int count)
    {
        var piece = rest[..count];
        rest = rest[count..];
        return piece;
    }

    public Span<T> Take<T>(int count)
        where T : unmanaged => MemoryMarshal.Cast<double, T>(Take(((count * Unsafe.SizeOf<T>()) + 7) / sizeof(double)))[..count];
}
