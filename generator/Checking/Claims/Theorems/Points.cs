using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A few points of a region that differ in one variable only, in rising order. The later ones have primed names.</summary>
internal sealed class Points
{
    private readonly Symbol _x;

    public Points(Region region, Symbol x, int count)
    {
        var (variable, all, names) = (region.VariableOf(x), region, new List<Symbol> { x });
        for (var i = 1; i < count; i++)
        {
            var next = all.Unused(x.Name);
            var step = variable.IsInteger || variable.Start.IsZero ? 1 : variable.Start.Abs() / 2;
            all = all.WithVariable(variable with { Symbol = next, Role = Role.Free, Start = variable.Start + i * step })
                .With([
                    .. region.Conditions.Select(condition => condition.Substitute(x, next)),
                    Comparison.Of(next, Sign.Positive, names[^1]),
                ]);
            names.Add(next);
        }

        (_x, Names, Region) = (x, names, all);
    }

    public IReadOnlyList<Symbol> Names { get; }
    public Region Region { get; }

    /// <summary>A formula at each of the points.</summary>
    public IReadOnlyList<Expr> All(Expr value) => [.. Names.Select(name => value.Substitute(_x, name))];

    public IReadOnlyList<Stated> All(StatedNodes make, Stated value) =>
        [.. Names.Select(name => name == _x ? value : make.With(value, _x, make.Input(name.Name)))];

    /// <summary>The same region, with its searches starting at other values.</summary>
    public Region From(IReadOnlyDictionary<string, double> start) =>
        Region.MapVariables(own =>
            start.TryGetValue(own.Symbol.Name, out var value)
            && double.IsFinite(value)
            && Decimals.Exact(value) is var exact
            && exact != own.Start
                ? own with
                {
                    Start = exact,
                    Role = own.Role == Role.Parameter ? Role.Decision : own.Role,
                }
                : own
        );
}
