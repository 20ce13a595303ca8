using OxyPlot;

namespace ImperfectEpq.Reporting;

/// <summary>Where values on a square grid pass a level, by marching squares. Coordinates are shares of the grid's side.</summary>
internal static class LevelLines
{
    private static readonly (int I, int J)[] Corners = [(0, 0), (1, 0), (1, 1), (0, 1)];

    /// <param name="cells">The cells along each side.</param>
    /// <param name="value">The value at a node. A cell with NaN at a corner has no line.</param>
    /// <param name="level">The level.</param>
    /// <param name="isSmooth">Whether the cell above and to the right of a node may be crossed.</param>
    public static List<List<DataPoint>> Of(int cells, Func<int, int, double> value, double level, Func<int, int, bool>? isSmooth = null)
    {
        List<(Edge From, Edge To)> segments = [];
        for (var i = 0; i < cells; i++)
        {
            for (var j = 0; j < cells; j++)
            {
                var nodes = Array.ConvertAll(Corners, corner => (I: i + corner.I, J: j + corner.J));
                if (isSmooth?.Invoke(i, j) == false || !nodes.All(node => double.IsFinite(value(node.I, node.J))))
                    continue;
                var crossed = nodes
                    .Select((node, k) => k < 2 ? new Edge(node, nodes[k + 1]) : new Edge(nodes[(k + 1) % 4], node))
                    .Where(edge => value(edge.A.I, edge.A.J) > level != value(edge.B.I, edge.B.J) > level);
                segments.AddRange(crossed.Chunk(2).Select(pair => (pair[0], pair[1])));
            }
        }

        return [.. Joined(segments).Select(line => line.Select(Crossing).ToList())];

        DataPoint Crossing(Edge edge)
        {
            var share = (level - value(edge.A.I, edge.A.J)) / (value(edge.B.I, edge.B.J) - value(edge.A.I, edge.A.J));
            return new((edge.A.I + share * (edge.B.I - edge.A.I)) / cells, (edge.A.J + share * (edge.B.J - edge.A.J)) / cells);
        }
    }

    // Open lines are followed from one of their ends, and closed ones from anywhere.
    private static IEnumerable<List<Edge>> Joined(List<(Edge From, Edge To)> segments)
    {
        var neighbours = segments.Concat(segments.Select(segment => (From: segment.To, To: segment.From))).ToLookup(s => s.From, s => s.To);
        var seen = new HashSet<Edge>();
        foreach (var start in neighbours.OrderBy(next => next.Count()).Select(next => next.Key).Where(seen.Add))
        {
            List<Edge> line = [start];
            while (neighbours[line[^1]].FirstOrDefault(seen.Add) is { } next)
                line.Add(next);
            yield return line.Count > 2 && neighbours[line[^1]].Contains(start) ? [.. line, start] : line;
        }
    }

    private sealed record Edge((int I, int J) A, (int I, int J) B);
}
