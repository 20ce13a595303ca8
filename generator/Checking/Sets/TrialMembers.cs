using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Sets of a chosen size in which to look for a counterexample. They start from the model's own members and values.</summary>
/// <param name="model">The model.</param>
/// <param name="defaults">Its own members.</param>
/// <param name="size">How many members each set gets.</param>
/// <param name="named">Names in the formulas. Members among them come first, so that they are kept.</param>
internal sealed class TrialMembers(Declarations model, KnownMembers defaults, int size, IReadOnlySet<string> named) : IMembers
{
    private readonly HashSet<string> _sizing =
    [
        .. model.All.SelectMany(own => own.Statement is SetSyntax { Ends: var (_, last) } ? Declaration.Mentions(last) : []),
    ];

    public IReadOnlyList<string> Of(Declaration set)
    {
        var own = defaults.Of(set);
        if (set.Statement is not SetSyntax { Ends: var (from, to) })
            return
            [
                .. own.OrderBy(name => !named.Contains(name))
                    .Concat(Enumerable.Range(own.Count + 1, size).Select(k => $"{set.Name}{k}").Except(own))
                    .Take(size),
            ];
        var exact = new ExactValues(name =>
            model.Find(name) is { Statement: ParameterSyntax } parameter
                ? Instantiation.Literal(set.Location, ValueOf(parameter, []))
                : model.Find(name)?.Formula
        );
        return
            exact.Of(from)?.AsInt is { } first
            && (Declaration.Mentions(to).Any() ? exact.Of(to)?.AsInt : first + size - 1) is { } last
            && last >= first
            ? [.. Enumerable.Range(first, last - first + 1).Select(number => number.ToString(CultureInfo.InvariantCulture))]
            : throw new NoPatternException(set.Location, "the set cannot have this size");
    }

    public Rational ValueOf(Declaration parameter, IReadOnlyList<string> members)
    {
        if (members.Count == 0 && _sizing.Contains(parameter.Name))
            return size;
        var sets = parameter.Statement.Over.Indices.Select(index => model.Find(index.Set.Name)!);
        return defaults.ValueOf(
            parameter,
            [
                .. sets.Zip(
                    members,
                    (set, member) =>
                        defaults.Of(set) is var own && own.Contains(member) ? member : own[Of(set).ToList().IndexOf(member) % own.Count]
                ),
            ]
        );
    }
}
