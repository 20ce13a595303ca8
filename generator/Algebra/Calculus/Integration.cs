namespace ImperfectEpq.Algebra;

/// <summary>Definite integrals: split where the integrand changes form, then in closed form or as quadrature.</summary>
internal static class Integration
{
    public static Expr Integrate(Expr body, Symbol x, Expr from, Expr to, Facts facts)
    {
        if (from == to || body.IsZero)
            return Expr.Zero;
        if (from == Constant.Infinity || to == Constant.NegativeInfinity)
            return -Integrate(body, x, to, from, facts);
        if (from.DependsOn(x) || to.DependsOn(x))
        {
            var renamed = Symbol.Fresh([body, from, to, .. facts.Conditions]);
            return Integrate(body.Substitute(x, renamed), renamed, from, to, facts);
        }

        if (Kinks.First(body, x) is not null)
            return Kinks.Integrate(body, x, from, to, facts);
        return ClosedForm(body, x, from, to, facts) ?? Loop.Of(LoopKind.Integral, body, x, from, to);
    }

    /// <summary>
    /// All of the integrand in closed form, or null. A mix of closed forms and quadrature would part terms that cancel, such as
    /// those of (e^x - 1)/x.
    /// </summary>
    private static Expr? ClosedForm(Expr body, Symbol x, Expr from, Expr to, Facts facts)
    {
        if (from.IsInfinite && !to.IsInfinite)
            return ClosedForm(body.Substitute(x, -x), x, -to, Constant.Infinity, facts.Without(x));

        // Measuring from the lower end keeps polynomials such as (t - t1)^2 from cancelling.
        var terms = Terms.Of((from.IsInfinite ? body : body.Substitute(x, from + x)).WithoutTails(x), x).All.ToList();
        var table = new IntegralTable(x, from.IsInfinite, to.IsInfinite ? to : to - from, facts.Without(x));
        var parts = terms.Select(term => (term.Coefficient, Integral: table.Of(term.Basis))).ToList();

        // A divergent term may cancel with another, or with one that is not in the table; quadrature then finds out.
        var mayDiverge = terms.Where((term, i) => parts[i].Integral?.IsUndefined ?? (to.IsInfinite || !IsBounded(term.Basis, x)));
        if (parts.Any(part => part.Integral?.IsUndefined == true) && mayDiverge.Count() == 1)
            throw new CalculusException(CalculusFault.Divergent, "it is infinite or undefined on part of its range");
        if (parts.All(part => part.Integral is { IsUndefined: false }))
            return Sum.Of(parts.Select(part => part.Coefficient * part.Integral!));

        var choice = body.Nodes(node => node is not Loop && node.DependsOn(x)).OfType<Choice>().FirstOrDefault();
        if (choice?.Condition.Nodes().OfType<Comparison>().LastOrDefault() is not { } test)
            return null;
        return Choice.Of(test, Side(test.Signs), Side(Sign.Any & ~test.Signs));

        Expr Side(Sign signs) => Integrate(body.Given(test.Value, signs), x, from, to, facts);
    }

    private static bool IsBounded(Expr basis, Symbol x) =>
        !basis
            .Nodes(node => node.DependsOn(x))
            .Any(node => node is Loop or Call { Function: Function.Ln } or Power { Exponent: not Number { Value.Sign: > 0 } });
}
