namespace ImperfectEpq.Language;

/// <summary>EPQ070 to EPQ084: claims that say nothing that could be checked.</summary>
internal static class ClaimErrors
{
    public static DiagnosticKind EmptyRegion { get; } =
        new(
            "EPQ070",
            "Claim about an empty region",
            "No point meets the assumptions, the ranges, the constraints and this claim's clauses together.",
            "Loosen its 'when', 'for' or 'with' clauses."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind NowhereDefined { get; } =
        new(
            "EPQ071",
            "Claim with no value",
            "This claim has no value anywhere in its region.",
            "Look for a division by zero, or the root or logarithm of a negative number."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind NotAVariable { get; } =
        new("EPQ072", "Not a variable", "'{0}' cannot vary here.", "Name a decision, a parameter or a variable of a 'for' clause.");

    public static DiagnosticKind NoVariables { get; } =
        new(
            "EPQ073",
            "Curvature in nothing",
            "The model has no continuous decision left for this claim to be about.",
            "List the variables, as in convex(f, t)."
        );

    public static DiagnosticKind Repeated { get; } =
        new("EPQ074", "Name listed twice", "'{0}' is listed twice in this claim.", "Remove one of them.");

    public static DiagnosticKind NotForAClaim { get; } =
        new(
            "EPQ075",
            "Clause of an example in a claim",
            "A claim solves nothing, so '{0}' means nothing here.",
            "Use 'with' to set a value, or 'when' to narrow the region."
        );

    public static DiagnosticKind CircularPoint { get; } =
        new(
            "EPQ076",
            "Optimum in terms of itself",
            "The value given for '{0}' depends on a decision that this claim sets.",
            "Write the solution of an equation with root(f, u, lo, hi)."
        );

    public static DiagnosticKind NothingToOptimise { get; } =
        new("EPQ077", "Optimum of nothing", "No decision is left for 'optimal' to choose.", "Keep a decision that no clause replaces.");
}
