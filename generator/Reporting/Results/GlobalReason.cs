using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Reporting;

/// <summary>Puts into words the proofs that each regime of a model has one valley.</summary>
internal static class GlobalReason
{
    /// <summary>A clause that can follow "because"; null unless each regime has a proof that holds for the parameters.</summary>
    public static string? Of(CompiledModel compiled, double[] parameters)
    {
        var (model, shapes) = (compiled.Model, compiled.Shapes);
        var used = shapes.Proofs.Select(proofs => proofs.FirstOrDefault(Holds)).ToList();
        if (used.Contains(null))
            return null;
        var reasons = used.Select(proof => proof!.Kind).Distinct().Order().Select(kind => Describe(kind, model));
        var whole = model.Decisions.Any(decision => decision.IsInteger) ? ", and the whole values were searched exactly" : "";
        return $"{(used.Count > 1 ? "in each regime " : "")}{string.Join(", or ", reasons)}{whole}";

        bool Holds(Valley proof) => shapes.Conditions([proof.Condition]).Evaluate(parameters)[0] == 1;
    }

    private static string Describe(ValleyKind kind, Model model)
    {
        var (name, bend) = (model.Objective.Name, model.Objective.Maximize ? "concave" : "convex");
        return kind switch
        {
            ValleyKind.Convex => $"{name} is {bend} on a convex feasible set",
            ValleyKind.ConvexInLogarithms => $"{name} is {bend} on a convex feasible set in the logarithms of the positive decisions",
            ValleyKind.Ratio => $"{name} is a {bend} function over a positive linear one, on a convex feasible set",
            ValleyKind.OneTurn => $"{name} never improves again once it has worsened, on a feasible interval",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }
}
