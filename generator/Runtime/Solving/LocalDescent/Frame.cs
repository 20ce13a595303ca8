namespace ImperfectEpq.Runtime;

/// <summary>
/// The free decisions near a point, each measured in units of its own size, and the rows and bounds as flat faces in those units.
/// A face's label is its row, or the complement of its axis for a bound.
/// </summary>
internal ref struct Frame
{
    public Region Region;

    /// <summary>The decision on each axis.</summary>
    public Span<int> Free;

    public Span<double> Scale;

    /// <summary>1 or -1 where an axis's unit is the way down or up to an open end, or to a zero below the range; else 0.</summary>
    public Span<double> OriginSide;

    /// <summary>The length of each row's gradient, and the row's slack divided by it.</summary>
    public Span<double> Norm,
        Distance;

    public Polyhedron Faces;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Region = region;
        Free = arena.Take<int>(region.Size);
        Scale = arena.Take(region.Size);
        OriginSide = arena.Take(region.Size);
        Norm = arena.Take(region.RowCount);
        Distance = arena.Take(region.RowCount);
        Faces.Init(region.Size, region.RowCount, ref arena);
    }

    public int Size { get; private set; }

    /// <summary>Centres the frame on the point last differentiated, with no faces yet.</summary>
    public void Center(scoped ReadOnlySpan<double> point)
    {
        ref readonly var box = ref Region.Box;
        int size = 0;
        for (int i = 0; i < point.Length; i++)
        {
            if (!box.IsFree(i))
            {
                continue;
            }

            double scale = double.MinNative(double.MaxNative(Math.Abs(point[i]), Region.TypicalSize[i]), box.Upper[i] - box.Lower[i]);
            double below =
                box.IsCutBelow(i) ? point[i] - box.LowerEnd[i]
                : box.Lower[i] > 0 ? point[i]
                : double.PositiveInfinity;
            double above = box.IsCutAbove(i) ? box.UpperEnd[i] - point[i] : double.PositiveInfinity;
            double nearest = double.MinNative(below, above);
            OriginSide[size] =
                nearest > scale ? 0
                : below <= above ? 1
                : -1;
            Scale[size] = double.MinNative(scale, nearest);
            Free[size++] = i;
        }

        Size = size;
        Faces.Clear(size);
        for (int row = 1; row < Region.RowCount; row++)
        {
            var entries = Region.Row(row);
            double sum = 0;
            for (int a = 0; a < size; a++)
            {
                double slope = entries[1 + Free[a]] * Scale[a];
                sum += slope * slope;
            }

            Norm[row] = Region.Orientation[row] == 0 ? 0 : Math.Sqrt(sum);
            Distance[row] = Norm[row] > 0 ? Region.Orientation[row] * entries[0] / Norm[row] : double.PositiveInfinity;
        }
    }

    /// <summary>How fast a row's distance changes along a direction.</summary>
    public readonly double Rate(int row, scoped ReadOnlySpan<double> direction)
    {
        var entries = Region.Row(row);
        double sum = 0;
        for (int a = 0; a < Size; a++)
        {
            sum += entries[1 + Free[a]] * Scale[a] * direction[a];
        }

        return Region.Orientation[row] * sum / Norm[row];
    }

    public void AddRow(int row, double offset, bool equality)
    {
        var entries = Region.Row(row);
        var normal = Faces.Add(row, offset, equality);
        for (int a = 0; a < normal.Length; a++)
        {
            normal[a] = Region.Orientation[row] * entries[1 + Free[a]] * Scale[a] / Norm[row];
        }
    }

    /// <summary>Adds a lower bound if <paramref name="inwards"/> is 1, an upper bound if it is -1.</summary>
    public void AddBound(int axis, double inwards, double offset, bool equality) => Faces.Add(~axis, offset, equality)[axis] = inwards;
}
