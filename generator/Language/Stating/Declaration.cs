namespace ImperfectEpq.Language;

/// <summary>A name and the statement that declares it. Identity matters: a variant's replacement is another declaration.</summary>
internal sealed class Declaration(NameSyntax name, StatementSyntax statement, string? description)
{
    public string Name { get; } = name.Name;
    public Location Location { get; } = name.Location;
    public StatementSyntax Statement { get; } = statement;
    public string? Description { get; } = description;

    /// <summary>Whether it stands for itself in formulas, as a parameter does.</summary>
    public bool IsInput => Statement is ParameterSyntax or DecisionSyntax or RandomSyntax or BaselineSyntax;

    /// <summary>The formula of a plain definition, an objective or an output.</summary>
    public ExpressionSyntax? Formula =>
        Statement switch
        {
            DefinitionSyntax { Parameters.Count: 0 } definition => definition.Value,
            ObjectiveSyntax objective => objective.Value,
            OutputSyntax output => output.Value,
            _ => null,
        };

    /// <summary>The variables of a function or an ODE; empty for anything else.</summary>
    public IReadOnlyList<NameSyntax> Variables =>
        Statement switch
        {
            DefinitionSyntax definition => definition.Parameters,
            OdeSyntax ode => [ode.Time],
            _ => [],
        };

    /// <summary>The names that a statement declares.</summary>
    public static IEnumerable<NameSyntax> NamesOf(StatementSyntax statement) =>
        statement switch
        {
            ParameterSyntax s => [s.Name],
            DecisionSyntax s => [s.Name],
            DefinitionSyntax s => [s.Name],
            RandomSyntax s => [s.Name],
            OdeSyntax s => [s.Name],
            BaselineSyntax s => [s.Name],
            ObjectiveSyntax { Value: not null } s => [s.Name],
            OutputSyntax { Value: not null } s => [s.Name],
            SolveSyntax s => s.Unknowns.Select(unknown => unknown.Name),
            SetSyntax s => [s.Name],
            BrokenSyntax s => s.Names,
            _ => [],
        };

    /// <summary>The names that a statement's formulas use, leaving out its own variables.</summary>
    public static IEnumerable<string> MentionsOf(StatementSyntax statement) =>
        statement switch
        {
            DefinitionSyntax s => Mentions(s.Value).Except(s.Parameters.Select(parameter => parameter.Name)),
            OdeSyntax s => Mentions(s.Slope).Except([s.Name.Name, s.Time.Name]).Concat(Mentions(s.At, s.Value)),
            ParameterSyntax s => Mentions(s.Default),
            AssumeSyntax s => Mentions(s.Condition),
            RequireSyntax s => Mentions(s.Condition),
            RandomSyntax s => Mentions(s.Distribution),
            ObjectiveSyntax s => Mentions(s.Value ?? s.Name),
            OutputSyntax s => Mentions(s.Value ?? s.Name),
            PlotSyntax s => Mentions(s.Value, s.Range.Lower, s.Range.Upper),
            SetSyntax { Ends: var (first, last) } => Mentions(first, last),
            SolveSyntax s => Mentions([.. s.Equations, .. s.Unknowns.SelectMany(EndsOf)]),
            _ => [],
        };

    public static IEnumerable<string> Mentions(params IEnumerable<ExpressionSyntax> expressions) =>
        expressions.SelectMany(expression => expression.Descendants()).OfType<NameSyntax>().Select(name => name.Family).Distinct();

    private static ExpressionSyntax[] EndsOf(VariableSyntax unknown) => unknown.Range is { } range ? [range.Lower, range.Upper] : [];
}
