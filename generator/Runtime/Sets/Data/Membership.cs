using System.Globalization;

namespace ImperfectEpq.Runtime;

/// <summary>The members of one set: names, or the whole numbers from a first one.</summary>
internal sealed class Membership
{
    private readonly Family _set;
    private readonly Dictionary<string, int>? _positions;

    public Membership(Family set, MemberTable table)
    {
        (_set, Table, Count) = (set, table, table.Names.Length);
        if (Count == 0)
            throw new IndexedDataException(DataFault.Members, set.Place, $"the set {set} has no members");
        _positions = new(Count, StringComparer.Ordinal);
        for (var i = 0; i < Count; i++)
        {
            if (string.IsNullOrWhiteSpace(table.Names[i]))
                throw new IndexedDataException(DataFault.Members, set.Place, $"a member of {set} has no name, in {Place(i)}");
            if (!_positions.TryAdd(table.Names[i], i))
            {
                var twice = $"{set} has the member '{table.Names[i]}' twice, in {Place(_positions[table.Names[i]])} and {Place(i)}";
                throw new IndexedDataException(DataFault.Members, set.Place, twice);
            }
        }

        string Place(int i) => table.Origin?.Invoke(i) ?? FormattableString.Invariant($"place {i + 1}");
    }

    public Membership(Family set, double first, double last)
    {
        _set = set;
        var fault =
            first != Math.Floor(first) || last != Math.Floor(last) ? "needs whole numbers for its ends"
            : last < first ? "has no members"
            : Math.Max(Math.Abs(first), Math.Abs(last)) > 1e9 ? "has an end beyond a billion"
            : null;
        if (fault is not null)
            throw new IndexedDataException(
                DataFault.Members,
                set.Place,
                FormattableString.Invariant($"the set {set}, {first}..{last}, {fault}")
            );
        (First, Count) = ((int)first, (int)(last - first) + 1);
    }

    public int Count { get; }

    /// <summary>The number of the first member.</summary>
    public int First { get; }

    /// <summary>Null for a set of whole numbers.</summary>
    public MemberTable? Table { get; }

    public string NameOf(long position) => Table?.Names[position] ?? (First + position).ToString(CultureInfo.InvariantCulture);

    /// <summary>A member's place from zero, or -1.</summary>
    public int PositionOf(string member) =>
        _positions?.GetValueOrDefault(member, -1)
        ?? (int.TryParse(member, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? PositionOf(number) : -1);

    /// <inheritdoc cref="PositionOf(string)"/>
    public int PositionOf(double number) =>
        number >= First && number - First < Count && number == Math.Floor(number) ? (int)number - First : -1;

    /// <summary>Says that something is not a member, as a clause.</summary>
    public string Lacks(string member) =>
        Table is null ? $"{member} is outside {_set}, which is {NameOf(0)}..{NameOf(Count - 1)}" : $"'{member}' is not a member of {_set}";
}
