namespace ImperfectEpq.Algebra;

/// <summary>Shows that a value is bounded by some power of k, as k grows without end. "No" only means "not shown".</summary>
internal sealed class SlowGrowth(Symbol k, Facts facts)
{
    public bool IsBounded(Expr value) =>
        value switch
        {
            _ when !value.DependsOn(k) => true,
            Symbol => true,
            Sum or Product => value.Operands.All(IsBounded),
            Choice choice => IsBounded(choice.Then) && IsBounded(choice.Else),
            Power power when !power.Exponent.DependsOn(k) => (
                facts.SignOf(power.Exponent).Within(Sign.NonPositive) || IsBounded(power.Base)
            ) && (facts.SignOf(power.Exponent).Within(Sign.NonNegative) || HasBoundedReciprocal(power.Base)),
            Call call => IsBounded(call),
            Loop { IsSearch: true } search => !search.IsEndless && search.Operands.Skip(1).All(IsBounded),
            _ => false,
        };

    private bool IsBounded(Call call) =>
        call switch
        {
            { Rules.IsBounded: true } or { Function: Function.LowerGamma or Function.UpperGamma, Order: 0 } => true,
            { Function: Function.GammaDensity } => !call.Argument.DependsOn(k)
                || facts.SignOf(call.Parameter - 1).Within(Sign.NonNegative)
                || HasBoundedReciprocal(call.Argument),
            { IsStep: true } => IsBounded(call.Argument),
            { Function: Function.Exp or Function.ExpTail } => facts.SignOf(call.Argument).Within(Sign.NonPositive) || Falls(call.Argument),
            { Function: Function.Ln } => IsBounded(call.Argument) && HasBoundedReciprocal(call.Argument),
            { Function: Function.LogTail } => HasBoundedReciprocal(1 + call.Argument),
            { Function: Function.LogGamma } => IsBounded(call.Argument) && HasBoundedReciprocal(call.Argument),
            _ => false,
        };

    private bool Falls(Expr value) =>
        Terms.Polynomial(value, k) is { Count: > 1 } powers && facts.SignOf(powers[powers.Count - 1]) == Sign.Negative;

    /// <summary>The same for 1/value. A polynomial has few zeros, and terms of one sign add up to no less than any of them.</summary>
    public bool HasBoundedReciprocal(Expr value) =>
        value switch
        {
            _ when Terms.Polynomial(value, k) is not null => true,
            Product => value.Operands.All(HasBoundedReciprocal),
            Sum => !value.Operands.Aggregate(Sign.None, (all, term) => all | facts.SignOf(term)).HasFlag(Sign.NonZero)
                && value.Operands.Any(term => !facts.SignOf(term).HasFlag(Sign.Zero) && HasBoundedReciprocal(term)),
            Choice choice => HasBoundedReciprocal(choice.Then) && HasBoundedReciprocal(choice.Else),
            Power power when !power.Exponent.DependsOn(k) => IsBounded(power.Base.Pow(-power.Exponent)),
            Call { Function: Function.Exp } call => IsBounded(Call.Exp(-call.Argument)),
            Call { Function: Function.Ln } call => Terms.Polynomial(call.Argument, k) is not null,
            Call { IsStep: true } => true,
            _ => false,
        };
}
