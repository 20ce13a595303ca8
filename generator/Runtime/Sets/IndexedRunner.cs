namespace ImperfectEpq.Runtime;

/// <summary>Solves and evaluates an indexed model through its patterns. Threads may share it, each with its own data.</summary>
internal class IndexedRunner(IndexedShape shape)
{
    public IndexedShape Shape => shape;

    /// <summary>Whether the patterns give the model's own derivatives, with no free variable in place of a maximum.</summary>
    protected bool HasDerivatives =>
        shape.Obstacle is null && !shape.Families.Any(own => own is { Kind: FamilyKind.Decision, IsImplied: true });

    /// <summary>A name as the model spells it.</summary>
    public virtual string Plain(string name) => name;

    /// <exception cref="IndexedDataException">The model refuses the data.</exception>
    public Valuation Load(IndexedData data)
    {
        var valuation = new Valuation(shape, data);
        DataReview.Check(valuation);
        return valuation;
    }

    /// <exception cref="IndexedDataException">A subscript leaves its set.</exception>
    public virtual IndexedSolution Solve(Valuation data, IndexedRestrictions restrictions, Action? progress = null) =>
        new IndexedSolver(data, progress).Solve(restrictions);

    /// <summary>Each constraint that applies, as its family and its place in that.</summary>
    public IEnumerable<(Family Family, int Index)> Constraints(Valuation data)
    {
        var anywhere = data.At(family => new double[data.Extent.CountOf(family)]);
        return from family in shape.Families
               where family.Kind == FamilyKind.Constraint
               from index in Enumerable.Range(0, data.Extent.CountOf(family))
               where family.Kernel < 0 || anywhere.Applies(family, index)
               select (family, index);
    }

    /// <summary>The objective and then the <see cref="Constraints"/> at a point, and whether it is feasible.</summary>
    public virtual (IReadOnlyList<LazyJet> Rows, bool IsFeasible) Evaluate(Valuation data, IReadOnlyDictionary<Family, double[]> decisions)
    {
        var values = data.At(family => decisions.GetValueOrDefault(family) ?? [double.NaN]);
        var (problem, count) = (new SparseProblem(data), decisions.Values.Sum(own => own.Length));
        var derivatives = HasDerivatives ? new PointDerivatives(problem, values) : null;
        var constraints = Constraints(data).ToList();
        List<LazyJet> rows =
        [
            Jet(values[shape.Objective][0], 0),
            .. constraints.Select(own => Jet(values[own.Family][own.Index], problem.FirstRow(own.Family) + own.Index)),
        ];
        double[] point = [.. shape.Declared(FamilyKind.Decision).SelectMany(family => decisions[family])];
        var isFeasible =
            point.Numbered().All(own => problem.Allows(own.Index, own.Item))
            && constraints.Zip(rows.Skip(1)).All(own => IsMet(own.First.Family.Signs, own.Second));
        return (rows, isFeasible && double.IsFinite(rows[0].Value));

        LazyJet Jet(double value, int row) =>
            derivatives is not null && double.IsFinite(value)
                ? new(value, () => derivatives.Gradient(row), decision => derivatives.HessianRow(row, decision))
                : new(value, Missing, _ => Missing());

        double[] Missing() => [.. Enumerable.Repeat(double.NaN, count)];

        // A constraint is met when it is short by less than a billionth of its terms' size.
        bool IsMet(Signs signs, LazyJet row) =>
            FreePart.IsMet(signs, row.Value, 0)
            || FreePart.IsMet(
                signs,
                row.Value,
                1e-9 * row.Gradient().Zip(point, (slope, x) => double.IsNaN(slope) ? Math.Abs(x) : Math.Abs(slope * x)).Sum()
            );
    }
}
