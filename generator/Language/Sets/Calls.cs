namespace ImperfectEpq.Language;

/// <summary>What must be known of the built-in functions that bind or vary a name, before names are resolved.</summary>
internal static class Calls
{
    /// <summary>The names that a call varies in its first argument. A model's own function of that name varies none.</summary>
    public static IReadOnlyList<NameSyntax> Varied(CallSyntax call, Declarations declarations) =>
        declarations.Find(call.Function.Family) is { Variables.Count: > 0 }
            ? []
            : call.Function.Name switch
            {
                "diff" => [.. call.Arguments.Skip(1).OfType<NameSyntax>()],
                "subs" => [.. call.Arguments.Skip(1).OfType<ComparisonSyntax>().Select(pair => pair.Operands[0]).OfType<NameSyntax>()],
                "integral" or "sum" or "prod" or "root" or "argmin" or "argmax" or "limit" or "series" or "Density" =>
                [
                    .. call.Arguments.Skip(1).Take(1).OfType<NameSyntax>(),
                ],
                _ => [],
            };

    /// <summary>What a mean, or anything else that uses up the random variables, is taken of; null for any other syntax.</summary>
    public static ExpressionSyntax? Averaged(ExpressionSyntax syntax, Declarations declarations) =>
        syntax switch
        {
            ExpectationSyntax mean => mean.Operand,
            StatisticSyntax statistic => statistic.Operand,
            CallSyntax { Function.Name: "E" or "Var" or "Prob" or "quantile", Arguments: [var operand, ..] } call
                when declarations.Find(call.Function.Name) is not { Variables.Count: > 0 } => operand,
            _ => null,
        };

    /// <summary>The same operation on another operand, when it is linear in that operand; otherwise null.</summary>
    public static Func<ExpressionSyntax, ExpressionSyntax>? Linear(ExpressionSyntax syntax) =>
        syntax switch
        {
            ExpectationSyntax mean => operand => mean with { Operand = operand },
            CallSyntax { Function.Name: "E" or "diff" or "subs" or "integral" or "sum" } call => operand =>
                call with
                {
                    Arguments = [operand, .. call.Arguments.Skip(1)],
                },
            _ => null,
        };
}
