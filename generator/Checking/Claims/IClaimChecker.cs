using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Proves or refutes the claims of one check section. Threads may share an instance, each with a large stack.</summary>
internal interface IClaimChecker
{
    /// <summary>The verdict. A claim that has errors adds them to the bag and is undecided.</summary>
    ClaimResult Check(AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag diagnostics);
}
