using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// The values of a model's families for some data and, once they are given, some decisions. Each is computed when it is first needed.
/// A subscript that leaves its set is an error only in a value that is used. An instance serves one thread.
/// </summary>
internal sealed class Valuation
{
    // What stands for a value outside a set, in a branch that is not taken.
    public const double Unused = 1;

    private readonly Table?[] _tables;
    private readonly Func<Family, double[]>? _given;
    private readonly HashSet<Family> _started = [];

    public Valuation(IndexedShape shape, IndexedData data)
    {
        (Shape, Data, _tables) = (shape, data, new Table?[shape.Families.Count]);
        Extent = new(MembersOf, _tables.Length);
    }

    private Valuation(Valuation known, Func<Family, double[]> given)
    {
        (Shape, Data, Extent, _given) = (known.Shape, known.Data, known.Extent, given);
        _tables = [.. Shape.Families.Select(family => family.Varies ? null : known._tables[family.Id])];
    }

    private enum State : byte
    {
        Unknown,
        Started,
        Known,
        Absent,
    }

    public IndexedShape Shape { get; }
    public IndexedData Data { get; }
    public Extent Extent { get; }

    /// <summary>A family's values. They are NaN where its condition after <c>when</c> fails.</summary>
    public double[] this[Family family]
    {
        get
        {
            var table = Complete(family);
            if (table.Faults.Count == 0 || family.IsImplied)
                return table.Values;
            var (index, fault) = table.Faults.MinBy(own => own.Key);
            var user = family.Kind is FamilyKind.Constraint or FamilyKind.Output ? $"in {Extent.NameOf(family, index)}, " : "";
            throw new IndexedDataException(DataFault.Subscript, fault.Place, user + fault.Clause());
        }
    }

    /// <summary>The same data with values for the decisions and the baselines.</summary>
    public Valuation At(Func<Family, double[]> given) => new(this, given);

    /// <summary>Whether a formula is stated for a combination of members.</summary>
    public bool Applies(Family formula, int index) => Complete(formula).States[index] != State.Absent;

    /// <summary>A family's values, with NaN in place of any error.</summary>
    public double[] Unchecked(Family family) => Complete(family).Values;

    /// <summary>Where a reference points in its family's array, or -1 when it leaves a set.</summary>
    public int Locate(Reference reference, ReadOnlySpan<int> positions)
    {
        var index = 0;
        for (var i = 0; i < reference.Subscripts.Length; i++)
        {
            var (subscript, members) = (reference.Subscripts[i], Extent[reference.Family.Slots[i].Set]);
            var position = subscript.Member is { } member ? members.PositionOf(member) : members.PositionOf(NumberOf(subscript, positions));
            if (position < 0)
                return -1;
            index = (index * members.Count) + position;
        }

        return index;
    }

    private double NumberOf(Subscript subscript, ReadOnlySpan<int> positions) =>
        subscript.Slot is { } slot
            ? (double)Extent[slot.Set].First + positions[slot.Id] + subscript.Offset
            : Unchecked(subscript.Computed!)[Extent.IndexOf(subscript.Computed!.Slots, positions)];

    private Membership MembersOf(Family set)
    {
        if (!set.IsRange)
            return new(set, Data.Tables.GetValueOrDefault(set) ?? new(set.Members, new Dictionary<Family, double[]>()));
        return _started.Add(set)
            ? new(set, this[set.Lower!][0], this[set.Upper!][0])
            : throw new IndexedDataException(DataFault.Members, set.Place, $"the ends of {set} depend on its own members");
    }

    private Table TableOf(Family family) =>
        _tables[family.Id] ??= family switch
        {
            { Kind: FamilyKind.Set } => new([.. Enumerable.Range(Extent[family].First, Extent[family].Count).Select(own => (double)own)]),
            { Kind: FamilyKind.Parameter } => new(ParameterValues.Of(family, this)),
            { Kernel: < 0 } => new(_given!(family)),
            _ => new(new double[Extent.CountOf(family)])
            {
                States = new State[Extent.CountOf(family)],
                Kernel = Shape.NewKernel(family.Kernel),
            },
        };

    private Table Complete(Family family)
    {
        var table = TableOf(family);
        while (table.Next < table.States.Length)
            Ensure(family, table, table.Next++);
        return table;
    }

