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

        if (Loop.HidesKinks(body, x))
            throw new CalculusException(CalculusFault.UnknownKink, "an argmin or argmax in it is not known to move without jumps");
        if (StepIntegrals.First(body, x) is { } step)
            return StepIntegrals.Integrate(body, step, x, from, to, facts);
        if (body is Choice { IsGuard: true } guard && Kinks.First(guard.Then, x) is null && !guard.Condition.HasBranches)
        {
            return Throughout(guard.Condition, x, from, to) is { } holds
                ? facts.Branch(holds, there => Integrate(guard.Then, x, from, to, there), _ => Constant.Undefined)
                : Loop.Of(LoopKind.Integral, body, x, from, to);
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
        var shifted = (from.IsInfinite ? body : body.Substitute(x, from + x)).WithoutTails(x);
        var (terms, width, outside) = (Terms.Of(shifted, x).All.ToList(), to.IsInfinite ? to : to - from, facts.Without(x));
        var table = new IntegralTable(x, from.IsInfinite, width, outside) { Origin = from.IsInfinite ? 0 : from };
        var parts = terms.ConvertAll(term =>
            table.Of(term.Basis) is var (converges, integral) ? Scaled(term.Coefficient, converges, integral, outside) : null
        );

        // A divergent term may cancel with another, or with one that is not in the table; quadrature then finds out.
        var mayDiverge = terms.Where((term, i) => parts[i]?.IsUndefined ?? (to.IsInfinite || !IsBounded(term.Basis, x)));
        if (parts.Any(part => part?.IsUndefined == true) && mayDiverge.Count() == 1)
            throw new CalculusException(CalculusFault.Divergent, "it is infinite or undefined on part of its range");
        if (parts.All(part => part is { IsUndefined: false }))
        {
            // Multiplying out can cancel a root or a logarithm, whose argument must still be in its domain.
            var domain = new Domain(from.IsInfinite ? outside : outside.Between(x, 0, width, isOpen: true));
            var lost = domain.Beyond(domain.Of(shifted), terms.SelectMany(term => new[] { term.Basis, term.Coefficient }));
            return Throughout(lost, x, from.IsInfinite ? from : 0, width) is { } holds
                ? new Domain(outside).Restrict(Sum.Of(parts.OfType<Expr>()), holds)
                : null;
        }

        var choice = body.Nodes(node => node is not Loop && node.DependsOn(x)).OfType<Choice>().FirstOrDefault();
        if (choice?.Condition.Nodes().OfType<Comparison>().LastOrDefault() is not { Signs: not Sign.Any } test)
            return null;
        return Choice.Of(test, Side(test.Signs), Side(Sign.Any & ~test.Signs));

        Expr Side(Sign signs) => Integrate(new Domain(facts).Given(body, test.Value, signs), x, from, to, facts);
    }

    /// <summary>A coefficient times an integral or sum. Where the coefficient is zero, the rest need not converge.</summary>
    public static Expr Scaled(Expr coefficient, Expr converges, Expr value, Facts facts) =>
        facts.Decide(converges) switch
        {
            Truth truth => truth.Value ? coefficient * value : Constant.Undefined,
            var open => facts.Branch(open, _ => coefficient * value, there => Choice.Guard(there.Decide(IsZero(coefficient)), 0)),
        };

    private static Expr IsZero(Expr coefficient) => Comparison.Of(coefficient, Sign.Zero);

    /// <summary>That a condition holds between two ends; null when that cannot be said.</summary>
    public static Expr? Throughout(Expr condition, Symbol x, Expr from, Expr to)
    {
        if (!condition.DependsOn(x))
            return condition;
        if (condition is Junction junction && (junction.IsAnd || junction.Operands.Count(part => part.DependsOn(x)) == 1))
        {
            var parts = junction.Operands.Select(part => Throughout(part, x, from, to)).ToList();
            return parts.Contains(null) ? null : Junction.Of(junction.IsAnd, parts.OfType<Expr>());
        }

        if (condition is not Comparison test || test.Signs.HasFlag(Sign.NonZero) || Terms.Linear(test.Value, x) is not var (a, b))
            return null;

        // A line may touch zero at an end, but a strict test fails if it is zero all along.
        var isInside = Junction.Or(Comparison.Of(a, test.Signs), Comparison.Of(b, Sign.NonZero));
        return Junction.And(At(from), At(to), isInside);

        Expr At(Expr end) =>
            Comparison.Of(
                !end.IsInfinite ? a + b * end
                    : end == Constant.Infinity ? b
                    : -b,
                test.Signs | Sign.Zero
            );
    }

    private static bool IsBounded(Expr basis, Symbol x) =>
        !basis
            .Nodes(node => node.DependsOn(x))
            .Any(node =>
                node is Loop or Call { Rules: { IsTotal: false, IsTail: false } } or Power { Exponent: not Number { Value.Sign: > 0 } }
            );
}
