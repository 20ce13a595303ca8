using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Language;

/// <summary>Prints syntax on one line with every grouping made explicit, so that a test case can state a whole tree.</summary>
internal static class SyntaxOutline
{
    private static readonly string[] Comparisons = ["<", "<=", ">", ">=", "=", "!="];

    public static (FileSyntax File, IReadOnlyList<Diagnostic> Errors) Parse(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (Parser.ParseFile(new SourceFile("test.epq", text), diagnostics), diagnostics.InOrder());
    }

    public static string Of(ExpressionSyntax? expression) =>
        expression switch
        {
            null => "none",
            NumberSyntax number => number.Value.ToString(),
            InfinitySyntax => "inf",
            NameSyntax name => name.Model is null ? name.Name : $"{name.Model}.{name.Name}",
            GroupSyntax group => Of(group.Inner),
            NegationSyntax negation => $"(-{Of(negation.Operand)})",
            SumSyntax sum => Chain(sum.Terms, " + ", " - "),
            ProductSyntax product => Chain(product.Factors, " * ", " / "),
            PowerSyntax power => $"({Of(power.Base)}^{Of(power.Exponent)})",
            ComparisonSyntax c =>
                $"({Of(c.Operands[0])}{string.Concat(c.Operators.Select((o, i) => $" {Comparisons[(int)o]} {Of(c.Operands[i + 1])}"))})",
            LogicalSyntax logical => $"({string.Join(logical.IsAnd ? " and " : " or ", logical.Operands.Select(Of))})",
            NotSyntax not => $"(not {Of(not.Operand)})",
            IfSyntax choice => $"(if {Of(choice.Condition)} then {Of(choice.Then)} else {Of(choice.Else)})",
            CallSyntax call => $"{Of(call.Function)}({List(call.Arguments, Of)})",
            ExpectationSyntax expectation => $"E[{Of(expectation.Operand)}]",
            _ => throw new NotSupportedException(expression.GetType().Name),
        };

    public static string Of(StatementSyntax statement) =>
        statement switch
        {
            BrokenSyntax s => $"broken[{List(s.Names, Of)}]",
            ParameterSyntax s => $"param {Of(s.Name)} = {Of(s.Default)}",
            AssumeSyntax s => $"assume {Of(s.Condition)} '{s.Text}'",
            DecisionSyntax s => $"decide {Of(s.Name)}{(s.IsInteger ? " integer" : "")}{Of(s.Range)}",
            DefinitionSyntax s => $"{Of(s.Name)}{(s.Parameters.Count > 0 ? $"({List(s.Parameters, Of)})" : "")} := {Of(s.Value)}",
            RandomSyntax s => $"random {Of(s.Name)} ~ {Of(s.Distribution)}",
            OdeSyntax s => $"ode {Of(s.Name)} in {Of(s.Time)}: {Of(s.Slope)}, {Of(s.Value)} at {Of(s.At)}",
            SolveSyntax s => $"solve {List(s.Unknowns, Of)}: {List(s.Equations, Of)}",
            ObjectiveSyntax s => $"{(s.Maximize ? "max" : "min")} {Of(s.Name)} = {Of(s.Value)}",
            RequireSyntax s => $"require {Of(s.Name)}: {Of(s.Condition)}",
            OutputSyntax s => $"output {Of(s.Name)} = {Of(s.Value)}",
            BaselineSyntax s => $"baseline {Of(s.Name)}: {List(s.Held, Of)}",
            PlotSyntax s => $"plot {s.Title}: {Of(s.Value)} for {Of(s.Variable)}{Of(s.Range)}",
            DropSyntax s => $"drop {Of(s.Name)}",
            _ => throw new NotSupportedException(statement.GetType().Name),
        } + Described(statement.Description);

    public static string Of(CheckItemSyntax item) =>
        item.Label
        + ": "
        + item switch
        {
            ClaimSyntax claim => Of(claim.Assertion) + Of(claim.Clauses),
            ExampleSyntax example => List(example.Printed, Of) + Of(example.Clauses),
            TableSyntax table => table.Path + Of(table.Clauses),
            NoteSyntax note => note.Text,
            ErratumSyntax e => $"{e.Reason}; claim {Of(e.Correction)}; cells [{List(e.Cells, Of)}]; rows {Of(e.Rows)}{Of(e.Clauses)}",
            _ => throw new NotSupportedException(item.GetType().Name),
        }
        + Described(item.Description);

    public static string Of(GridPartSyntax part) => part.To is null ? Of(part.From) : $"{Of(part.From)}:{Of(part.To)}:{Of(part.Step)}";

    private static string Of(AssertionSyntax? assertion) =>
        assertion switch
        {
            null => "none",
            ConditionAssertion a => Of(a.Condition),
            ApproximationAssertion a => $"{Of(a.Left)} ~= {Of(a.Right)} as {Of(a.Variable)} -> {Of(a.Limit)}",
            StationaryAssertion a => $"stationary at {List(a.Point, Of)}",
            CurvatureAssertion a => $"{Of(a.Function)} is {(a.IsConvex ? "convex" : "concave")} in [{List(a.Variables, Of)}]",
            _ => throw new NotSupportedException(assertion.GetType().Name),
        };

    private static string Of(ClausesSyntax c) =>
        Clause("for", c.For, Of)
        + Clause("when", c.When, Of)
        + (c.WithDefaults ? " | defaults" : "")
        + Clause("with", c.With, Of)
        + Clause("fix", c.Fix, Of)
        + Clause("relax", c.Relax, Of)
        + Clause("given", c.Given, Of)
        + Clause("grid", c.Grids, grid => $"{Of(grid.Name)} [{List(grid.Parts, Of)}]");

    private static string Of(RangeSyntax? r) =>
        r is null ? "" : $" in {(r.LowerOpen ? '(' : '[')}{Of(r.Lower)}, {Of(r.Upper)}{(r.UpperOpen ? ')' : ']')}";

    private static string Of(VariableSyntax variable) => Of(variable.Name) + Of(variable.Range);

    private static string Of(AssignmentSyntax assignment) => $"{Of(assignment.Name)} = {Of(assignment.Value)}";

    private static string Of(PrintedSyntax printed) => Of(printed.Name) + (printed.Text is null ? "" : $" '{printed.Text}'");

    private static string Described(string? description) => description is null ? "" : $" <{description}>";

    private static string Clause<T>(string word, IReadOnlyList<T> items, Func<T, string> show) =>
        items.Count == 0 ? "" : $" | {word} {List(items, show)}";

    private static string List<T>(IEnumerable<T> items, Func<T, string> show) => string.Join(", ", items.Select(show));

    private static string Chain(IEnumerable<OperandSyntax> operands, string direct, string inverse) =>
        $"({string.Concat(operands.Select(o => (o.Operator is null ? "" : o.IsInverse ? inverse : direct) + Of(o.Value)))})";
}
