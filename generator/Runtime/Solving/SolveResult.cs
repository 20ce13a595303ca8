namespace ImperfectEpq.Runtime;

/// <summary>How a solve ended.</summary>
public readonly struct SolveResult
{
    /// <summary>The verdict.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The optimal objective, or NaN unless the status is optimal.</summary>
    public double Objective { get; internal init; }

    /// <summary>Why there is no optimum, as a sentence, or null when there is one.</summary>
    public string? Reason { get; internal init; }

    /// <summary>Whether the search stopped at its limit on work, so that the result is only the best that it had found.</summary>
    public bool StoppedAtLimit { get; internal init; }
}
