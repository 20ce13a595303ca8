using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>Checks <c>fix</c>, <c>relax</c>, <c>grid</c> and <c>given</c>, and works them out for a row's parameters.</summary>
internal sealed class RestrictionBinder
{
    /// <summary>The most points in a grid, counting every combination of its decisions.</summary>
    public const int MostGridValues = 1_000_000;

    // A step such as 1/3 is rounded, and must still reach the far end.
    private const double EndSlack = 1e-9;

    private readonly ClausesSyntax _clauses;
    private readonly Binder _binder;
    private readonly Dictionary<Location, Formula> _formulas = [];

    public RestrictionBinder(Declarations declarations, Model model, ClausesSyntax clauses, DiagnosticBag diagnostics)
    {
        (_clauses, _binder) = (clauses, new(declarations, new(model.Known), diagnostics));
        List<NameSyntax> held = [.. clauses.Fix.Select(item => item.Name), .. clauses.Grids.Select(grid => grid.Name), .. clauses.Given];
        Require(held, model.Decisions.Select(decision => decision.Name), ModelErrors.NotADecision, "For anything else, use 'with'.");
        Require(clauses.Relax, model.Constraints.Select(row => row.Name), AuditErrors.NotAConstraint, "Name one that 'require' declares.");
        diagnostics.AddRange(
            held.GroupBy(name => name.Name)
                .SelectMany(same => same.Skip(1))
                .Select(name => AuditErrors.SetTwice.At(name.Location, name.Name))
        );

        foreach (var value in clauses.Fix.Select(item => item.Value).Concat(Ends(clauses.Grids.SelectMany(grid => grid.Parts))))
            _formulas[value.Location] = Compile(value, [.. model.Parameters.Select(parameter => parameter.Symbol)]);
    }

    /// <summary>Whether <see cref="At"/> reads the parameters.</summary>
    public bool UsesParameters => _formulas.Values.Any(formula => formula.Value.Symbols.Count > 0);

    public bool IsGiven(string name) => _clauses.Given.Any(given => given.Name == name);

    public void RequireGivenAmong(HashSet<string> printed)
    {
        if (_clauses.Given.FirstOrDefault(given => !printed.Contains(given.Name)) is { } absent)
            throw new DiagnosticException(AuditErrors.GivenWithoutColumn.At(absent.Location, absent.Name));
    }

    /// <summary>The value of a formula that has no names.</summary>
    public double Constant(ExpressionSyntax syntax) => Compile(syntax, []).Program.Evaluate()[0];

    /// <summary>The values of a list of ranges that has no names. Each is worked out when it is read.</summary>
    public IEnumerable<double> Constants(IReadOnlyList<GridPartSyntax> parts)
    {
        foreach (var value in Ends(parts))
            _formulas[value.Location] = Compile(value, []);
        return parts.SelectMany(part => Values(part, []));
    }

    /// <exception cref="DiagnosticException">A value does not exist for these parameters, or a range cannot be listed.</exception>
    public Restrictions At(double[] parameters, IReadOnlyDictionary<string, double> inputs) =>
        new()
        {
            Fixed = _clauses
                .Fix.Select(item => KeyValuePair.Create(item.Name.Name, Value(item.Value, parameters)))
                .Concat(inputs.Where(input => IsGiven(input.Key)))
                .ToDictionary(),
            Relaxed = [.. _clauses.Relax.Select(name => name.Name)],
            Grids = Grids(parameters),
        };

    private static IEnumerable<ExpressionSyntax> Ends(IEnumerable<GridPartSyntax> parts) =>
        parts.SelectMany(part => new[] { part.From, part.To, part.Step }).OfType<ExpressionSyntax>();

    private Dictionary<string, IReadOnlyList<double>> Grids(double[] parameters)
    {
        var (grids, room) = (new Dictionary<string, IReadOnlyList<double>>(), MostGridValues);
        foreach (var grid in _clauses.Grids)
        {
            var values = grids[grid.Name.Name] = [.. grid.Parts.SelectMany(part => Values(part, parameters)).Take(room + 1)];
            var last = grid.Parts[^1].Location;
            room =
                values.Count <= room
                    ? room / values.Count
                    : throw new DiagnosticException(
                        AuditErrors.BadGrid.At(last, UserText.Excerpt(last.Text), $"takes the grid past {MostGridValues} points")
                    );
        }

        return grids;
    }

    // Stepping exactly lands on a threshold such as 0.005, where stepping in doubles may pass it. A parameter counts as a decimal.
    private Rational Exact(ExpressionSyntax syntax, double value) =>
        _formulas[syntax.Location].Value is Number number
            ? number.Value
            : Rational.Parse(value.ToString("G15", CultureInfo.InvariantCulture));

    private void Require(IEnumerable<NameSyntax> names, IEnumerable<string> known, DiagnosticKind error, string fix)
    {
        foreach (var name in names.Where(name => !known.Contains(name.Name)))
        {
            var isMisspelt = _binder.Declarations.Find(name.Name) is null;
            _binder.Error(error.At(name.Location, name.Name, isMisspelt ? Spelling.Suggest(name.Name, known, fix) : fix));
        }
    }

    private Formula Compile(ExpressionSyntax syntax, IReadOnlyList<Symbol> inputs) =>
        Budget.Run(
            syntax.Location,
            () =>
            {
                var (value, fix) = (_binder.Number(syntax), inputs.Count == 0 ? "Use numbers." : "Use numbers and parameters.");
                if (value.Symbols.Except(inputs).Select(symbol => symbol.Name).Order(StringComparer.Ordinal).FirstOrDefault() is { } name)
                    value = _binder.Error(ModelErrors.NotAllowedToDepend.At(syntax.Location, "This value", name, fix));
                return new Formula(value, Lowering.Plain(inputs, [value]));
            }
        );

    private double Value(ExpressionSyntax syntax, double[] parameters) =>
        _formulas[syntax.Location].Program.Evaluate(parameters)[0] is var value && double.IsFinite(value)
            ? value
            : throw new DiagnosticException(ModelErrors.NoValue.At(syntax.Location, $"'{UserText.Excerpt(syntax.Location.Text)}'"));

    private IEnumerable<double> Values(GridPartSyntax part, double[] parameters)
    {
        var from = Value(part.From, parameters);
        if (part.To is null)
            return [from];
        var (to, step) = (Value(part.To, parameters), part.Step is null ? 1 : Value(part.Step, parameters));
        var steps = (to - from) / step;
        if (step == 0 || steps < 0 || steps >= MostGridValues)
        {
            var fault = step == 0 || steps < 0 ? "never reaches its end" : $"has more than {MostGridValues} values";
            throw new DiagnosticException(AuditErrors.BadGrid.At(part.Location, UserText.Excerpt(part.Location.Text), fault));
        }

        var (start, stride) = (Exact(part.From, from), part.Step is null ? 1 : Exact(part.Step, step));
        return Enumerable
            .Range(0, (int)(steps + EndSlack) + 1)
            .Select(i => Math.Abs(i - steps) <= EndSlack ? to : (start + i * stride).ToDouble());
    }

    private sealed record Formula(Expr Value, StraightLineProgram Program);
}
