namespace ImperfectEpq.Algebra;

/// <summary>
/// Evaluates an expression exactly, modulo a prime, at an arbitrary point. That dismisses most nonzero rational functions in
/// time linear in the graph, where a normal form could be enormous. It is a shortcut to "no", never evidence of "yes".
/// </summary>
internal static class Fingerprint
{
    private const long Prime = 2_147_483_647;

    public static bool ShowsNonzero(Expr value) => Rewriter.Memoize<long?>(Residue)(value) > 0;

    // Null for what has identities that residues do not keep.
    private static long? Residue(Expr node, Func<Expr, long?> residue) => node switch
    {
        Number { Value: var number } => Raise((long)(number.Denominator % Prime), -1) * ((long)(number.Numerator % Prime) + Prime) % Prime,
        Symbol => (long)(node.Hash % Prime),
        Sum => node.Operands.Select(residue).Aggregate((a, b) => (a + b) % Prime),
        Product => node.Operands.Select(residue).Aggregate((a, b) => a * b % Prime),
        Power { Exponent: Number { Value.AsInt: { } exponent } } power when residue(power.Base) is { } value => Raise(value, exponent),
        _ => null,
    };

    private static long? Raise(long value, long exponent)
    {
        if (value == 0)
            return exponent > 0 ? 0 : null;

        // x^(p - 1) = 1
        var result = 1L;
        for (exponent = (exponent % (Prime - 1) + Prime - 1) % (Prime - 1); exponent > 0; exponent >>= 1, value = value * value % Prime)
            result = (exponent & 1) == 1 ? result * value % Prime : result;
        return result;
    }
}
