using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That the objective's derivatives in some decisions vanish where those have the given values.</summary>
internal sealed class StationaryClaim : Claim
{
    private readonly StationaryAssertion _syntax;
    private readonly List<(Symbol Decision, Expr Value)> _point = [];
    private readonly List<Stated> _stated;
    private readonly List<Expr> _slopes;

    public StationaryClaim(StationaryAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location)
    {
        _syntax = syntax;
        ClauseRules.CheckPoint(syntax.Point, setting);
        foreach (var (name, value) in syntax.Point)
            _point.Add((Symbol.Of(name.Name), setting.Binder.Number(value, setting.Locals)));
        var objective = Problem.ObjectiveOf(setting, syntax.Location);
        _stated = _point.ConvertAll(coordinate => setting.Make.Slope(objective, coordinate.Decision, syntax.Location));
        _slopes = _stated.ConvertAll(setting.Binder.Derive);
    }

    protected override IEnumerable<Expr> Values => _slopes.Concat(_point.Select(coordinate => coordinate.Value));
    protected override IEnumerable<ExpressionSyntax> Printed => _syntax.Point.Select(assignment => assignment.Value);

    public override string? Difference() =>
        _point is [var (decision, _)] && Refutation is not null
            ? Differences.Text(
                Setting,
                Refutation,
                _syntax.Point[0].Value,
                () =>
                    Setting
                        .Number(Setting.Declarations.Objective!.Name)
                        .Derivative(decision)
                        .Substitute(decision, Setting.Number(_syntax.Point[0].Value))
            )
            : null;

    public override Repair? FindRepair(Func<Declarations, AssertionSyntax, bool> isProved)
    {
        List<Symbol> symbols = [.. Refutation!.Walk.Goal.Region.Variables.Select(variable => variable.Symbol)];
        var slopes = new Evaluator(symbols, _slopes);
        var written = new Evaluator(symbols, [.. _point.Select(own => own.Value)]);
        var repairer = new Repairer(
            Setting,
            Refutation,
            _syntax.Location,
            [.. Printed],
            (point, values) =>
            {
                double[] Inputs(double stretch) =>
                    [
                        .. symbols.Select(symbol =>
                            _point.FindIndex(own => own.Decision == symbol) is >= 0 and var i
                                ? Math.Pow(stretch, i + 1) * values[i]
                                : point[symbol]
                        ),
                    ];
                double[] SlopesAt(double stretch) => slopes.Run(Inputs(stretch));

                // A value that is written in terms of another listed decision moves when that one's formula is edited.
                for (var i = 0; i < values.Length; i++)
                {
                    var (decision, value) = _point[i];
                    if (_point.Exists(other => other.Decision != decision && value.DependsOn(other.Decision)) && !value.DependsOn(decision))
                        values[i] += written.Run(Inputs(1))[i] - written.Run([.. symbols.Select(symbol => point[symbol])])[i];
                }

                // Each slope is measured against its size a little way off, and not along a ray, where it may stay zero.
                // The weights keep two faults from cancelling.
                return (
                    SlopesAt(1)
                        .Zip(SlopesAt(1.1))
                        .Select((own, i) => own.First / (Math.Abs(own.First) + Math.Abs(own.Second)) / Math.Sqrt(i + 1))
                        .Sum(),
                    1
                );
            }
        );
        return repairer.Find(
            (section, k, edited) =>
                isProved(
                    section,
                    _syntax with
                    {
                        Point = [.. _syntax.Point.Select((own, i) => i == k ? own with { Value = edited } : own)],
                    }
                )
        );
    }

    protected override ClaimResult? Decide(Region region)
    {
        region = new(
            [.. region.Variables.Select(own => _point.Exists(at => at.Decision == own.Symbol) ? own with { IsInteger = false } : own)],
            region.Conditions
        );
        var slopes = _slopes.ConvertAll(slope => Setting.WithLimits(Setting.Within(slope, region.Facts), region.Facts));
        var links = slopes.ConvertAll(slope => new Link(Collected(slope, 0), Sign.Zero, 0));

        // Putting the values in may cancel what has no value there.
        region = region.With(slopes.SelectMany(Definedness.Needs).Where(need => _point.Exists(own => need.DependsOn(own.Decision))));

        // A value that depends on its own decision is an equation for it.
        foreach (var (decision, written) in _point)
        {
            var value = region.Apply(written);
            region = value.DependsOn(decision) ? region.With(Comparison.Of(decision, Sign.Zero, value)) : region.Solve(decision, value);
        }

        var zeros = _stated.ConvertAll(slope => Setting.Make.Compare(slope, Sign.Zero, Setting.Make.Number(0)));
        var statement = new Statement(Setting.StatedRegion, Setting.Make.Of(Form.And, zeros), zeros);
        return Decide(new(new Goal(region, links) { Statement = statement }.On(region)), statement, region);
    }

    // In powers of the decisions, the roots in their values meet and cancel before anything is multiplied out.
    private Expr Collected(Expr value, int first) =>
        value is Choice { IsGuard: true } guard ? Choice.Guard(guard.Condition, Collected(guard.Then, first))
        : first == _point.Count ? value
        : Sum.Of(Terms.Of(value, _point[first].Decision).All.Select(term => term.Basis * Collected(term.Coefficient, first + 1)));
}
