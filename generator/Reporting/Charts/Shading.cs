using OxyPlot;

namespace ImperfectEpq.Reporting;

/// <summary>The part of the unit square that a test picks out, as polygons whose edges are found by bisection.</summary>
internal sealed class Shading(int cells, Func<double, double, bool> isShaded)
{
    private const int HalvingsAcross = 4,
        HalvingsUp = 6;

    public List<List<DataPoint>> Polygons()
    {
        List<List<Column>> strips =
        [
            [ColumnAt(0)],
        ];
        for (var i = 1; i <= cells; i++)
            Extend(ColumnAt((double)i / cells), HalvingsAcross);
        return
        [
            .. from strip in strips
            from run in Enumerable.Range(0, strip[0].Ends.Count / 2)
            select strip
                .Select(column => new DataPoint(column.X, column.Ends[2 * run]))
                .Concat(strip.Select(column => new DataPoint(column.X, column.Ends[2 * run + 1])).Reverse())
                .ToList(),
        ];

        // A strip is a row of columns that have the same runs. Where it ends, the next starts at the same place.
        void Extend(Column next, int halvings)
        {
            var last = strips[^1][^1];
            if (last.Shape == next.Shape)
            {
                strips[^1].Add(next);
            }
            else if (halvings == 0)
            {
                strips.Add([next with { X = last.X }, next]);
            }
            else
            {
                Extend(ColumnAt((last.X + next.X) / 2), halvings - 1);
                Extend(next, halvings - 1);
            }
        }
    }

    private Column ColumnAt(double x)
    {
        List<double> ends = isShaded(x, 0) ? [0] : [];
        for (var j = 1; j <= cells; j++)
        {
            var (below, above, wasShaded) = ((j - 1.0) / cells, (double)j / cells, ends.Count % 2 == 1);
            if (isShaded(x, above) == wasShaded)
                continue;
            for (var k = 0; k < HalvingsUp; k++)
                (below, above) =
                    isShaded(x, (below + above) / 2) == wasShaded ? ((below + above) / 2, above) : (below, (below + above) / 2);
            ends.Add((below + above) / 2);
        }

        return new(x, ends.Count % 2 == 1 ? [.. ends, 1] : ends);
    }

    /// <summary>The lower and upper end of each shaded run at one x.</summary>
    private sealed record Column(double X, List<double> Ends)
    {
        public (int, bool, bool) Shape => (Ends.Count, Ends.Contains(0), Ends.Contains(1));
    }
}
