using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Checks claims about a model that has no sets.</summary>
/// <param name="declarations">The model with the section's own definitions added, by <see cref="Declarations.With"/>.</param>
internal sealed class ClaimChecker(Declarations declarations) : IClaimChecker
{
    private const long ClaimBudget = 30_000_000;
    private const long RepairBudget = 4_000_000;
    private const long RepairProofBudget = 2_000_000;

    private readonly DefaultOptimum _optimum = new(declarations.Base ?? declarations);

    public ClaimResult Check(AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag diagnostics, bool repairs = false)
    {
        var errors = new DiagnosticBag();
        (Claim? Claim, ClaimResult Result)? decided;
        try
        {
            using var budget = Work.Limit(ClaimBudget);
            decided = Decide(declarations, assertion, clauses, errors);
        }
        catch (Exception refusal) when (refusal is AlgebraLimitException or CalculusException)
        {
            return new(Verdict.Undecided, refusal.Message);
        }
        finally
        {
            diagnostics.AddRange(errors.InOrder());
        }

        if (decided is not var (claim, result))
            return errors.InOrder() is [var first, ..] faults && faults.All(fault => fault.Kind.IsAboutValue)
                ? new(Verdict.Undecided, first.Clause) { Faults = faults }
                : new(Verdict.Undecided, "it has errors");
        return claim?.Refutation is null || !repairs
            ? result
            : result with
            {
                Difference = Work.Try(RepairBudget, claim.Difference, null),
                Repair = Work.Try(RepairBudget, () => claim.FindRepair(IsProved), null),
            };

        bool IsProved(Declarations section, AssertionSyntax edited) =>
            Work.Try(RepairProofBudget, () => Decide(section, edited, clauses, new()) is { Result.Verdict: Verdict.Proved }, false);
    }

    private (Claim? Claim, ClaimResult Result)? Decide(
        Declarations section,
        AssertionSyntax assertion,
        ClausesSyntax clauses,
        DiagnosticBag errors
    )
    {
        ClauseRules.Check(section, assertion, clauses, errors);
        var reading = Paraphrase.Of(section, assertion, clauses, _optimum, errors);
        var claim = Claim.Of(reading.Assertion, reading.Setting, _optimum);
        claim.Optima = reading.Optima;
        return !errors.HasErrors && !section.HasErrors && (reading.Refusal ?? claim.Decide()) is { } result
            ? (reading.IsLiteral ? claim : null, reading.Explain(result))
            : null;
    }
}
