using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

// Whole statements: the lines of a derivation, and a model's formulas as the user wrote them.
internal sealed partial class Typesetter
{
    /// <summary>The left side, and the pieces of the rest from its relation on.</summary>
    public (Box Left, IReadOnlyList<Box> Right) Of(DerivedLine line)
    {
        var left = line.Kind switch
        {
            LineKind.Stationary => Subscripted((NameSyntax)Parse(line.Left), Sign('*', 1)),
            LineKind.Constraint => Words(UserText.Escape(line.Left)),
            _ => Of(Parse(line.Left)),
        };
        var right =
            line.Kind == LineKind.Constraint
                ? After(Row(Sign(':', 1), Gap), [.. Of(new ConditionAssertion(default, Parse(line.Right)))])
                : After(Sign('='), Pieces(Parse(line.Right), lineWidth - Math.Min(left.Width, CaseMargin)));
        right.AddRange(For(line.Over));
        return (left, line.When is null ? right : [.. right, Row(Gap, Words("if "), Of(Parse(line.When)))]);
    }

    /// <summary>The pieces of a statement that has a formula, and none for any other.</summary>
    public IReadOnlyList<Box> Of(StatementSyntax statement) =>
        Formula(statement, name => Declared(name, statement.Over)) is [_, ..] pieces ? [.. pieces, .. For(statement.Over)] : [];

    private IReadOnlyList<Box> Formula(StatementSyntax statement, Func<NameSyntax, NameSyntax> own) =>
        statement switch
        {
            DefinitionSyntax { Parameters.Count: > 0 } function => Equation(
                Of(new CallSyntax(function.Location, own(function.Name), function.Parameters)),
                function.Value
            ),
            DefinitionSyntax definition => Equation(Of(own(definition.Name)), definition.Value),
            OutputSyntax { Value: { } value } output => Equation(Of(own(output.Name)), value),
            ObjectiveSyntax { Value: { } value } objective => Equation(Of(objective.Name), value),
            RandomSyntax random => [Row(Of(own(random.Name)), Sign('∼'), Law(random.Distribution))],
            OdeSyntax ode =>
            [
                .. Equation(Fraction(Row(Upright("d"), Of(own(ode.Name))), Row(Upright("d"), Of(ode.Time))), ode.Slope),
                Row(Gap, Words("with "), Of(new CallSyntax(ode.Location, own(ode.Name), [ode.At])), Sign('='), Of(ode.Value)),
            ],
            SolveSyntax solve =>
            [
                Row(
                    Joined(
                        solve.Unknowns.Select(u => u.Range is null ? Of(own(u.Name)) : Row(Of(own(u.Name)), Sign('∈'), Range(u.Range))),
                        Comma
                    ),
                    Words(" such that ")
                ),
                .. solve.Equations.Select((equation, i) => i < solve.Equations.Count - 1 ? Row(Of(equation), Comma, Gap) : Of(equation)),
            ],
            _ => [],
        };

    /// <summary>The pieces of what a claim says.</summary>
    public IReadOnlyList<Box> Of(AssertionSyntax assertion) =>
        assertion switch
        {
            ConditionAssertion { Condition: ComparisonSyntax chain } =>
            [
                .. chain.Operands.SelectMany((side, i) => i == 0 ? Side(side) : After(SignOf(chain.Operators[i - 1]), Side(side))),
            ],
            ConditionAssertion claim => [Of(claim.Condition)],
            ApproximationAssertion claim =>
            [
                .. Side(claim.Left),
                .. After(Sign('≈'), Side(claim.Right)),
                Row(Gap, Words("as "), Of(claim.Variable), Sign('→'), Of(claim.Limit)),
            ],
            StationaryAssertion claim => Point("stationary at ", claim.Point),
            OptimumAssertion claim => Point("the optimum is ", claim.Point),
            UniqueOptimumAssertion => [Words("there is exactly one optimum")],
            UniqueRootAssertion claim =>
            [
                Of(claim.Function),
                Row(Words(" has exactly one zero for "), Of(claim.From), Sign('≤'), Of(claim.Variable), Sign('≤'), Of(claim.To)),
            ],
            _ => [Shape((ShapeAssertion)assertion)],
        };

    /// <summary>A note of a derivation, with its words escaped and its formulas typeset.</summary>
    public string Prose(string note, Func<string, string> escape, Func<string, string> inline) =>
        string.Concat(note.Split('`').Select((part, i) => i % 2 == 0 ? escape(part) : inline(Of(Parse(part)).Markup)));

    public static ExpressionSyntax Parse(string text)
    {
        var errors = new DiagnosticBag();
        return Parser.ParseExpression(new("derivation", text), errors) ?? throw new DiagnosticException(errors.InOrder()[0]);
    }

    private List<Box> Point(string words, IReadOnlyList<AssignmentSyntax> point) =>
        [.. point.SelectMany((item, i) => After(i == 0 ? Words(words) : Row(Comma, Gap), Equation(Of(item.Name), item.Value)))];

    private Box Shape(ShapeAssertion claim) =>
        Row(
            Of(claim.Function),
            Words((claim.IsStrict ? " is strictly " : " is ") + claim.Shape + (claim.Variables.Count > 0 ? " in " : "")),
            Joined(claim.Variables.Select(Of), Comma)
        );

    private Box Law(CallSyntax law) =>
        law is { Function.Name: "Truncated", Arguments: [CallSyntax inner, var lo, var hi] }
            ? Row(Law(inner), Words(" truncated to "), Closed(lo, hi))
            : Applied(Words(law.Function.Name), law);

    private List<Box> Side(ExpressionSyntax side) => Pieces(side, lineWidth - CaseMargin);

    // A condition on the right of "=" needs brackets to be read as one value.
    private List<Box> Equation(Box left, ExpressionSyntax right) =>
        After(
            Row(left, Sign('=')),
            right is ComparisonSyntax or LogicalSyntax or NotSyntax or ImplicationSyntax ? [Fence('(', Of(right), ')')] : Side(right)
        );
}
