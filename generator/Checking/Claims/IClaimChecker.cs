using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Proves or refutes the claims of one check section. Threads may share an instance, each with a large stack.</summary>
internal interface IClaimChecker
{
    /// <summary>The verdict. A claim that has errors adds them to the bag and is undecided.</summary>
    /// <param name="assertion">The claim.</param>
    /// <param name="clauses">Its clauses.</param>
    /// <param name="diagnostics">The bag.</param>
    /// <param name="repairs">Whether a refuted claim gets its difference and a repair, which take far longer than the verdict.</param>
    ClaimResult Check(AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag diagnostics, bool repairs = false);
}
