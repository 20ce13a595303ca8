using System.Runtime.InteropServices;

namespace ImperfectEpq.Algebra;

/// <summary>Keeps one copy of each live node. References are weak, because the generator lives as long as the editor does.</summary>
internal static class Interner
{
    // Threads seldom want the same table at once.
    private const int TableBits = 6;

    private static readonly Table[] Tables = [.. Enumerable.Range(0, 1 << TableBits).Select(_ => new Table())];

    public static T Intern<T>(T node)
        where T : Expr
    {
        Work.Spend(1 + node.Operands.Count / 2);
        var table = Tables[node.Hash >> (64 - TableBits)];
        Expr known;
        lock (table)
            known = table.FindOrAdd(node);

        // Two nodes that collide in 64 bits stay apart: that loses sharing, never correctness.
        return known == node || known.IsTwinOf(node) ? (T)known : node;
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

    /// <summary>An open hash table of bare handles. The finalizer of a WeakReference costs more than its node.</summary>
    private sealed class Table
    {
        private const int LeastSlots = 512;

        private (ulong Hash, GCHandle Node)[] _slots = new (ulong, GCHandle)[LeastSlots];
        private int _count;

        public Expr FindOrAdd(Expr node)
        {
            ref var slot = ref SlotOf(node.Hash);
            if (slot.Node.IsAllocated)
                return (Expr)(slot.Node.Target ??= node);
            slot = (node.Hash, GCHandle.Alloc(node, GCHandleType.Weak));
            if (2 * ++_count > _slots.Length)
                Sweep();
            return node;
        }

        private ref (ulong Hash, GCHandle Node) SlotOf(ulong hash)
        {
            var i = (int)hash & (_slots.Length - 1);
            while (_slots[i].Node.IsAllocated && _slots[i].Hash != hash)
                i = (i + 1) & (_slots.Length - 1);
            return ref _slots[i];
        }

        private void Sweep()
        {
            var old = _slots;
            for (var i = 0; i < old.Length; i++)
            {
                if (old[i].Node is { IsAllocated: true, Target: null })
                {
                    old[i].Node.Free();
                    _count--;
                }
            }

            var size = LeastSlots;
            while (size < 4 * _count)
                size *= 2;
            _slots = new (ulong, GCHandle)[size];
            foreach (var slot in old.Where(slot => slot.Node.IsAllocated))
                SlotOf(slot.Hash) = slot;
        }
    }
}
