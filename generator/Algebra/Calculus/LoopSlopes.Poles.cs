namespace ImperfectEpq.Algebra;

// Where an integrand is unbounded, or its range endless, so that it may converge unevenly.
internal sealed partial class LoopSlopes
{
    /// <summary>Where a factor of the slope's integrand is zero, it must not hide an integral that diverges.</summary>
    private IEnumerable<Expr> EvenConvergence(Loop integral, Expr body, Symbol t)
    {
        var closed = facts.Between(t, integral.From, integral.To, isOpen: false);
        return from term in Terms.Of(body.Derivative(x), t).All
               where term.Coefficient.DependsOn(x) && term.Basis.DependsOn(x)
               where (integral.IsEndless && !Decays(term.Basis, t)) || HasMovingPole(term.Basis, t, closed)
               select Junction.Or(
                   Comparison.Of(term.Coefficient, Sign.NonZero),
                   Comparison.HasValue(Loop.Of(LoopKind.Integral, term.Basis, t, integral.From, integral.To))
               );
    }

    /// <summary>In atan(x/t), x/t is not small throughout however small x is. So no rule holds where such a weight is zero.</summary>
    private IEnumerable<Expr> WeightsOfUnboundedTerms(Loop integral, Expr body, Symbol t)
    {
        var closed = facts.Between(t, integral.From, integral.To, isOpen: false);
        var hasTail = integral.IsEndless && Terms.Of(body, t).All.All(term => HasTail(term.Basis));
        return from operand in Domain.NonlinearOperands(body, x)
               from term in Terms.Of(operand, t).All
               let moves = Product.FactorsOf(term.Basis).ToLookup(factor => factor.DependsOn(x))
               group term.Coefficient * Product.Of(moves[true]) by (Operand: operand, Part: Product.Of(moves[false])) into same
               let weight = Sum.Of(same)
               where weight.DependsOn(x) && MayBeUnbounded(same.Key.Part)
               from end in new[] { integral.From, integral.To }
               let there = weight.DependsOn(t) && end.IsInfinite ? 0 : weight.Substitute(t, end)
               select !there.IsUndefined && there.Symbols.All(integral.DependsOn) ? there : 0;

        // A tail outweighs powers, but not other exponentials.
        bool MayBeUnbounded(Expr part) =>
            part.DependsOn(t)
            && (
                (integral.IsEndless && (!hasTail || part.Nodes(node => node.DependsOn(t)).Any(IsExponential)))
                || Loop.Outermost(part, t).Any()
                || !Domain.HasNoPole(part, t, closed)
            );

        bool IsExponential(Expr node) =>
            node is Call { Rules.Exponential.Grows: not Sign.None } || (node is Power power && power.Exponent.DependsOn(t));

        bool HasTail(Expr basis) =>
            Decays(basis, t)
            || Product.FactorsOf(basis).Any(own => own is Call { Function: Function.Exp } call && Sum.TermsOf(call.Argument).Any(Falls));

        bool Falls(Expr term) =>
            !term.DependsOn(x)
            && facts.Between(t, integral.From, integral.To, isOpen: true).SignOf(term) == Sign.Negative
            && Product.FactorsOf(term).Where(factor => factor.DependsOn(t)).Select(Power.Split).ToList() is [var (line, exponent)]
            && Terms.Linear(line, t) is not null
            && facts.SignOf(exponent) == Sign.Positive;
    }

    /// <summary>Where a pole that moves with x has just come to an end of the range.</summary>
    private IEnumerable<Expr> PolesOnEnds(Expr body, Symbol t, Expr[] ends) =>
        from pole in body.Nodes(node => node is not Loop && node.DependsOn(t) && node.DependsOn(x)).OfType<Power>()
        where pole is { Exponent: Number { Value.Sign: < 0 } }
        from there in ends.Select(end => pole.Base.Substitute(t, end))
        where there.DependsOn(x) && !new ZeroTest(facts).IsZero(there)
        select Comparison.Of(there, Sign.Zero);

    /// <summary>Where a moving pole may lie in the range inside a function, which can make a jump of it, as in atan(1/(t - x)).</summary>
    private IEnumerable<Expr> HiddenPoles(Loop integral, Expr body, Symbol t, Facts inside)
    {
        return from operand in Domain.NonlinearOperands(body, x)
               from node in operand.Nodes(own => own is not Loop && own.DependsOn(t) && own.DependsOn(x))
               where node is Call { Rules.Breaks: Breaks.Poles } or Power { Exponent: Number { Value.Sign: < 0 } }
               where node is Power ? !inside.SignOf(node.Operands[0]).Within(Sign.NonZero) : !Domain.HasNoPole(node, t, inside)
               let isPlain = node is Power && !integral.IsEndless && node.Symbols.All(own => own == t || integral.DependsOn(own))
               let line = isPlain ? node.Operands[0] : 0
               select Terms.Linear(line, t) is null
                   ? Truth.True
                   : Comparison.Of(line.Substitute(t, integral.From) * line.Substitute(t, integral.To), Sign.NonPositive);
    }

    // An exponential whose highest power of t never vanishes outweighs the rest.
    private bool Decays(Expr basis, Symbol t) =>
        Product
            .FactorsOf(basis)
            .Any(factor =>
                factor is Call { Function: Function.Exp } call
                && Terms.Polynomial(call.Argument, t) is { Count: > 1 } powers
                && facts.SignOf(powers[powers.Count - 1]).Within(Sign.NonZero)
            );

    private bool HasMovingPole(Expr basis, Symbol t, Facts closed) =>
        Product.FactorsOf(basis).Any(factor => factor.DependsOn(x) && !Domain.HasNoPole(factor, t, closed));
}
