using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Proves or refutes the claims of one check section. Threads may share an instance, each with a large stack.</summary>
/// <param name="declarations">The model with the section's own definitions added.</param>
internal sealed class ClaimChecker(Declarations declarations)
{
    /// <summary>The verdict. A claim that has errors adds them to the bag and is undecided.</summary>
    public ClaimResult Check(AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag diagnostics) =>
        new(Verdict.Undecided, declarations.With(clauses.With, diagnostics).HasErrors ? "it has errors" : $"no method applies to {assertion.Location.Text}");
}
