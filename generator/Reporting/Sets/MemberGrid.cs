using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>
/// A table with a row for each member, or each combination of members. Families over other sets get rows of their own, below one
/// another, and a single value stands in every row.
/// </summary>
internal sealed class MemberGrid(
    IndexedSolution solution,
    IReadOnlyList<(Family Family, int? Places)> columns,
    IReadOnlyList<(Cell Header, Cell Value)> constants
)
{
    private readonly List<Family> _groups = [.. columns.Select(own => own.Family).Where(own => own.Slots.Length > 0).DistinctBy(SetsOf)];

    public long RowCount => Math.Max(1, _groups.Sum(own => (long)Extent.CountOf(own)));
    private Extent Extent => solution.Values.Extent;

    public static string SetsOf(Family family) => string.Join(",", family.Slots.Select(slot => slot.Set));

    public void Render(Renderer page, int most = int.MaxValue)
    {
        var keys = _groups.SelectMany(KeysOf).Distinct().ToList();
        var values = columns.Select(own => solution[own.Family]).ToList();
        var rows =
            _groups.Count == 0
                ? [Row(null, 0)]
                : _groups.SelectMany(group => Enumerable.Range(0, Extent.CountOf(group)).Select(i => Row(group, i)));
        page.Table(
            [
                .. keys.Select(key => (Cell)key),
                .. columns.Select(own => Cell.Name(own.Family.Name)),
                .. constants.Select(own => own.Header),
            ],
            rows.Take(most)
        );
        if (RowCount > most)
            page.Paragraph($"These are the first {most} of {RowCount} rows. CSV and JSON have them all.");

        Cell[] Row(Family? group, int index)
        {
            Interruption.Check();
            var cells = new Cell[keys.Count + columns.Count + constants.Count];
            Array.Fill(cells, "");
            foreach (var (key, member) in group is null ? [] : KeysOf(group).Zip(Extent.MembersAt(group.Slots, index)))
                cells[keys.IndexOf(key)] = member;
            foreach (
                var (k, (family, places)) in columns
                    .Index()
                    .Where(own => own.Item.Family.Slots.Length == 0 || HaveSameSets(own.Item.Family, group!))
            )
            {
                cells[keys.Count + k] = IndexedSolutionView.CellOf(family, values[k][family.Slots.Length == 0 ? 0 : index]).Rounded(places);
            }

            foreach (var (k, constant) in constants.Index())
                cells[keys.Count + columns.Count + k] = constant.Value;
            return cells;
        }
    }

    private static bool HaveSameSets(Family a, Family b) =>
        a.Slots.Length == b.Slots.Length && a.Slots.Zip(b.Slots).All(own => own.First.Set == own.Second.Set);

    // A set that comes twice needs two headers.
    private static IEnumerable<string> KeysOf(Family family) =>
        family.Slots.Select(
            (slot, i) =>
                family.Slots.Take(i).Count(own => own.Set == slot.Set) is > 0 and var earlier ? $"{slot.Set} {earlier + 1}" : slot.Set.Name
        );
}
