namespace ImperfectEpq.Runtime;

/// <summary>The members of all of a model's sets, which fix where each value of a family lies in its array.</summary>
/// <param name="membersOf">Finds the members of a set.</param>
/// <param name="familyCount">How many families the model has.</param>
internal sealed class Extent(Func<Family, Membership> membersOf, int familyCount)
{
    /// <summary>The most combinations of members that one statement may run over. Ten arrays of this length take 1.6 GB.</summary>
    public const int MostCombinations = 20_000_000;

    private readonly Membership?[] _members = new Membership?[familyCount];

    public Membership this[Family set] => _members[set.Id] ??= membersOf(set);

    public int CountOf(Family family) => CountOf(family.Slots, family.Place);

    public int CountOf(Slot[] slots, int place)
    {
        var count = 1.0;
        foreach (var slot in slots)
            count *= this[slot.Set].Count;
        if (count <= MostCombinations)
            return (int)count;
        var clause = FormattableString.Invariant(
            $"this runs over {count:N0} combinations of members, and the limit is {MostCombinations:N0}"
        );
        throw new IndexedDataException(DataFault.Members, place, clause);
    }

    /// <summary>Sets the position of each slot to that in one combination.</summary>
    public void Spread(Slot[] slots, int index, Span<int> positions)
    {
        for (var i = slots.Length - 1; i >= 0; i--)
            (index, positions[slots[i].Id]) = Math.DivRem(index, this[slots[i].Set].Count);
    }

    /// <summary>The combination that the slots are at.</summary>
    public int IndexOf(Slot[] slots, ReadOnlySpan<int> positions)
    {
        var index = 0;
        foreach (var slot in slots)
            index = (index * this[slot.Set].Count) + positions[slot.Id];
        return index;
    }

    /// <summary>The places in a family's array that some members stand for: one, or all when none are named.</summary>
    public (int Start, int Count) Select(Family family, string[] members)
    {
        if (members.Length == 0)
            return (0, CountOf(family));
        if (members.Length != family.Slots.Length)
            throw Fault(FormattableString.Invariant($"{family} takes {family.Slots.Length} subscript(s)"));
        var index = 0;
        foreach (var (slot, member) in family.Slots.Zip(members))
        {
            var position = this[slot.Set].PositionOf(member);
            index = position >= 0 ? (index * this[slot.Set].Count) + position : throw Fault(this[slot.Set].Lacks(member));
        }

        return (index, 1);

        IndexedDataException Fault(string cause) =>
            new(DataFault.Subscript, family.Place, $"there is no {family}[{string.Join(",", members)}]: {cause}");
    }

    /// <summary>Writes given values into a family's array.</summary>
    public void Apply(Given given, Span<double> values)
    {
        var (start, count) = Select(given.Family, given.Members);
        if (given.Values.Length == 1)
            values.Slice(start, count).Fill(given.Values[0]);
        else if (given.Values.Length == count)
            given.Values.CopyTo(values[start..]);
        else
            throw WrongLength(given.Family, given.Values.Length, count);
    }

    public static IndexedDataException WrongLength(Family family, int length, int count, Family? set = null)
    {
        var sets = set?.Name ?? string.Join(" by ", family.Slots.Select(own => own.Set));
        var clause = FormattableString.Invariant($"the list for {family} has {length} value(s), and {sets} has {count} member(s)");
        return new(DataFault.Members, family.Place, clause);
    }

    public string[] MembersAt(Slot[] slots, int index)
    {
        var members = new string[slots.Length];
        for (var i = slots.Length - 1; i >= 0; i--)
        {
            (index, var position) = Math.DivRem(index, this[slots[i].Set].Count);
            members[i] = this[slots[i].Set].NameOf(position);
        }

        return members;
    }

    /// <summary>One value's name, as in x[bolt,2].</summary>
    public string NameOf(Family family, int index) =>
        family.Slots.Length == 0 ? family.Name : $"{family}[{string.Join(",", MembersAt(family.Slots, index))}]";

    public IEnumerable<string> NamesOf(Family family) => Enumerable.Range(0, CountOf(family)).Select(index => NameOf(family, index));

    /// <summary>Where the members of a combination were read, in brackets after a space; empty when no table gave them.</summary>
    public string OriginOf(Slot[] slots, int index)
    {
        var origins = slots.Zip(
            MembersAt(slots, index),
            (slot, member) => this[slot.Set].Table?.Origin?.Invoke(this[slot.Set].PositionOf(member))
        );
        return string.Join(", ", origins.OfType<string>().Distinct()) is { Length: > 0 } text ? $" ({text})" : "";
    }
}
