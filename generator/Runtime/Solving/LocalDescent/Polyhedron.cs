namespace ImperfectEpq.Runtime;

/// <summary>
/// Faces <c>normal . d >= offset</c> with unit normals, and the nearest point that meets them all, by the dual active-set method
/// of Goldfarb and Idnani. The working faces stay linearly independent, so duplicates do no harm.
/// </summary>
internal ref struct Polyhedron
{
    /// <summary>
    /// A normal whose part outside the working faces has a smaller squared length depends on them. That part is then 1e-12 long, and too
    /// few of its digits are right to give a direction.
    /// </summary>
    private const double Dependent = 1e-24;

    /// <summary>Faces may enter and leave this many times each on average. Rounding could otherwise make the method cycle.</summary>
    private const int MostTurnsEach = 4;

    private Span<double> normals,
        offsets,
        flips,
        weights,
        basis,
        triangle,
        shares,
        magnitudes,
        remainder;
    private Span<int> labels,
        states,
        working;
    private int size;

    public void Init(int decisions, int rows, scoped ref Arena arena)
    {
        int faces = rows + (2 * decisions);
        normals = arena.Take(faces * decisions);
        offsets = arena.Take(faces);
        flips = arena.Take(faces);
        weights = arena.Take(faces);
        basis = arena.Take(decisions * decisions);
        triangle = arena.Take(decisions * decisions);
        shares = arena.Take(decisions);
        magnitudes = arena.Take(decisions);
        remainder = arena.Take(decisions);
        labels = arena.Take<int>(faces);
        states = arena.Take<int>(faces);
        working = arena.Take<int>(decisions);
    }

    public int Count { get; private set; }

    /// <summary>The number of working faces.</summary>
    public int Rank { get; private set; }

    public readonly int Label(int face) => labels[face];

    public readonly bool IsWorking(int face) => states[face] > 0;

    public readonly bool IsEquality(int face) => flips[face] != 0;

    /// <summary>The multiple of the face's normal that the projection added.</summary>
    public readonly double Weight(int face) => flips[face] < 0 ? -weights[face] : weights[face];

    public readonly Span<double> Normal(int face) => normals.Slice(face * size, size);

    /// <summary>Orthonormal vectors: first those that span the working normals, then those added by <see cref="CompleteBasis"/>.</summary>
    public readonly Span<double> Basis(int index) => basis.Slice(index * size, size);

    public void Clear(int dimension) => (size, Count, Rank) = (dimension, 0, 0);

    /// <summary>Adds a face and returns its normal, zeroed, to be filled in.</summary>
    public Span<double> Add(int label, double offset, bool equality)
    {
        (labels[Count], offsets[Count], flips[Count], weights[Count], states[Count]) = (label, offset, equality ? 1 : 0, 0, 0);
        var normal = Normal(Count++);
        normal.Clear();
        return normal;
    }

    /// <summary>Moves a point to the nearest one inside. A face that contradicts the working ones is left unmet.</summary>
    public void Project(scoped Span<double> point)
    {
        for (int i = 0; i < size; i++)
        {
            magnitudes[i] = Math.Abs(point[i]);
        }

        for (int turn = 0; turn < MostTurnsEach * Count && MostViolated(point) is >= 0 and var face; turn++)
        {
            Enforce(face, point);
        }
    }

    /// <summary>Makes a face a working one, unless it depends on those.</summary>
    public bool Include(int face)
    {
        double length = Orthogonalize(Normal(face), Rank);
        if (length <= Dependent || Rank == size)
        {
            return false;
        }

        shares[Rank] = Math.Sqrt(length);
        shares[..(Rank + 1)].CopyTo(triangle[(Rank * size)..]);
        Append(Rank, length);
        states[face] = 1;
        working[Rank++] = face;
        return true;
    }

    /// <summary>Extends the basis with the directions along all working faces, each as close to an axis as it can be.</summary>
    public readonly void CompleteBasis()
    {
        for (int count = Rank; count < size; count++)
        {
            int axis = 0;
            double least = double.PositiveInfinity;
            for (int i = 0; i < size; i++)
            {
                double covered = 0;
                for (int b = 0; b < count; b++)
                {
                    covered += basis[(b * size) + i] * basis[(b * size) + i];
                }

                (axis, least) = covered < least ? (i, covered) : (axis, least);
            }

            var unit = Basis(count);
            unit.Clear();
            unit[axis] = 1;
            if (least > 0)
            {
                Append(count, Orthogonalize(unit, count));
            }
        }
    }

    private readonly int MostViolated(scoped ReadOnlySpan<double> point)
    {
        int worst = -1;
        double most = 0;
        for (int face = 0; face < Count; face++)
        {
            if (states[face] != 0)
            {
                continue;
            }

            var normal = Normal(face);
            double gap = offsets[face],
                noise = Math.Abs(gap);
            for (int i = 0; i < normal.Length; i++)
            {
                gap -= normal[i] * point[i];
                noise += Math.Abs(normal[i]) * magnitudes[i];
            }

            gap = IsEquality(face) ? Math.Abs(gap) : gap;
            (worst, most) = gap > most && gap > Tolerances.SumRounding * noise ? (face, gap) : (worst, most);
        }

        return worst;
    }

    private void Enforce(int face, scoped Span<double> point)
    {
        var normal = Normal(face);
        if (IsEquality(face) && Dense.Dot(normal, point) > offsets[face])
        {
            Dense.Multiply(normal, -1);
            (offsets[face], flips[face]) = (-offsets[face], -flips[face]);
        }

        while (true)
        {
            double length = Orthogonalize(normal, Rank);
            bool independent = length > Dependent && Rank < size;
            double step = independent ? (offsets[face] - Dense.Dot(normal, point)) / length : double.PositiveInfinity;
            int leaving = -1;
            for (int w = Rank - 1; w >= 0; w--)
            {
                shares[w] /= triangle[(w * size) + w];
                Dense.AddMultiple(shares[..w], -shares[w], triangle[(w * size)..]);
                if (!IsEquality(working[w]) && shares[w] > Tolerances.SumRounding && weights[working[w]] < step * shares[w])
                {
                    (leaving, step) = (w, weights[working[w]] / shares[w]);
                }
            }

            if (!double.IsFinite(step))
            {
                states[face] = -1;
                return;
            }

            weights[face] += step;
            for (int w = 0; w < Rank; w++)
            {
                weights[working[w]] -= step * shares[w];
            }

            for (int i = 0; independent && i < size; i++)
            {
                point[i] += step * remainder[i];
                magnitudes[i] += Math.Abs(step * remainder[i]);
            }

            if (leaving < 0)
            {
                Include(face);
                return;
            }

            Drop(leaving);
        }
    }

    private void Drop(int position)
    {
        (states[working[position]], weights[working[position]]) = (0, 0);
        int count = Rank;
        Rank = position;
        for (int w = position + 1; w < count; w++)
        {
            states[working[w]] = 0;
            Include(working[w]);
        }
    }

    // Gram-Schmidt, twice for accuracy. Leaves the coefficients in shares, and returns the remainder's squared length.
    private readonly double Orthogonalize(scoped ReadOnlySpan<double> vector, int count)
    {
        var rest = remainder[..size];
        vector.CopyTo(rest);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int b = 0; b < count; b++)
            {
                double share = Dense.Dot(rest, Basis(b));
                shares[b] = pass == 0 ? share : shares[b] + share;
                Dense.AddMultiple(rest, -share, Basis(b));
            }
        }

        return Dense.Dot(rest, rest);
    }

    private readonly void Append(int index, double squaredLength)
    {
        double length = Math.Sqrt(squaredLength);
        for (int i = 0; i < size; i++)
        {
            basis[(index * size) + i] = remainder[i] / length;
        }
    }
}
