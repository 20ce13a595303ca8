namespace ImperfectEpq.Language;

/// <summary>Prints syntax that has been rewritten, and so has no text of its own. Formulas that print alike mean the same.</summary>
internal static class SyntaxText
{
    private static readonly string[] Comparisons = [" < ", " <= ", " > ", " >= ", " = ", " != "];

    public static string Of(ExpressionSyntax syntax) =>
        syntax switch
        {
            NumberSyntax number => number.Value.ToString(),
            NameSyntax name => name.Model is null ? name.Name : $"{name.Model}.{name.Name}",
            GroupSyntax group => $"({Of(group.Inner)})",
            NegationSyntax negation => "-" + Operand(negation.Operand),
            SumSyntax sum => Join(sum.Terms, " + ", " - ", term => term is ProductSyntax ? Of(term) : Operand(term)),
            ProductSyntax product => Join(product.Factors, "*", "/", Operand),
            PowerSyntax power => $"{Atom(power.Base)}^{Atom(power.Exponent)}",
            ComparisonSyntax chain => string.Concat(
                chain.Operands.Select(
                    (own, i) => (i == 0 ? "" : Comparisons[(int)chain.Operators[i - 1]]) + (own is IfSyntax ? Atom(own) : Of(own))
                )
            ),
            LogicalSyntax logical => string.Join(logical.IsAnd ? " and " : " or ", logical.Operands.Select(Atom)),
            NotSyntax not => "not " + Atom(not.Operand),
            ImplicationSyntax own => $"{Atom(own.Premise)} {(own.IsMutual ? "iff" : "implies")} {Atom(own.Conclusion)}",
            IfSyntax choice => $"if {Of(choice.Condition)} then {Of(choice.Then)} else {Of(choice.Else)}",
            CallSyntax call => $"{Of(call.Function)}({string.Join(", ", call.Arguments.Select(Of))})",
            ExpectationSyntax mean => $"E[{Of(mean.Operand)}]",
            StatisticSyntax own => $"{own.Name.Name}[{Of(own.Operand)}{When(own.Given)}]",
            ReductionSyntax own => $"{own.Function}({Of(own.Term)} for {Indices(own.Over)}{When(own.Over.When)})",
            _ => syntax.Location.Text,
        };

    private static string Indices(IndexingSyntax over) =>
        string.Join(", ", over.Indices.Select(index => $"{index.Name?.Name} in {index.Set.Name}"));

    private static string When(ExpressionSyntax? condition) => condition is null ? "" : " when " + Of(condition);

    private static string Join(
        IReadOnlyList<OperandSyntax> operands,
        string direct,
        string inverse,
        Func<ExpressionSyntax, string> print
    ) =>
        string.Concat(
            operands.Select(
                (own, i) =>
                    (
                        own.IsInverse ? inverse
                        : i == 0 ? ""
                        : direct
                    ) + print(own.Value)
            )
        );

    private static string Operand(ExpressionSyntax syntax) => syntax is PowerSyntax ? Of(syntax) : Atom(syntax);

    private static string Atom(ExpressionSyntax syntax) =>
        syntax
            is NameSyntax
                or GroupSyntax
                or CallSyntax
                or ExpectationSyntax
                or StatisticSyntax
                or ReductionSyntax
                or NumberSyntax { Value.IsInteger: true }
            ? Of(syntax)
            : $"({Of(syntax)})";
}
