using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

internal static class AssumptionWording
{
    private const long Budget = 2_000;

    /// <summary>
    /// An assumption as a refusal quotes it. An inherited one may name a parameter that this model has replaced by a formula, and is
    /// then written in the model's own parameters: with x = M, "x > 0" becomes "M > 0".
    /// </summary>
    public static string Wording(this Model model, Assumption assumption)
    {
        var declarations = model.Declarations;
        var stated = declarations.Assumptions.Where(own => own.Location == assumption.Location && own.Text == assumption.Text);
        return stated.SelectMany(own => Declaration.Mentions(own.Condition)).Any(IsReplaced)
            ? Work.Try(Budget, () => TextPrinter.Print(assumption.Condition), assumption.Text)
            : assumption.Text;

        bool IsReplaced(string name) =>
            declarations.Find(name) is { IsInput: false } && declarations.Lineage.Any(own => own.Find(name)?.Statement is ParameterSyntax);
    }
}
