namespace ImperfectEpq.Language;

/// <summary>Rebuilds syntax with other parts, for whatever rewrites formulas before their names are resolved.</summary>
internal static class SyntaxMap
{
    /// <summary>An expression with each operand replaced. A function's name, a subscript and a reduction's term are not operands.</summary>
    public static ExpressionSyntax Map(this ExpressionSyntax syntax, Func<ExpressionSyntax, ExpressionSyntax> map) =>
        syntax switch
        {
            GroupSyntax group => group with { Inner = map(group.Inner) },
            NegationSyntax negation => negation with { Operand = map(negation.Operand) },
            SumSyntax sum => sum with { Terms = [.. sum.Terms.Select(term => term with { Value = map(term.Value) })] },
            ProductSyntax product => product with { Factors = [.. product.Factors.Select(own => own with { Value = map(own.Value) })] },
            PowerSyntax power => power with { Base = map(power.Base), Exponent = map(power.Exponent) },
            ComparisonSyntax comparison => comparison with { Operands = [.. comparison.Operands.Select(map)] },
            LogicalSyntax logical => logical with { Operands = [.. logical.Operands.Select(map)] },
            NotSyntax not => not with { Operand = map(not.Operand) },
            ImplicationSyntax own => own with { Premise = map(own.Premise), Conclusion = map(own.Conclusion) },
            IfSyntax choice => choice with { Condition = map(choice.Condition), Then = map(choice.Then), Else = map(choice.Else) },
            CallSyntax call => call with { Arguments = [.. call.Arguments.Select(map)] },
            ExpectationSyntax mean => mean with { Operand = map(mean.Operand) },
            StatisticSyntax own => own with { Operand = map(own.Operand), Given = own.Given is null ? null : map(own.Given) },
            _ => syntax,
        };

    public static RangeSyntax Map(this RangeSyntax range, Func<ExpressionSyntax, ExpressionSyntax> map) =>
        range with
        {
            Lower = map(range.Lower),
            Upper = map(range.Upper),
        };

    /// <summary>A claim with each formula replaced, and each name that it varies.</summary>
    public static AssertionSyntax Map(
        this AssertionSyntax assertion,
        Func<ExpressionSyntax, ExpressionSyntax> map,
        Func<NameSyntax, NameSyntax> mapVaried
    ) =>
        assertion switch
        {
            ConditionAssertion own => own with { Condition = map(own.Condition) },
            ApproximationAssertion own => own with
            {
                Left = map(own.Left),
                Right = map(own.Right),
                Variable = mapVaried(own.Variable),
                Limit = map(own.Limit),
            },
            StationaryAssertion own => own with
            {
                Point = [.. own.Point.Select(x => new AssignmentSyntax(mapVaried(x.Name), map(x.Value)))],
            },
            OptimumAssertion own => own with { Point = [.. own.Point.Select(x => new AssignmentSyntax(mapVaried(x.Name), map(x.Value)))] },
            UniqueOptimumAssertion => assertion,
            UniqueRootAssertion own => own with
            {
                Function = map(own.Function),
                Variable = mapVaried(own.Variable),
                From = map(own.From),
                To = map(own.To),
            },
            ShapeAssertion own => own with { Function = map(own.Function), Variables = [.. own.Variables.Select(mapVaried)] },
            _ => throw new ArgumentException($"A {assertion.GetType().Name} has no arm here.", nameof(assertion)),
        };

    /// <summary>The formulas that a claim is about.</summary>
    public static IReadOnlyList<ExpressionSyntax> Formulas(this AssertionSyntax assertion)
    {
        var formulas = new List<ExpressionSyntax>();
        assertion.Map(
            formula =>
            {
                formulas.Add(formula);
                return formula;
            },
            name => name
        );
        return formulas;
    }
}
