namespace ImperfectEpq.Runtime;

/// <summary>The shape of the cost along the working faces.</summary>
internal enum Curvature
{
    /// <summary>It curves upwards in every direction, or there is no direction left.</summary>
    Positive,

    /// <summary>It is flat in some direction and curves downwards in none.</summary>
    Flat,

    /// <summary>It curves downwards in some direction, or falls along a straight line.</summary>
    Falling,
}

/// <summary>Finds the working set of faces at a feasible point, and a descent direction along them from the exact Hessian.</summary>
internal ref struct NewtonStep
{
    /// <summary>A row nearer than this is active. Restoration may leave a point a tenth of this from a row that it is on.</summary>
    public const double ActiveDistance = 1e-9;

    /// <summary>The longest step, in the frame's units. A quadratic model says little beyond a few times a decision's size.</summary>
    public const double Longest = 4;

    /// <summary>
    /// A curvature below this share of its terms is rounding. Reduction and elimination lose more digits than one sum does.
    /// </summary>
    private const double CurvatureNoise = 1e-12;

    /// <summary>A direction with smaller terms is not equilibrated, since the square of its factor could overflow.</summary>
    private const double LeastScalable = 1e-280;

    /// <summary>The least step along negative curvature. At a saddle the slope is zero, and so would the Newton step be.</summary>
    private const double LeastSaddleStep = 0.1;

    /// <summary>
    /// The most of an axis's curvature that a change to logarithms may cancel: all of it, as for -ln q, and a little more.
    /// </summary>
    private const double MostLost = 1.05;

    /// <summary>The most that is then taken off, which keeps the curvature positive.</summary>
    private const double MostRemoved = 0.6;

    public Span<double> Gradient,
        Direction;

    /// <summary><see cref="Frame.OriginSide"/> on an axis that steps in the logarithm of the distance to its origin, else 0.</summary>
    public Span<double> LogSign;

    public Frame Frame;

    private Span<double> steepest,
        hessian,
        reduced,
        vectors,
        slopes,
        sizes,
        work,
        along;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        int n = region.Size;
        Frame.Init(region, ref arena);
        Gradient = arena.Take(n);
        Direction = arena.Take(n);
        LogSign = arena.Take(n);
        steepest = arena.Take(n);
        slopes = arena.Take(n);
        sizes = arena.Take(n);
        work = arena.Take(n);
        along = arena.Take(n);
        hessian = arena.Take(n * n);
        reduced = arena.Take(n * n);
        vectors = arena.Take(n * n);
    }

    public Curvature Curvature { get; private set; }

    /// <summary>Works at the point last differentiated.</summary>
    public void Compute(scoped ReadOnlySpan<double> point)
    {
        Frame.Center(point);
        FindWorkingFaces(point);
        BuildHessian();
        Solve();
        bool added = false;
        while (Frame.Faces.Count > Frame.Faces.Rank && Blocking() is >= 0 and var face && !TryReverse() && Frame.Faces.Include(face))
        {
            added = true;
            Solve();
        }

        // At a degenerate corner the added faces can close a way down that the projected gradient still shows.
        if (added && Dense.Largest(Direction[..Frame.Size]) < ActiveDistance && HasSteepestDescent())
        {
            Frame.Center(point);
            FindWorkingFaces(point);
            steepest.CopyTo(Direction);
            Dense.Multiply(Direction, 1 / Dense.Largest(steepest[..Frame.Size]));
            Curvature = Curvature.Falling;
        }
    }

    /// <summary>The eigenvalues of the Lagrangian's Hessian along the working faces, in the frame's units.</summary>
    public readonly double[] Eigenvalues()
    {
        int count = Reduce();
        Dense.Diagonalize(reduced, vectors, count);
        var values = new double[count];
        for (int p = 0; p < count; p++)
        {
            values[p] = reduced[(p * count) + p];
        }

        return values;
    }

    private void FindWorkingFaces(scoped ReadOnlySpan<double> point)
    {
        ref readonly var region = ref Frame.Region;
        var objective = region.Row(0);
        for (int a = 0; a < Frame.Size; a++)
        {
            int i = Frame.Free[a];
            Gradient[a] = region.Orientation[0] * objective[1 + i] * Frame.Scale[a];
            steepest[a] = -Gradient[a];
            if (point[i] == region.Box.Lower[i] || point[i] == region.Box.Upper[i])
            {
                Frame.AddBound(a, point[i] == region.Box.Lower[i] ? 1 : -1, 0, false);
            }
        }

        for (int row = 1; row < region.RowCount; row++)
        {
            if (Frame.Distance[row] <= ActiveDistance)
            {
                Frame.AddRow(row, 0, region.IsEquality(row));
            }
        }

        if (Frame.Faces.Count == 0)
        {
            return;
        }

        Frame.Faces.Project(steepest[..Frame.Size]);
        for (int face = 0; face < Frame.Faces.Count; face++)
        {
            if (Frame.Faces.IsEquality(face) && !Frame.Faces.IsWorking(face))
            {
                Frame.Faces.Include(face);
            }
        }
    }

    private readonly void BuildHessian()
    {
        int n = Frame.Size;
        AddHessian(0, 1, 0);
        for (int face = 0; face < Frame.Faces.Count; face++)
        {
            if (Frame.Faces.Label(face) is > 0 and var row && Frame.Faces.IsWorking(face))
            {
                AddHessian(row, -Frame.Faces.Weight(face) / Frame.Norm[row], 1);
            }
        }

        // K/q + h*q is far closer to a parabola in ln q. Use logarithms wherever that leaves some curvature, or about none, as for
        // -ln q. A straight step would only double q there; a logarithmic one with bounded curvature goes much further.
        for (int a = 0; a < n; a++)
        {
            double extra = -Frame.OriginSide[a] * steepest[a],
                straight = hessian[(a * n) + a];
            bool isLogarithmic = extra >= 0 || extra > -MostLost * straight;
            LogSign[a] = isLogarithmic ? Frame.OriginSide[a] : 0;
            hessian[(a * n) + a] +=
                extra >= 0 ? extra
                : isLogarithmic ? double.MaxNative(extra, -MostRemoved * straight)
                : 0;
        }
    }

    private readonly void AddHessian(int row, double weight, int keep)
    {
        int n = Frame.Size;
        var entries = Frame.Region.Row(row);
        weight *= Frame.Region.Orientation[row];
        for (int a = 0; a < n; a++)
        {
            int start = Frame.Region.HessianIndex(Frame.Free[a], 0);
            for (int b = a; b < n; b++)
            {
                double term = weight * entries[start + Frame.Free[b]] * Frame.Scale[a] * Frame.Scale[b];
                hessian[(b * n) + a] = hessian[(a * n) + b] = keep == 0 ? term : hessian[(a * n) + b] + term;
            }
        }
    }

    // Restricts the Hessian and gradient to the working faces, and notes the size of the terms behind each direction.
    private readonly int Reduce()
    {
        int n = Frame.Size,
            rank = Frame.Faces.Rank,
            count = n - rank;
        if (rank == 0)
        {
            hessian[..(n * n)].CopyTo(reduced);
            for (int a = 0; a < n; a++)
            {
                (slopes[a], sizes[a]) = (Gradient[a], Math.Abs(hessian[(a * n) + a]) + Math.Abs(Gradient[a]));
            }

            return n;
        }

        Frame.Faces.CompleteBasis();
        for (int p = 0; p < count; p++)
        {
            var tangent = Frame.Faces.Basis(rank + p);
            (slopes[p], sizes[p]) = (Dense.Dot(tangent, Gradient), 0);
            for (int a = 0; a < n; a++)
            {
                work[a] = Dense.Dot(tangent, hessian[(a * n)..]);
                sizes[p] += Math.Abs(tangent[a]) * (Math.Abs(tangent[a] * hessian[(a * n) + a]) + Math.Abs(Gradient[a]));
            }

            for (int q = 0; q <= p; q++)
            {
                reduced[(p * count) + q] = reduced[(q * count) + p] = Dense.Dot(Frame.Faces.Basis(rank + q), work);
            }
        }

        return count;
    }

    private void Solve()
    {
        int n = Frame.Size,
            rank = Frame.Faces.Rank,
            count = Reduce();
        var step = rank == 0 ? Direction[..n] : along[..count];
        for (int p = 0; p < count; p++)
        {
            (step[p], work[p]) = (-slopes[p], CurvatureNoise * sizes[p]);
        }

        Curvature = Dense.SolvePositive(reduced, step, work) ? Curvature.Positive : SolveByEigenvectors(step);
        if (rank == 0)
        {
            return;
        }

        Direction.Clear();
        for (int p = 0; p < count; p++)
        {
            Dense.AddMultiple(Direction[..n], step[p], Frame.Faces.Basis(rank + p));
        }

        for (int face = 0; face < Frame.Faces.Count; face++)
        {
            if (Frame.Faces.Label(face) < 0 && Frame.Faces.IsWorking(face))
            {
                Direction[~Frame.Faces.Label(face)] = 0;
            }
        }
    }

    // Goes downhill along each eigenvector of the equilibrated Hessian, as if its curvature were positive.
    private readonly Curvature SolveByEigenvectors(scoped Span<double> step)
    {
        int count = Reduce();
        for (int p = 0; p < count; p++)
        {
            work[p] = sizes[p] > LeastScalable ? 1 / Math.Sqrt(sizes[p]) : 1;
            for (int q = 0; q <= p; q++)
            {
                reduced[(p * count) + q] = reduced[(q * count) + p] = reduced[(p * count) + q] * work[p] * work[q];
            }
        }

        Dense.Diagonalize(reduced, vectors, count);
        step.Clear();
        var shape = Curvature.Flat;
        for (int p = 0; p < count; p++)
        {
            var vector = vectors.Slice(p * count, count);
            double noise = 0;
            for (int q = 0; q < count; q++)
            {
                vector[q] *= work[q];
                noise += Tolerances.SumRounding * Math.Abs(vector[q]) * sizes[q];
            }

            double slope = Dense.Dot(vector, slopes),
                curvature = reduced[(p * count) + p],
                unit = 1 / Dense.Largest(vector);
            if (Math.Abs(curvature) <= CurvatureNoise && Math.Abs(slope) <= noise)
            {
                continue;
            }

            double least = curvature < -CurvatureNoise ? LeastSaddleStep * unit : 0;
            shape = curvature > CurvatureNoise ? shape : Curvature.Falling;
            Dense.AddMultiple(step, Math.CopySign(Math.Clamp(Math.Abs(slope / curvature), least, Longest * unit), -slope), vector);
        }

        return shape;
    }

    // The active face that the direction crosses most steeply, or -1.
    private readonly int Blocking()
    {
        int blocking = -1;
        double least = -CurvatureNoise * Dense.Largest(Direction[..Frame.Size]);
        for (int face = 0; face < Frame.Faces.Count; face++)
        {
            double rate = Frame.Faces.IsWorking(face) ? 0 : Dense.Dot(Frame.Faces.Normal(face), Direction);
            (blocking, least) = rate < least ? (face, rate) : (blocking, least);
        }

        return blocking;
    }

    // With no slope, negative curvature leads down both ways, and only one of them may be blocked.
    private readonly bool TryReverse()
    {
        if (Curvature != Curvature.Falling || HasSteepestDescent())
        {
            return false;
        }

        Dense.Multiply(Direction, -1);
        bool open = Blocking() < 0;
        Dense.Multiply(Direction, open ? 1 : -1);
        return open;
    }

    private readonly bool HasSteepestDescent()
    {
        int n = Frame.Size;
        double noise = Tolerances.SumRounding * Dense.Largest(Gradient[..n]);
        for (int a = 0; a < n; a++)
        {
            if (Math.Abs(steepest[a]) > noise + (ActiveDistance * (Math.Abs(Gradient[a]) + Math.Abs(hessian[(a * n) + a]))))
            {
                return true;
            }
        }

        return false;
    }
}
