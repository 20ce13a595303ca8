using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

internal enum CheckKind
{
    Claim,
    Example,
    Table,
    Note,
}

/// <summary>The verdict on one claim or one printed number, or a note.</summary>
/// <param name="Location">The statement, or the printed number itself.</param>
/// <param name="Label">The label of the claim, example, table or note.</param>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Text">A claim as written, without its clauses; "t1 = 0.115" for a printed number; a note's text.</param>
internal sealed record CheckResult(Location Location, string Label, CheckKind Kind, string Text)
{
    /// <summary>A claim with its LaTeX and its helpers written out plainly; null when it has neither.</summary>
    public string? Reading { get; init; }

    /// <summary>Set for a claim.</summary>
    public ClaimResult? Claim { get; init; }

    /// <summary>Set for a number of an example or a table.</summary>
    public NumberResult? Number { get; init; }

    public ErratumResult? Erratum { get; init; }

    /// <summary>Null for a note, which is unchecked.</summary>
    public Verdict? Verdict => Claim?.Verdict ?? Number?.Verdict;

    /// <summary>Whether an erratum marks it.</summary>
    public bool Known => Erratum is not null;

    public bool Passed => Failure is null;

    /// <summary>Why it fails the check, as a clause with no full stop; null when it does not.</summary>
    public string? Failure =>
        (Verdict?.Holds(), Erratum) switch
        {
            (false, null) => $"it is {Verdict.Name()}, and has no erratum",
            (true, not null) => "it holds, but has an erratum",
            (false, { Verdict: { } correction }) when !correction.Holds() => $"its erratum's correction is {Erratum.Verdict.Name()}",
            _ => null,
        };
}

/// <summary>An erratum, as it bears on one claim or printed number.</summary>
/// <param name="Location">The statement.</param>
/// <param name="Reason">What it says is wrong.</param>
/// <param name="Correction">The corrected claim or number with the erratum's clauses, as written; null when it has neither.</param>
internal sealed record ErratumResult(Location Location, string Reason, string? Correction)
{
    /// <summary>As <see cref="CheckResult.Reading"/>, without the clauses.</summary>
    public string? Reading { get; init; }

    /// <summary>The verdict on a corrected claim.</summary>
    public ClaimResult? Claim { get; init; }

    /// <summary>The verdict on a corrected number, or on the printed one under the erratum's clauses.</summary>
    public NumberResult? Number { get; init; }

    /// <summary>Null when there is no correction.</summary>
    public Verdict? Verdict => Claim?.Verdict ?? Number?.Verdict;
}

/// <summary>A printed number beside the model's.</summary>
/// <param name="Verdict">Agrees or refuted; undecided when the solver failed.</param>
/// <param name="Row">A table's row by its inputs, as in "beta1 = 0.012", or else as "row 3". Null in an example.</param>
/// <param name="Column">The model's name for it.</param>
/// <param name="Printed">The number as printed.</param>
/// <param name="Computed">The model's value, with 1 and 0 for a condition; null when it does not exist.</param>
/// <param name="ComputedText">That value to two more digits than were printed, or Yes, No or "no value".</param>
internal sealed record NumberResult(Verdict Verdict, string? Row, string Column, string Printed, double? Computed, string ComputedText)
{
    /// <summary>Whether it agrees only once an integer's trailing zeros are read as padding.</summary>
    public bool IsPadded { get; init; }

    /// <summary>Why there is no value, or that zeros were read as padding, as a clause with no full stop.</summary>
    public string? Reason { get; init; }
}

internal static class Verdicts
{
    public static bool Holds(this Verdict verdict) => verdict is Verdict.Proved or Verdict.Agrees;

    /// <summary>The word that users see.</summary>
    public static string Name(this Verdict? verdict) => verdict?.ToString().ToLowerInvariant() ?? "unchecked";
}
