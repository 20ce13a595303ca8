namespace ImperfectEpq.Runtime;

/// <summary>
/// An indexed model with its members, as one large problem. Its variables are the decisions, and then the sums and recurrences that
/// depend on them. Row 0 is the objective; then comes a row that defines each of those later variables, and then the constraints and
/// switches. So each row is a sum of terms in a few variables each. An instance serves one thread.
/// </summary>
internal sealed class SparseProblem
{
    private readonly int[] _firstVariable;
    private readonly int[] _firstRow;
    private readonly Dictionary<Family, int> _depths = [];

    public SparseProblem(Valuation valuation)
    {
        Valuation = valuation;
        var (shape, extent) = (valuation.Shape, valuation.Extent);
        (_firstVariable, _firstRow) = (new int[shape.Families.Count], new int[shape.Families.Count]);
        var targets = shape.Patterns.SelectMany(pattern => pattern.Rows).Select(row => row.Target).OfType<Family>().Distinct().ToList();
        Decisions = [.. shape.Families.Where(family => family.Kind == FamilyKind.Decision)];
        Defined = [.. targets.Where(family => family.Kind is FamilyKind.Sum or FamilyKind.Formula)];
        Constraints = [.. targets.Where(family => family.Kind == FamilyKind.Constraint).OrderBy(family => family.Id)];
        foreach (var family in Decisions.Concat(Defined))
            (_firstVariable[family.Id], VariableCount) = (VariableCount, VariableCount + extent.CountOf(family));
        DecisionCount = Decisions.Sum(extent.CountOf);
        var (rows, added) = (1, new List<Signs>());
        foreach (var family in Defined.Concat(Constraints))
            (_firstRow[family.Id], rows) = (rows, rows + extent.CountOf(family));

        (Lower, Upper, Traits) = (new double[VariableCount], new double[VariableCount], new DecisionTraits[VariableCount]);
        SetRanges();
        var origin = valuation.At(family => family.Kind == FamilyKind.Decision ? Part(DefaultPoint(), family) : [double.NaN]);
        foreach (var family in Constraints.Prepend(shape.Objective).Where(own => own.Kind == FamilyKind.Constraint || MayLeaveASet()))
            _ = origin[family];
        Instances = [.. shape.Patterns.Select(pattern => new Instances(pattern, valuation, _firstVariable, RowOf))];
        RowCount = rows + added.Count;

        // A row with no family is a switch, whose signs its regime sets, or a limit that the compiler added.
        RowSigns = [.. new Signs[rows], .. added];
        RowSigns[0] = Signs.Any;
        RowSigns.AsSpan(1, VariableCount - DecisionCount).Fill(Signs.Zero);
        foreach (var family in Constraints)
        {
            for (var i = 0; i < extent.CountOf(family); i++)
                RowSigns[_firstRow[family.Id] + i] = origin.Applies(family, i) ? family.Signs : Signs.Any;
        }

        int RowOf(PatternRow row, int[] positions) =>
            row.Target is not { } target ? Added(row.Signs)
            : target.Kind == FamilyKind.Objective ? 0
            : extent.IndexOf(target.Slots, positions) is var index
            && (target.Kind != FamilyKind.Constraint || origin.Applies(target, index))
                ? _firstRow[target.Id] + index
            : -1;

        int Added(Signs signs)
        {
            added.Add(signs);
            return rows + added.Count - 1;
        }

        bool MayLeaveASet() =>
            shape.Families.SelectMany(own => own.Inputs).Any(input => input.Subscripts.Any(own => own is not { Slot.Set.IsRange: false }));
    }

    public Valuation Valuation { get; }
    public Family[] Decisions { get; }

    /// <summary>The sums and recurrences that are variables.</summary>
    public Family[] Defined { get; }
    public Family[] Constraints { get; }
    public Instances[] Instances { get; }
    public int DecisionCount { get; }
    public int VariableCount { get; }
    public int RowCount { get; }

