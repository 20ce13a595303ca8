using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// The members and values that a model has been given, for writing it out. A value is the shortest decimal of its double.
/// </summary>
internal sealed class KnownMembers(Valuation data) : IMembers
{
    private readonly Dictionary<string, string[]> _members = [];

    public IReadOnlyList<string> Of(Declaration set)
    {
        if (_members.TryGetValue(set.Name, out var known))
            return known;
        var members = data.Extent[data.Shape.Find(set.Name, FamilyKind.Set)!];
        return _members[set.Name] = [.. Enumerable.Range(0, members.Count).Select(position => members.NameOf(position))];
    }

    public Rational ValueOf(Declaration parameter, IReadOnlyList<string> members)
    {
        var family = data.Shape.Find(parameter.Name, FamilyKind.Parameter)!;
        return Rational.Parse(data[family][data.Extent.Select(family, [.. members]).Start].ToString("R", CultureInfo.InvariantCulture));
    }
}
