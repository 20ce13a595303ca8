using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>The ways in which a value can leave the range of doubles although its inputs are of everyday size.</summary>
[Flags]
internal enum Extreme
{
    None = 0,
    Overflow = 1,
    Underflow = 2,
    Both = Overflow | Underflow,
}

/// <summary>Tells which values can overflow or underflow: those that grow or decay exponentially, and high powers.</summary>
internal sealed class Extremes(Facts facts, Care care)
{
    // Up to this power, a base between 1e-19 and 1e19 stays within the doubles.
    private const int HighestLowPower = 16;

    private readonly Dictionary<Expr, Extreme> _known = [];
    private readonly Func<Expr, bool> _holdsTail = Rewriter.Memoize<bool>(
        (node, holds) => node is Call { IsTail: true } || node.Operands.Any(holds)
    );

    public static bool IsHighPower(Expr node) => node is Power power && !(power.Exponent is Number n && n.Value.Abs() <= HighestLowPower);

    public Extreme Of(Expr node) => _known.TryGetValue(node, out var known) ? known : _known[node] = Find(node);

    private static Extreme Inverse(Extreme extreme) => extreme is Extreme.None or Extreme.Both ? extreme : extreme ^ Extreme.Both;

    private Extreme Find(Expr node) =>
        node switch
        {
            _ when care != Care.Full && _holdsTail(node) => Extreme.None,
            Call call => OfCall(call),
            _ when IsHighPower(node) => Extreme.Both,
            Power { Exponent: Number { Value.Sign: < 0 } } power => Inverse(Of(power.Base)),
            Power power => Of(power.Base),
            Product => OfAny(node.Operands),

            // A sum is small only if all its terms are.
            Sum => OfAny(node.Operands)
                & (node.Operands.All(term => Of(term).HasFlag(Extreme.Underflow)) ? Extreme.Both : Extreme.Overflow),
            Choice { IsCondition: false } choice => Of(choice.Then) | Of(choice.Else),

            // Scaling a loop doubles its code, so only the innermost are scaled.
            Loop { IsLinear: true, Body.LoopDepth: 0 } loop
                when !(loop.IsCounted && loop.To.IsInfinite) && (care == Care.Full || Product.FactorsOf(loop.Body).Any(IsHighPower)) => Of(
                loop.Body
            ),
            _ => Extreme.None,
        };

    private Extreme OfAny(IEnumerable<Expr> values) => values.Aggregate(Extreme.None, (all, value) => all | Of(value));

    private Extreme OfCall(Call call)
    {
        // A logarithmic tail is about the reciprocal of a large argument.
        return call.Function == Function.LogTail
            ? Inverse(Of(call.Argument) & Extreme.Overflow)
            : Where(call.Rules.Exponential.Grows, Extreme.Overflow) | Where(call.Rules.Exponential.Shrinks, Extreme.Underflow);

        Extreme Where(Sign signs, Extreme extreme) =>
            signs != Sign.None && (facts.SignOf(call.Argument) & signs) != Sign.None ? extreme : Extreme.None;
    }
}
