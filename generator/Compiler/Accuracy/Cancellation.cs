using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Safeguards the sums whose terms cancel. Far out, a function is a simple bulk and a small remainder: normcdf(x) is 1 less
/// normcdf(-x), for one. The careful form cancels the bulks exactly.
/// </summary>
internal sealed class Cancellation
{
    private readonly Facts _facts;
    private readonly Care _care;
    private readonly NearOne _nearOne;

    // Each sum is searched to its depth, which a long rational formula is spared.
    private readonly Func<Expr, bool> _holdsFunction = Rewriter.Memoize<bool>(
        (node, holds) =>
            node is Call or Power { Exponent: Number { Value.IsInteger: false } } || Extremes.IsHighPower(node) || node.Operands.Any(holds)
    );

    public Cancellation(Facts facts, Extremes extremes, Care care, Func<Symbol, bool> varies)
    {
        Apply = Rewriter.Memoize<Expr>((node, _) => Guard(node));
        (_facts, _care, _nearOne) = (facts, care, new(CanVanish));

        // A search runs a decision far out, where x*ln(1 + 1/x) would be rounding.
        bool CanVanish(Expr value) =>
            extremes.Of(Apply(value)).HasFlag(Extreme.Underflow)
            || (
                care == Care.Full
                && Product
                    .FactorsOf(value)
                    .Any(factor => factor is Power { Base: Symbol x, Exponent: Number { Value.Sign: < 0 } } && varies(x))
            );
    }

    /// <summary>The value with its safeguards. Loops are left as they are.</summary>
    public Func<Expr, Expr> Apply { get; }

    private Expr Guard(Expr node)
    {
        if (node is Loop || !_holdsFunction(node))
            return node;
        if (node is Sum && NormalCoefficients.Simplify(node) is { } simpler)
            return Apply(simpler);
        if ((node is Sum ? FormsOf(node) : _nearOne.OfFunction(node) ?? OfLogTail(node)) is not { } forms)
            return node is Sum ? IntoChoice(node) : node.Map(Apply);
        var others = forms.Plain == node ? Expr.Zero : Apply(node - forms.Plain);
        return Safeguard.Of(Apply(forms.IsOrdinary), forms.Plain.Map(Apply), forms.Careful(Apply)) + others;
    }

    private Forms? FormsOf(Expr sum)
    {
        var ofTails = Expansion
            .Bare<Call>(sum)
            .Where(call => call.Function == Function.ExpTail && _care == Care.Full)
            .GroupBy(call => call.Argument, (z, tails) => ExponentialTails.Of(sum, z, tails.Max(tail => tail.Order), _facts));

        // What cancels within one term is left to the sum inside that term.
        return ofTails.Append(NormalTails.Of(sum)).FirstOrDefault(forms => forms?.Plain is Sum)
            ?? _nearOne.OfComplement(sum)
            ?? SquareRoots.Of(sum)
            ?? Complements.Of(sum);
    }

    /// <summary>A logarithmic tail adds 1 to its argument, which cancels if that is e^z - 1 for a very negative z.</summary>
    private Forms? OfLogTail(Expr node)
    {
        if (_care != Care.Full || node is not Call { Function: Function.LogTail } tail || 1 + tail.Argument is not Sum sum)
            return null;
        return FormsOf(sum) is null && CancellingChoice(sum) is null
            ? null
            : new(Comparison.Of(sum, Sign.Positive, Forms.SmallShare), tail, Written);

        Expr Written(Func<Expr, Expr> apply) =>
            tail.Written().Rewrite((part, write) => part == sum || part == tail.Argument ? apply(part) : part.Map(write));
    }

    /// <summary>Terms outside a choice move into its arms if they cancel there, as in E[X] - E[min(X, t)].</summary>
    private Expr IntoChoice(Expr sum) =>
        CancellingChoice(sum) is { } choice
            ? Choice.Of(Apply(choice.Condition), Apply(Taking(sum, choice, choice.Then)), Apply(Taking(sum, choice, choice.Else)))
            : sum.Map(Apply);

    private Choice? CancellingChoice(Expr sum)
    {
        return Expansion
            .Bare<Choice>(sum)
            .Where(choice => !choice.IsGuard && Safeguard.TestOf(choice) is null)
            .FirstOrDefault(choice => choice.Operands.Skip(1).Any(arm => CancelsOutside(choice, arm)));

        bool CancelsOutside(Choice choice, Expr arm) =>
            Expansion.Bare<Call>(arm).Any(call => call.Function is Function.ExpTail or Function.NormalCdf)
            && Taking(sum, choice, arm) is Sum whole
            && FormsOf(whole) is { } found
            && Sum.TermsOf(found.Plain).Intersect(sum.Operands).Any();
    }

    private static Expr Taking(Expr sum, Choice choice, Expr arm) =>
        sum.Rewrite(
            (node, take) =>
                node == choice ? arm
                : Expansion.IsOpen(node) ? node.Map(take)
                : node
        );
}
