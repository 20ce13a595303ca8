namespace ImperfectEpq.Algebra;

/// <summary>Keeps one copy of each live node. References are weak, because the generator lives as long as the editor does.</summary>
internal static class Interner
{
    private const int FirstSweep = 1 << 16;

    private static readonly object Gate = new();
    private static Dictionary<ulong, WeakReference<Expr>> _nodes = [];
    private static int _nextSweep = FirstSweep;

    public static T Intern<T>(T node)
        where T : Expr
    {
        Work.Spend(1 + node.Operands.Count / 2);
        lock (Gate)
        {
            if (!_nodes.TryGetValue(node.Hash, out var reference))
            {
                Add(node);
                return node;
            }

            if (!reference.TryGetTarget(out var known))
            {
                reference.SetTarget(node);
                return node;
            }

            // Two nodes that collide in 64 bits stay apart: that loses sharing, never correctness.
            return known is T same && same.HasSameData(node) && same.Operands.SequenceEqual(node.Operands) ? same : node;
        }
    }

    public static ulong Mix(ulong hash, ulong value)
    {
        unchecked
        {
            hash = (hash * 0x9E3779B97F4A7C15) + value + 1;
            hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
            hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
            return hash ^ (hash >> 31);
        }
    }

    /// <summary>A hash of text that, unlike the runtime's, is the same on every run.</summary>
    public static ulong Tag(string text)
    {
        var hash = 0UL;
        foreach (var character in text)
            hash = Mix(hash, character);
        return hash;
    }

    private static void Add(Expr node)
    {
        if (_nodes.Count >= _nextSweep)
        {
            _nodes = _nodes.Where(entry => entry.Value.TryGetTarget(out _)).ToDictionary(entry => entry.Key, entry => entry.Value);
            _nextSweep = Math.Max(FirstSweep, 2 * _nodes.Count);
        }

        _nodes.Add(node.Hash, new WeakReference<Expr>(node));
    }
}
