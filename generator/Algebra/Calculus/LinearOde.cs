namespace ImperfectEpq.Algebra;

internal static class LinearOde
{
    /// <summary>The function of <paramref name="time"/> with y' = slope and y(start) = initial, where the slope is linear in y.</summary>
    public static Expr Solve(Expr slope, Symbol y, Symbol time, Expr start, Expr initial, Facts facts)
    {
        var coefficients = Terms.Polynomial(slope, y)!;
        var (forcing, rate) = (coefficients[0], coefficients.Count > 1 ? coefficients[1] : Expr.Zero);
        var s = Symbol.Fresh([slope, time, start, initial, .. facts.Conditions]);
        if (rate.IsZero)
            return initial + Integration.Integrate(forcing.Substitute(time, s), s, start, time, facts);

        // y(t) = y0*e^G(t) + integral of f(s)*e^(G(t) - G(s)), with G the integral of the rate from the start
        var growth = Integration.Integrate(rate.Substitute(time, s), s, start, time, facts);
        var carried = rate.DependsOn(time) ? Integration.Integrate(rate, time, s, time, facts) : rate * (time - s);
        return initial * Call.Exp(growth) + Integration.Integrate(forcing.Substitute(time, s) * Call.Exp(carried), s, start, time, facts);
    }
}
