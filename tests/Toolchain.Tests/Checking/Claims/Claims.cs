using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Checks one claim, given as text, about a shipped model or a small one.</summary>
internal static class Claims
{
    // w, x, y and z are any real numbers.
    private const string Toy = """
        model Toy
        param a = 2, b = 3, k = 0.1, f = 0.25, w = 1, x = 1, y = 2, z = 3
        assume a, b > 0, k >= 0, 0 <= f < 1
        decide q in (0, inf)
        decide n integer in [1, inf)
        random p ~ Uniform(0, f)
        random g ~ Moments(x, x^2 + y^2)
        ode I'(t) = a - k*I(t), I(0) = 0
        typed = (1 - exp(-k*q))/k
        solve u in [0, inf): u*exp(u) = a
        minimize cost = a/q + b*q + n
        baseline cost1: q = 1
        """;

    /// <summary>The result with its difference and its repair, which take far longer to find than a refutation.</summary>
    public static ClaimResult Explain(string claim, string model = "Toy", string definitions = "") =>
        Check(claim, model, definitions, repairs: true);

    public static ClaimResult Check(string claim, string model = "Toy", string definitions = "", bool repairs = false)
    {
        var (result, errors) = Run(claim, model, definitions, repairs);
        Assert.Empty(errors);
        return result;
    }

    public static (ClaimResult Result, IReadOnlyList<Diagnostic> Errors) Run(
        string claim,
        string model = "Toy",
        string definitions = "",
        bool repairs = false
    ) =>
        LargeStack.Run(() =>
        {
            var errors = new DiagnosticBag();
            var check = new Workspace(_ => null, errors).Load(new("claim.epq", $"check {model}\nclaim \"it\": {claim}")).Checks[0];
            var syntax = Assert.IsType<ClaimSyntax>(Assert.Single(check.Items));
            return (
                Checkers.GetOrAdd((model, definitions), NewChecker).Check(syntax.Assertion, syntax.Clauses, errors, repairs),
                errors.InOrder()
            );
        });

    /// <summary>The verdict on a claim about a model of its own, which is called Random.</summary>
    public static ClaimResult RunIn(string model, string claim) =>
        LargeStack.Run(() =>
        {
            var errors = new DiagnosticBag();
            var workspace = new Workspace(_ => null, errors);
            var check = workspace.Load(new("random.epq", $"{model}\ncheck Random\nclaim \"it\": {claim}")).Checks[0];
            var syntax = Assert.IsType<ClaimSyntax>(Assert.Single(check.Items));
            return new ClaimChecker(workspace.Declare(check.Model)!.With([], errors)).Check(syntax.Assertion, syntax.Clauses, errors);
        });

    private static System.Collections.Concurrent.ConcurrentDictionary<(string, string), ClaimChecker> Checkers { get; } = new();

    private static ClaimChecker NewChecker((string Model, string Definitions) section)
    {
        var errors = new DiagnosticBag();
        var workspace = new Workspace(_ => null, errors);
        var check = workspace.Load(new("section.epq", $"{Toy}\ncheck {section.Model}\n{section.Definitions}")).Checks[0];
        var checker = new ClaimChecker(workspace.Declare(check.Model)!.With(check.Declarations, errors));
        Assert.Empty(errors.InOrder());
        return checker;
    }
}
