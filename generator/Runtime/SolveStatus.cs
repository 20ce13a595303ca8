namespace ImperfectEpq;

/// <summary>How a solve ended. Only <see cref="Optimal"/> comes with an answer.</summary>
public enum SolveStatus
{
    /// <summary>The solver could not verify the optimality conditions at the best point that it found.</summary>
    Failed,

    /// <summary>The best point found over all regimes, with the optimality conditions verified there.</summary>
    Optimal,

    /// <summary>No point was found that meets the ranges and constraints.</summary>
    Infeasible,

    /// <summary>The objective improves without limit.</summary>
    Unbounded,

    /// <summary>The objective approaches a finite limit, at an open end or across a jump, and never reaches it.</summary>
    NotAttained,

    /// <summary>The parameters are not finite or break an assumption. Only bulk solving reports this; a constructor throws.</summary>
    Invalid,
}
