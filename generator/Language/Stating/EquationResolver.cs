namespace ImperfectEpq.Language;

/// <summary>Resolves <c>ode</c> and <c>solve</c> statements.</summary>
internal sealed class EquationResolver(Resolver resolver)
{
    private StatedNodes Make => resolver.Make;

    public Stated Of(OdeSyntax ode)
    {
        var (time, function) = (Make.Input($"${ode.Name.Name}.{ode.Time.Name}"), Make.Input($"${ode.Name.Name}'"));
        var locals = new LocalNames(ode.Name.Name, function, new(ode.Time.Name, time, null)) { Time = (ode.Time.Name, time) };
        Stated[] operands = [resolver.Number(ode.Slope, locals), resolver.Number(ode.At), resolver.Number(ode.Value)];
        return Make.Of(Form.Ode, null, operands, [time, function], ode.Slope.Location);
    }

    /// <summary>The value of one of the unknowns.</summary>
    public Stated Of(SolveSyntax solve, string wanted)
    {
        var system = SystemOf(solve);
        var unknowns = system.SelectMany(statement => statement.Unknowns).ToList();

        // An unknown that a variant has replaced is still this statement's own, so each is a local as well.
        var names = unknowns.ConvertAll(unknown => unknown.Name.Name);
        var variables = names.ConvertAll(name => Make.Input(IsInput(name) ? "$" + name : name));
        var locals = LocalNames.Of(names, variables);
        var operands = resolver.Values.Holding<Stated[]>(
            [.. variables.Where((_, i) => !IsInput(names[i]))],
            () =>
                [
                    .. system.SelectMany(statement => statement.Equations).Select(Difference),
                    .. unknowns.Select(unknown => resolver.Range(unknown.Range, locals)),
                ]
        );
        var mismatch = $"it has {operands.Length - names.Count} equation(s) for {names.Count} unknown(s)";
        return operands.Length == 2 * names.Count
            ? Make.Of(Form.Solution, names.IndexOf(wanted), operands, variables, solve.Location)
            : resolver.Error(ModelErrors.Unsolvable.At(solve.Location, mismatch));

        Stated Difference(ComparisonSyntax equation) =>
            Make.Difference(resolver.Number(equation.Operands[0], locals), resolver.Number(equation.Operands[1], locals));
    }

    private bool IsInput(string name) => resolver.Declarations.Find(name)?.IsInput == true;

    /// <summary>Statements whose equations use each other's unknowns are one system, so that each gives the same answer.</summary>
    private List<SolveSyntax> SystemOf(SolveSyntax solve)
    {
        var declarations = resolver.Declarations;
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
                ReferenceEquals(declarations.Find(unknown.Name.Name)?.Statement, statement) && !resolver.Values.Holds(unknown.Name.Name)
            );
    }
}
