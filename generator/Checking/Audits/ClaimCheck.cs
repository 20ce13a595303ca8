using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Checks a claim, and the correction that its erratum gives.</summary>
internal static class ClaimCheck
{
    private const string BetweenWholeValues =
        "Its erratum holds only between whole values, and a claim of curvature is about the whole ones";

    /// <summary>The claim's result, and any note on it.</summary>
    public static IReadOnlyList<CheckResult> Run(CheckSection section, ClaimSyntax claim, DiagnosticBag diagnostics, bool repairsErrata) =>
        Check(section, claim, diagnostics, repairsErrata) is var result
        && result is { Erratum: { } erratum, Verdict: { } verdict }
        && verdict.Holds()
        && FailsBetweenWholeValues(section, claim)
            ? [result with { Erratum = null }, new(erratum.Location, claim.Label, CheckKind.Note, BetweenWholeValues)]
            : [result];

    private static bool FailsBetweenWholeValues(CheckSection section, ClaimSyntax claim) =>
        claim.Assertion is CurvatureAssertion { IsStrict: false } curvature
        && ChordClaim.IsInWholeSteps(curvature, section.Declarations)
        && !section.Claims.Check(curvature with { LooksBetweenWholeValues = true }, claim.Clauses, new()).Verdict.Holds();

    private static CheckResult Check(CheckSection section, ClaimSyntax claim, DiagnosticBag diagnostics, bool repairsErrata)
    {
        var errata = section.ErrataOf(claim);
        if (errata is [var first, var second, ..])
            throw new DiagnosticException(AuditErrors.SecondErratum.At(second.Location, first.Location.Line, "this claim"));
        var corrected = errata is [var erratum] ? Correct(section, claim, erratum, diagnostics) : null;
        var isSettled = corrected is not null && corrected.Claim?.Verdict.Holds() != false;
        return new(claim.Location, claim.Label, CheckKind.Claim, Clauses.OneLine(claim.Assertion.Location.Written))
        {
            Reading = new Helpers(section.Declarations, claim.Assertion, claim.Clauses).Reading(),
            Claim = section.Claims.Check(claim.Assertion, claim.Clauses, diagnostics, repairs: repairsErrata || !isSettled),
            Erratum = corrected,
        };
    }

    // A corrected claim stands alone. Clauses with no claim are added to those of the printed one.
    private static ErratumResult Correct(CheckSection section, ClaimSyntax claim, ErratumSyntax erratum, DiagnosticBag diagnostics)
    {
        if (erratum.Rows is { } rows)
            throw new DiagnosticException(AuditErrors.MisplacedClause.At(rows.Location, "at", "a claim", "To narrow it, use 'when'."));
        if (erratum is { Correction: null, Cells: [var cell, ..] })
        {
            throw new DiagnosticException(
                AuditErrors.WrongCorrection.At(
                    cell.Location,
                    UserText.Excerpt(claim.Label),
                    "a claim",
                    "one claim, joining conditions with 'and'"
                )
            );
        }

        if (erratum.Correction is null && erratum.Clauses.IsEmpty())
            return new(erratum.Location, erratum.Reason, null);
        var assertion = erratum.Correction ?? claim.Assertion;
        var clauses = erratum.Correction is null ? claim.Clauses.Then(erratum.Clauses) : erratum.Clauses;
        return new(erratum.Location, erratum.Reason, clauses.After(Clauses.OneLine(assertion.Location.Written)))
        {
            Reading = new Helpers(section.Declarations, assertion, clauses).Reading(),
            Claim = section.Claims.Check(assertion, clauses, diagnostics, repairs: true),
        };
    }
}
