using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>How much of a formula is safeguarded.</summary>
internal enum Care
{
    None,

    /// <summary>Not what holds a tail or an integral of exponentials. These fill a model of decay, and are extreme only far out.</summary>
    Basic,
    Full,
}

/// <summary>Puts each <see cref="Safeguard"/> into a formula: first against cancellation, then against overflow and underflow.</summary>
internal sealed class Safeguards
{
    // Beyond this many operands, full care makes the code of a model of decay ten to fifty times as long.
    private const int LargestForFullCare = 200;

    // An added operand becomes about ten lines of code. A Beta mean adds 350, and a normal loss 40.
    private const int MostAddedOperands = 1500;
    private const long MostWork = 100_000;

    private readonly Cancellation _cancellation;
    private readonly Scaling _scaling;

    /// <param name="care">How much to safeguard.</param>
    /// <param name="facts">What holds wherever the formula is computed.</param>
    /// <param name="varies">Whether a symbol is a decision or a running variable.</param>
    /// <param name="freeze">Gives a symbol that has an expression's value and no derivative.</param>
    public Safeguards(Care care, Facts facts, Func<Symbol, bool> varies, Func<Expr, Symbol> freeze)
    {
        var extremes = new Extremes(facts, care);
        (Care, _cancellation, _scaling) = (care, new(facts, extremes, care, varies), new(extremes, freeze));
    }

    public Care Care { get; }

    /// <summary>The most care that keeps the code of each formula to a modest size.</summary>
    public static Care Affordable(IReadOnlyList<Expr> formulas, Facts facts) =>
        formulas.Sum(Size) <= LargestForFullCare && formulas.All(formula => IsAffordable(formula, Care.Full, facts)) ? Care.Full
        : formulas.All(formula => IsAffordable(formula, Care.Basic, facts)) ? Care.Basic
        : Care.None;

    /// <summary>The value with its safeguards. A loop is left as it is, since it is differentiated before its body is lowered.</summary>
    public Expr Apply(Expr value) => Care == Care.None ? value : _scaling.Apply(_cancellation.Apply(value));

    // The slope of a root's equation is computed beside it, and safeguarded like it.
    private static int Size(Expr formula) =>
        Tidy.Size(formula)
        + Loops(formula).Where(loop => loop.Kind == LoopKind.Root).Sum(root => Tidy.Size(root.Body.Derivative(root.Variable)));

    private static IEnumerable<Loop> Loops(Expr formula) => formula.Nodes(node => node.LoopDepth > 0).OfType<Loop>();

    private static bool IsAffordable(Expr formula, Care care, Facts facts)
    {
        var trial = new Safeguards(care, facts, _ => true, _ => Symbol.Of("$scale"));
        var parts = Loops(formula).Select(loop => loop.Body).Append(formula);
        return Work.Try(MostWork, () => parts.Sum(Added) <= MostAddedOperands, false);

        int Added(Expr part) => trial.Apply(part) is var guarded && guarded != part ? Tidy.Size(guarded) - Tidy.Size(part) : 0;
    }
}
