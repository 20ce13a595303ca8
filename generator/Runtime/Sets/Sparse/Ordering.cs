namespace ImperfectEpq.Runtime;

/// <summary>
/// The order in which to eliminate the nodes of a sparse symmetric matrix, by minimum degree. A node waits for its neighbours of lower
/// rank, which give it a pivot: a constraint has none of its own until its variables are gone.
/// </summary>
internal sealed class Ordering
{
    /// <summary>A node with more neighbours than this joins many members, as a shared limit does, and goes last.</summary>
    private const int HubDegree = 64;

    /// <summary>The hubs end as a dense block, which takes a second to factor at about 1,500.</summary>
    private const int MostHubs = 600;

    /// <summary>A part this small is dense or nearly so in any order.</summary>
    private const int SmallPart = 12;

    private readonly int[] _start;
    private readonly int[] _neighbours;
    private readonly int[] _ranks;
    private readonly bool[] _isHub;
    private readonly List<int> _order;

    private Ordering(int[] ranks, (int A, int B)[] entries)
    {
        (_ranks, _start, _isHub, _order) = (ranks, new int[ranks.Length + 1], new bool[ranks.Length], new(ranks.Length));
        foreach (var (a, b) in entries.Where(own => own.A != own.B))
        {
            _start[a]++;
            _start[b]++;
        }

        for (var i = 0; i < ranks.Length; i++)
            _start[i + 1] += _start[i];
        _neighbours = new int[_start[^1]];
        foreach (var (a, b) in entries.Where(own => own.A != own.B))
            (_neighbours[--_start[a]], _neighbours[--_start[b]]) = (b, a);
    }

    /// <param name="ranks">The rank of each node.</param>
    /// <param name="entries">The places of the matrix's entries, in either triangle.</param>
    public static int[] Of(int[] ranks, (int A, int B)[] entries) => new Ordering(ranks, entries).Find();

    private ReadOnlySpan<int> Neighbours(int node) => _neighbours.AsSpan(_start[node].._start[node + 1]);

    private int[] Find()
    {
        var hubs = FindHubs();
        var (isSeen, part) = ((bool[])_isHub.Clone(), new List<int>());
        Comparison<int> byRank = (a, b) => (_ranks[a], a).CompareTo((_ranks[b], b));
        for (var node = 0; node < isSeen.Length; node++)
        {
            if (isSeen[node])
                continue;
            Collect(node, isSeen, part);
            part.Sort(byRank);
            if (part.Count <= SmallPart)
                _order.AddRange(part);
            else
                EliminateByDegree(part);
        }

        hubs.Sort(byRank);
        return [.. _order, .. hubs];
    }

    private List<int> FindHubs()
    {
        var nodes = Enumerable.Range(0, _ranks.Length);
        var hubs = nodes.Where(node => Neighbours(node).Length > HubDegree).ToList();
        if (hubs.Count > MostHubs)
            hubs.RemoveAll(node => Neighbours(node).Length < 10 * Math.Sqrt(_ranks.Length));
        hubs.ForEach(node => _isHub[node] = true);

        // What gets its pivot from hubs alone has to follow them.
        for (var i = 0; i < hubs.Count; i++)
        {
            foreach (var next in Neighbours(hubs[i]))
            {
                if (hubs.Count < MostHubs && !_isHub[next] && _ranks[next] > _ranks[hubs[i]] && WaitsOnlyForHubs(next))
                {
                    _isHub[next] = true;
                    hubs.Add(next);
                }
            }
        }

        return hubs;
    }

    private bool WaitsOnlyForHubs(int node)
    {
        foreach (var other in Neighbours(node))
        {
            if (!_isHub[other] && _ranks[other] < _ranks[node])
                return false;
        }

        return true;
    }

    private void Collect(int first, bool[] isSeen, List<int> part)
    {
        part.Clear();
        part.Add(first);
        isSeen[first] = true;
        for (var i = 0; i < part.Count; i++)
        {
            foreach (var next in Neighbours(part[i]))
            {
                if (!isSeen[next])
                    part.Add(next);
                isSeen[next] = true;
            }
        }
    }

    private void EliminateByDegree(List<int> part)
    {
        var graph = part.ToDictionary(node => node, node => Neighbours(node).ToArray().Where(own => !_isHub[own]).ToHashSet());
        var waits = part.ToDictionary(node => node, node => graph[node].Count(own => _ranks[own] < _ranks[node]));
        var ready = new PriorityQueue<int, (int Degree, int Node)>();
        part.ForEach(Offer);
        while (ready.TryDequeue(out var node, out var offered))
        {
            if (!graph.TryGetValue(node, out var around) || around.Count != offered.Degree)
                continue;
            Interruption.Check();
            graph.Remove(node);
            _order.Add(node);
            foreach (var later in Neighbours(node).ToArray().Distinct().Where(own => !_isHub[own] && _ranks[own] > _ranks[node]))
                waits[later]--;
            foreach (var other in around)
            {
                graph[other].UnionWith(around);
                graph[other].Remove(other);
                graph[other].Remove(node);
                Offer(other);
            }

            if ((long)around.Count * around.Count * graph.Count > SparseLdl.MostWork)
                throw SparseLdl.TooDense();
        }

        void Offer(int node)
        {
            if (waits[node] == 0)
                ready.Enqueue(node, (graph[node].Count, node));
        }
    }
}
