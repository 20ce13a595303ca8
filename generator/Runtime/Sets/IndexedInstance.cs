namespace ImperfectEpq.Runtime;

/// <summary>An indexed model with its members as an <see cref="IModel"/>, in which each member's value has a name of its own.</summary>
internal sealed class IndexedInstance : ModelInstance
{
    private IndexedInstance(IndexedRunner runner, IndexedData data, ModelListing listing, double[] values, Restrictions restrictions)
        : base(listing, values, restrictions) => (Runner, Data) = (runner, data);

    public IndexedRunner Runner { get; }
    public IndexedData Data { get; }

    /// <summary>What <see cref="IModel.Fix"/>, <see cref="IModel.Grid"/> and <see cref="IModel.Relax"/> have asked for.</summary>
    public IndexedRestrictions IndexedRestrictions =>
        new()
        {
            Fixed = [.. Restrictions.Fixed.Select(own => Given(own.Key, [own.Value]))],
            Grids = [.. Restrictions.Grids.Select(own => Given(own.Key, [.. own.Value]))],
            Relaxed = [.. Restrictions.Relaxed.Select(Relaxed)],
        };

    protected override string? Refusal
    {
        get
        {
            try
            {
                Runner.Load(Data);
                return null;
            }
            catch (IndexedDataException refusal)
            {
                return refusal.Message;
            }
        }
    }

    private IndexedShape Shape => Runner.Shape;

    /// <exception cref="IndexedDataException">The members do not fit the model, or a value is missing.</exception>
    public static IndexedInstance Of(IndexedRunner runner, IndexedData data, Restrictions? restrictions = null)
    {
        var (shape, values) = (runner.Shape, new Valuation(runner.Shape, data));
        var constraints = runner.Constraints(values).ToList();
        DecisionTraits[] traits =
        [
            .. shape.Declared(FamilyKind.Decision).SelectMany(own => Enumerable.Repeat(own.Traits, values.Extent.CountOf(own))),
        ];
        var listing = new ModelListing(
            new(shape.Name, shape.Description),
            new(shape.Objective.Name, shape.Objective.Description),
            Quantities(FamilyKind.Parameter),
            Quantities(FamilyKind.Decision),
            [.. constraints.Select(own => new ModelQuantity(values.Extent.NameOf(own.Family, own.Index), own.Family.Description))],
            Quantities(FamilyKind.Output),
            new(
                shape.Maximize,
                traits,
                [.. constraints.Select(own => own.Family.Signs)],
                [
                    [],
                ]
            ),
            create: null
        );
        return new(
            runner,
            data,
            listing,
            [.. shape.Declared(FamilyKind.Parameter).SelectMany(own => values[own])],
            restrictions ?? Restrictions.None
        );

        ModelQuantity[] Quantities(FamilyKind kind) =>
            [
                .. shape
                    .Declared(kind)
                    .SelectMany(own => values.Extent.NamesOf(own), (own, name) => new ModelQuantity(name, own.Description)),
            ];
    }

    /// <summary>The same members, values and restrictions for another runner of the same model.</summary>
    public IndexedInstance RunBy(IndexedRunner other) => new(other, other.Shape.Adopt(Data), Listing, Values, Restrictions);

    public Optimum ResultOf(IndexedSolution solution)
    {
        var rows = Runner.Constraints(solution.Values).Numbered().ToDictionary(own => own.Item, own => own.Index);
        var report = new SolveReport(solution.Status, All(FamilyKind.Decision), solution.Objective)
        {
            Reason = solution.Reason,
            StoppedAtLimit = !double.IsNaN(solution.OpenBound),
            SecondOrder = solution.IsOptimal ? new(true, []) : null,
            Active =
            [
                .. solution.Binding.Select(own => new ActiveLimit(
                    LimitKind.Constraint,
                    rows[(own.Constraint, own.Index)],
                    own.Constraint.Signs == Signs.Zero ? own.Price : -own.Price
                )),
            ],
        };
        return new(this, report, All(FamilyKind.Output));

        double[] All(FamilyKind kind) => [.. Shape.Declared(kind).SelectMany(family => solution[family])];
    }

    public override double PriceOf(SolveReport report, ActiveLimit limit, FunctionValue row) =>
        Listing.Shape.Constraints[limit.Index] == Signs.Zero ? limit.Multiplier : -limit.Multiplier;

    protected override string Plain(string name) =>
        MemberName.Parse(name) is var (family, subscripts)
        && subscripts is not null
        && Shape.Families.FirstOrDefault(own => own.Name == Runner.Plain(family)) is { } found
            ? $"{found}[{string.Join(",", MemberName.Parse(name).Members(found.Slots.Length))}]"
            : Runner.Plain(name);

    protected override ModelInstance Copy(double[] parameters, Restrictions restricted)
    {
        var (data, start, isResized) = (Data, 0, false);
        foreach (var family in Shape.Declared(FamilyKind.Parameter).TakeWhile(_ => parameters != Values))
        {
            var part = start..(start += CountOf(family));
            if (!parameters.AsSpan(part).SequenceEqual(Values.AsSpan(part)))
                (data, isResized) = (data.With(new Given(family, [], parameters[part])), isResized || family.Slots.Length == 0);
        }

        // A single parameter may size a set, or decide which constraints apply.
        try
        {
            return isResized ? Of(Runner, data, restricted) : new IndexedInstance(Runner, data, Listing, parameters, restricted);
        }
        catch (IndexedDataException)
        {
            // The values are tested when the model is used, and a later change may mend them.
            return new IndexedInstance(Runner, data, Listing, parameters, restricted);
        }

        int CountOf(Family family) =>
            Listing
                .Parameters.Skip(start)
                .TakeWhile(own => own.Name == family.Name || own.Name.StartsWith(family.Name + "[", StringComparison.Ordinal))
                .Count();
    }

    protected override void Bounds(double[] lower, double[] upper)
    {
        var (values, start) = (new Valuation(Shape, Data), 0);
        foreach (var family in Shape.Declared(FamilyKind.Decision).TakeWhile(own => own.Lower is not null))
        {
            values[family.Lower!].CopyTo(lower, start);
            values[family.Upper!].CopyTo(upper, start);
            start += values.Extent.CountOf(family);
        }
    }

    protected override Optimum Search(CancellationToken cancellation)
    {
        try
        {
            return ResultOf(Runner.Solve(Runner.Load(Data), IndexedRestrictions));
        }
        catch (IndexedDataException refusal)
        {
            return WithoutOutputs(
                new(SolveStatus.Invalid, [.. Listing.Decisions.Select(_ => double.NaN)], double.NaN) { Reason = refusal.Message }
            );
        }
    }

    protected override ModelEvaluation EvaluateAt(double[] point)
    {
        var (data, start) = (Runner.Load(Data), 0);
        var (rows, isFeasible) = Runner.Evaluate(
            data,
            Shape.Declared(FamilyKind.Decision).ToDictionary(own => own, own => point[start..(start += data.Extent.CountOf(own))])
        );
        return new(this, [.. rows.Select(row => new FunctionValue(row, Listing.Shape.Decisions))], isFeasible);
    }

    private Given Given(string name, double[] values) =>
        MemberName.Parse(name).Of(Shape.Find(MemberName.Parse(name).Family, FamilyKind.Decision)!, values);

    private (string, string[]) Relaxed(string name) =>
        Shape.Find(name, FamilyKind.Constraint) is null && MemberName.Parse(name) is var own
            ? (own.Family, own.Members(Shape.Find(own.Family, FamilyKind.Constraint)?.Slots.Length ?? 1))
            : (name, []);
}
