using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Binds <c>ode</c> and <c>solve</c> statements to their solutions.</summary>
internal sealed class EquationBinder(Binder binder)
{
    private readonly Dictionary<(Facts, string), IReadOnlyDictionary<Symbol, Expr>> _solutions = [];

    /// <summary>The variable in which an ODE's solution is kept.</summary>
    public static Symbol TimeOf(OdeSyntax ode) => Symbol.Of($"${ode.Name.Name}.{ode.Time.Name}");

    /// <summary>The solution, as an expression in <see cref="TimeOf"/>.</summary>
    public Expr Solve(OdeSyntax ode)
    {
        var (time, function) = (TimeOf(ode), Symbol.Of("$" + ode.Name.Name));
        var slope = binder.Number(ode.Slope, new(ode.Name.Name, function, new(ode.Time.Name, time, null)) { Time = time });
        var (start, initial) = (binder.Number(ode.At), binder.Number(ode.Value));
        return binder.Attempt(ode.Slope.Location, () => LinearOde.Solve(slope, function, time, start, initial, binder.Facts));
    }

    /// <summary>The value of one of the unknowns.</summary>
    public Expr Solve(SolveSyntax solve, string wanted)
    {
        var system = SystemOf(solve);
        var unknowns = system.SelectMany(statement => statement.Unknowns).ToList();

        // An unknown that a variant has replaced is still this statement's own, so each is a local as well.
        var names = unknowns.Select(unknown => unknown.Name.Name).ToList();
        var symbols = names.ConvertAll(SymbolFor);
        var locals = Locals.Of(names, symbols);
        var (equations, ranges) = binder.Values.Holding(names, () =>
            (
                system.SelectMany(statement => statement.Equations).Select(Difference).ToList(),
                unknowns.Select((unknown, i) => (symbols[i], binder.Range(unknown.Range, locals))).ToList()
            )
        );
        if (equations.Any(equation => equation.IsUndefined))
            return Constant.Undefined;
        var mismatch = $"it has {equations.Count} equation(s) for {names.Count} unknown(s)";
        return equations.Count == names.Count
            ? binder.Attempt(solve.Location, () => Solution(equations, ranges)[SymbolFor(wanted)])
            : binder.Error(ModelErrors.Unsolvable.At(solve.Location, mismatch));

        Expr Difference(ComparisonSyntax equation) =>
            binder.Number(equation.Operands[0], locals) - binder.Number(equation.Operands[1], locals);
    }

    // Each unknown of a system asks for the same solution.
    private IReadOnlyDictionary<Symbol, Expr> Solution(List<Expr> equations, List<(Symbol Symbol, Bounds Range)> unknowns)
    {
        var parts = equations.Concat(unknowns.SelectMany(unknown => new[] { unknown.Symbol, unknown.Range.Contains(unknown.Symbol) }));
        var key = (binder.Facts, string.Join(",", parts.Select(part => part.Hash)));
        return _solutions.TryGetValue(key, out var known) ? known : _solutions[key] = Equations.Solve(equations, unknowns, binder.Facts);
    }

    private Symbol SymbolFor(string unknown) =>
        Symbol.Of(binder.Declarations.Find(unknown) is { } current && DeclarationBinder.IsSymbolic(current) ? "$" + unknown : unknown);

    /// <summary>Statements whose equations use each other's unknowns are one system, so that each gives the same answer.</summary>
    private List<SolveSyntax> SystemOf(SolveSyntax solve)
    {
        var declarations = binder.Declarations;
        var own = solve.Unknowns.Select(unknown => unknown.Name.Name).ToList();
        if (!IsOpen(solve))
            return [solve];
        var users = declarations.DependentsOf(own);
        var members = declarations.All.Where(other => ReferenceEquals(other.Statement, solve) || IsCoupled(other));
        return [.. members.Select(other => (SolveSyntax)other.Statement).Distinct()];

        bool IsCoupled(Declaration other) =>
            other.Statement is SolveSyntax statement
            && IsOpen(statement)
            && users.Contains(other)
            && declarations.DependentsOf([other.Name]).Contains(declarations.Find(own[0])!);

        bool IsOpen(SolveSyntax statement) =>
            statement.Unknowns.All(unknown =>
                ReferenceEquals(declarations.Find(unknown.Name.Name)?.Statement, statement) && !binder.Values.Holds(unknown.Name.Name)
            );
    }
}
