namespace ImperfectEpq.Language;

/// <summary>EPQ060: floors and ceilings that the solver cannot search.</summary>
internal static class StepErrors
{
    public static DiagnosticKind StepInLoop { get; } =
        new(
            "EPQ060",
            "Step that cannot be searched",
            "A '{0}' here depends both on a continuous decision and on the variable of a sum, a mean or a root.",
            "Give the sum a fixed, small number of terms, or make the decision whole."
        );
}
