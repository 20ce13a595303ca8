using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>A claim's verdict, with a phrase that tells how it was reached or why it was not.</summary>
internal sealed record ClaimResult(Verdict Verdict, string Reason)
{
    /// <summary>The main steps of a proof, each a clause with no full stop.</summary>
    public IReadOnlyList<string> Steps { get; init; } = [];

    /// <summary>Where a refuted claim fails: parameters, decisions, random and free variables, each in the order declared.</summary>
    public IReadOnlyList<Coordinate> Counterexample { get; init; } = [];

    /// <summary>The value of the left side at the counterexample, with enough digits to differ from the right.</summary>
    public string? Left { get; init; }

    public string? Right { get; init; }

    /// <summary>Left minus right in factored form, when that is short.</summary>
    public string? Difference { get; init; }

    public Repair? Repair { get; init; }

    /// <summary>The errors that say why the claim has no value, or none that can be found. They concern no other claim.</summary>
    public IReadOnlyList<Diagnostic> Faults { get; init; } = [];

    /// <summary>For <c>~=</c>: the power of the small quantity in the relative error, when it is known.</summary>
    public int? ErrorOrder { get; init; }

    /// <summary>For <c>~=</c>: right/left - 1 at the default optimum, with random variables at their means.</summary>
    public double? ErrorAtOptimum { get; init; }
}

/// <summary>One value of a counterexample. The text is exact where the value is a short decimal or fraction.</summary>
internal sealed record Coordinate(string Name, double Value, string Text, bool IsDefault);

/// <summary>The smallest edit found that makes a refuted claim true. The repaired claim has been proved.</summary>
/// <param name="Edit">What to change, as in "replace E[p] by beta throughout".</param>
/// <param name="Repaired">The claim as written, or the definition that was edited, with the change made.</param>
internal sealed record Repair(string Edit, string Repaired)
{
    /// <summary>Each formula that it changes, with its new text and what was done to it.</summary>
    public IReadOnlyList<(Location Formula, string Text, string Description)> Changes { get; init; } = [];

    // The changes say the same as the text, in a list that has no equality of its own.
    public bool Equals(Repair? other) => (Edit, Repaired) == (other?.Edit, other?.Repaired);

    public override int GetHashCode() => (Edit, Repaired).GetHashCode();
}
