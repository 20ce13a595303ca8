using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Tells whether a model can have a dip or a pole between the samples of the solver's scan. That takes a function of something like
/// (T - 1.7)/0.01. Sums and products of powers, of exp(theta*T) and of 1/(1 + b*r) change gently on the scan's logarithmic scale.
/// </summary>
internal sealed class NarrowFeatures(Model model)
{
    private const long FactoringWork = 20_000;

    private readonly HashSet<Symbol> _decisions = [.. model.Decisions.Select(decision => decision.Symbol)];
    private readonly Facts _facts = new(model.Known);

    public bool ArePossible() =>
        model
            .Constraints.Select(constraint => constraint.Value)
            .Append(model.Objective.Value)
            .SelectMany(row => row.Nodes(Varies))
            .Any(node => !IsGentle(node));

    private bool Varies(Expr node) => node.DependsOnAny(_decisions);

    private bool IsGentle(Expr node) =>
        node switch
        {
            Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } => true,
            Power power when IsMonomial(power.Base) => !Varies(power.Exponent),
            Power power => power.Exponent is Number && (KeepsItsSign(power.Base) || Factored(power.Base).All(KeepsItsSign)),
            Call call => call.Rules.Turns is null && call.Operands.All(IsMonomial),
            _ => node is not Loop,
        };

    private bool KeepsItsSign(Expr node) => IsMonomial(node) || (IsMonotone(node) && _facts.SignOf(node) is Sign.Positive or Sign.Negative);

    // A mean cycle length such as Q/D - p*Q/D shows its sign only as a product.
    private static IEnumerable<Expr> Factored(Expr node) =>
        Product.FactorsOf(Work.Try(FactoringWork, () => new NormalForm(_ => Sign.Any).Simplify(node), node));

    private bool IsMonomial(Expr node) =>
        !Varies(node) || node is Symbol || (node is Product or Power { Exponent: Number } && node.Operands.All(IsMonomial));

    // Sums, products and reciprocals in which each decision occurs once.
    private bool IsMonotone(Expr node) =>
        !Varies(node)
        || node is Symbol
        || (
            (node is Sum or Product || (node is Power power && power.Exponent == -Expr.One))
            && _decisions.All(decision => node.Operands.Count(operand => operand.DependsOn(decision)) <= 1)
            && node.Operands.All(IsMonotone)
        );
}