    private void Ensure(Family family, Table table, int index)
    {
        if (table.Kernel is null || table.States[index] != State.Unknown)
            return;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new IndexedDataException(DataFault.Subscript, family.Place, "this uses too long a chain of later members");
        table.States[index] = State.Started;
        var (value, fault) = Compute(family, table.Kernel, index);
        table.Values[index] = fault is null ? value ?? double.NaN : double.NaN;
        table.States[index] = value is null || fault is not null ? State.Absent : State.Known;
        if (fault is not null)
            table.Faults[index] = fault;
    }

    private (double? Value, Fault? Fault) Compute(Family family, Kernel kernel, int index)
    {
        Span<int> positions = stackalloc int[Shape.SlotCount];
        Span<double> inputs = stackalloc double[family.Inputs.Length];
        Span<double> outputs = stackalloc double[2 + inputs.Length];
        Span<bool> isFaulty = stackalloc bool[inputs.Length];
        Extent.Spread(family.Slots, index, positions);
        var (sum, value) = (default(CompensatedSum), family.Kind == FamilyKind.Product ? 1 : (double?)null);
        for (int term = 0, terms = Extent.CountOf(family.Inner, family.Place); term < terms; term++)
        {
            if (((index + term) & 1023) == 0)
                Interruption.Check();
            Extent.Spread(family.Inner, term, positions);
            for (var i = 0; i < inputs.Length; i++)
                isFaulty[i] = !TryRead(family.Inputs[i], positions, out inputs[i]);
            kernel(inputs, outputs);
            for (var i = 0; i < inputs.Length; i++)
            {
                if (isFaulty[i] && outputs[2 + i] != 0)
                    return (null, FaultOf(family.Inputs[i], positions));
            }

            if (outputs[0] == 0)
                continue;
            sum.Add(outputs[1]);
            value =
                value is not { } before ? outputs[1]
                : family.Kind == FamilyKind.Product ? before * outputs[1]
                : family.Kind == FamilyKind.Min ? Math.Min(before, outputs[1])
                : Math.Max(before, outputs[1]);
        }

        return (family.Kind == FamilyKind.Sum ? sum.Value : value, null);
    }

    private bool TryRead(Reference reference, ReadOnlySpan<int> positions, out double value)
    {
        var (index, table) = (Locate(reference, positions), TableOf(reference.Family));
        value = Unused;
        if (index < 0)
            return false;
        Ensure(reference.Family, table, index);
        if (table.Kernel is not null && (table.States[index] == State.Started || table.Faults.ContainsKey(index)))
            return false;
        value = table.Values[index];
        return true;
    }

    // Most faults are never reported, so the words come later.
    private Fault FaultOf(Reference reference, ReadOnlySpan<int> positions)
    {
        var (family, index, at) = (reference.Family, Locate(reference, positions), positions.ToArray());
        return index < 0 ? new(reference.Place, Outside)
            : TableOf(family).Faults.TryGetValue(index, out var inner) ? inner
            : new(reference.Place, () => $"{Extent.NameOf(family, index)} depends on itself");

        string Outside()
        {
            var sets = Array.ConvertAll(family.Slots, slot => Extent[slot.Set]);
            var members = Array.ConvertAll(
                reference.Subscripts,
                own =>
                    own.Member
                    ?? (
                        own.Slot is { Set.IsRange: false } slot
                            ? Extent[slot.Set].NameOf(at[slot.Id])
                            : FormattableString.Invariant($"{NumberOf(own, at)}")
                    )
            );
            var (set, member) = sets.Zip(members).First(own => own.First.PositionOf(own.Second) < 0);
            return family.Kind == FamilyKind.Set
                ? set.Lacks(member)
                : $"there is no {family}[{string.Join(",", members)}]: {set.Lacks(member)}";
        }
    }

    private sealed record Fault(int Place, Func<string> Clause);

    private sealed class Table(double[] values)
    {
        public double[] Values => values;
        public State[] States { get; init; } = [];
        public Kernel? Kernel { get; init; }
        public Dictionary<int, Fault> Faults { get; } = [];

        /// <summary>All values before this one have been asked for.</summary>
        public int Next { get; set; }
    }
}