    /// <summary>The ends of each variable's range. A search narrows them, and makes them equal to hold a variable.</summary>
    public double[] Lower { get; }

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; }
    public DecisionTraits[] Traits { get; }

    /// <summary>The signs that each row may have.</summary>
    public Signs[] RowSigns { get; }

    /// <summary>Told of each pass over the members that a search makes.</summary>
    public Action? Stepped { get; init; }

    /// <summary>What is added to one row, to see what loosening it is worth.</summary>
    public (int Row, double Amount) Shift { get; set; }

    /// <summary>What turns the objective into a cost.</summary>
    public double Sense => Valuation.Shape.Maximize ? -1 : 1;

    public int FirstVariable(Family family) => _firstVariable[family.Id];

    public int FirstRow(Family family) => _firstRow[family.Id];

    public IEnumerable<int> VariablesOf(Family family) => Enumerable.Range(FirstVariable(family), Valuation.Extent.CountOf(family));

    public double[] Part(double[] point, Family family) => point.AsSpan(FirstVariable(family), Valuation.Extent.CountOf(family)).ToArray();

    /// <summary>The row that defines a variable which is not a decision.</summary>
    public int DefiningRow(int variable) => 1 + variable - DecisionCount;

    public bool IsFree(int variable) => Lower[variable] < Upper[variable];

    public bool IsWhole(int variable) => Traits[variable].HasFlag(DecisionTraits.Whole);

    /// <summary>Whether a decision may take a value.</summary>
    public bool Allows(int variable, double value) =>
        (Traits[variable].HasFlag(DecisionTraits.LowerOpen) ? value > Lower[variable] : value >= Lower[variable])
        && (Traits[variable].HasFlag(DecisionTraits.UpperOpen) ? value < Upper[variable] : value <= Upper[variable])
        && (!IsWhole(variable) || value == Math.Floor(value));

    public void Hold(int variable, double value) => Lower[variable] = Upper[variable] = value;

    public string NameOf(int variable) =>
        Decisions.Concat(Defined).Last(own => FirstVariable(own) <= variable) is var family && family.IsImplied
            ? family.Name
            : Valuation.Extent.NameOf(family, variable - FirstVariable(family));

    /// <summary>
    /// How many sums lie inside one another in a family's value. A recurrence counts as none, as it is left to the solver.
    /// </summary>
    public int DepthOf(Family family) =>
        family.Kind != FamilyKind.Sum ? 0
        : _depths.TryGetValue(family, out var known) ? known
        : _depths[family] =
            1 + Valuation.Shape.Patterns.Max(own => own.Rows.Where(row => row.Target == family).Max(row => (int?)DepthOf(own, row)) ?? 0);

    public int DepthOf(Pattern pattern, PatternRow row) => row.Gradient.Max(k => (int?)DepthOf(pattern.Variables[k].Family)) ?? 0;

    /// <summary>Imposes the signs of each instance's regime on its switches.</summary>
    public void Enter(int[][] regimes)
    {
        foreach (var (instances, chosen) in Instances.Zip(regimes).Where(own => own.First.Pattern.SwitchCount > 0))
        {
            for (var i = 0; i < chosen.Length; i++)
            {
                var switches = instances.RowsOf(i)[^instances.Pattern.SwitchCount..];
                for (var k = 0; k < switches.Length; k++)
                    RowSigns[switches[k]] = instances.Pattern.Regimes[chosen[i]][k];
            }
        }
    }

    public IEnumerable<int> SwitchRows() =>
        from own in Instances
        where own.Pattern.SwitchCount > 0
        from i in Enumerable.Range(0, own.Count)
        from row in own.RowsOf(i)[^own.Pattern.SwitchCount..].ToArray()
        select row;

    public int[][] FirstRegimes() => Array.ConvertAll(Instances, own => new int[own.Count]);

    /// <summary>A point inside the ranges, about a given distance from any end that stands alone.</summary>
    public double[] DefaultPoint(double distance = 1)
    {
        var point = new double[VariableCount];
        for (var i = 0; i < DecisionCount; i++)
            point[i] = Inside(Lower[i], Upper[i], distance);
        return point;
    }

    public static double Inside(double lower, double upper, double distance) =>
        (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => lower + ((upper - lower) * distance / (1 + distance)),
            (true, false) => lower + (distance * Math.Max(1, Math.Abs(lower) / 2)),
            (false, true) => upper - (distance * Math.Max(1, Math.Abs(upper) / 2)),
            (false, false) => distance,
        };

    private void SetRanges()
    {
        Lower.AsSpan().Fill(double.NegativeInfinity);
        Upper.AsSpan().Fill(double.PositiveInfinity);
        foreach (var family in Decisions.Where(own => own.Lower is not null))
        {
            var (lower, upper, first) = (Valuation[family.Lower!], Valuation[family.Upper!], FirstVariable(family));
            var (isLowerOpen, isUpperOpen) = (
                family.Traits.HasFlag(DecisionTraits.LowerOpen),
                family.Traits.HasFlag(DecisionTraits.UpperOpen)
            );
            for (var i = 0; i < lower.Length; i++)
            {
                Traits[first + i] = family.IsWhole ? family.Traits & (DecisionTraits.Whole | DecisionTraits.Discrete) : family.Traits;
                Lower[first + i] = family.IsWhole ? WholeAbove(lower[i], isLowerOpen) : lower[i];
                Upper[first + i] = family.IsWhole ? -WholeAbove(-upper[i], isUpperOpen) + 0.0 : upper[i];
            }
        }
    }

    // An end such as 0.3/0.1 is a whole number, whichever way its double was rounded.
    private static double WholeAbove(double end, bool isOpen)
    {
        var exact = Math.Abs(end - Math.Round(end)) <= 1e-14 * Math.Abs(end) ? Math.Round(end) : end;
        return isOpen ? Math.Floor(exact) + 1 : Math.Ceiling(exact) + 0.0;
    }
}
