namespace ImperfectEpq.Algebra;

/// <summary>Solves y' = slope with y(start) = initial, where the equation is linear, of Bernoulli's kind or separable.</summary>
internal sealed class Odes(Symbol y, Symbol time, Expr start, Expr initial)
{
    /// <summary>The solution in terms of the time. It has no value once it has blown up or left the slope's domain.</summary>
    public Expr Solve(Expr slope, Facts facts) =>
        Terms.Polynomial(slope, y) is { Count: <= 2 }
            ? LinearOde.Solve(slope, y, time, start, initial, facts)
            : Bernoulli(slope, facts)
                ?? Separable(slope, facts)
                ?? throw new CalculusException(CalculusFault.NonlinearOde, "it is not linear, separable or of Bernoulli's kind");

    /// <summary>For y' = rate*y + forcing*y^b, or null.</summary>
    private Expr? Bernoulli(Expr slope, Facts facts)
    {
        var terms = Terms.Of(slope, y).All.ToLookup(term => term.Basis == y);
        if (
            terms[false].ToList() is not [(Power { Exponent: var b } power, var forcing)]
            || power.Base != y
            || b.DependsOn(y)
            || b.DependsOn(time)
        )
            return null;
        var rate = Sum.Of(terms[true].Select(term => term.Coefficient));
        return facts.Branch(
            Comparison.Of(b, Sign.Zero, 1),
            there => LinearOde.Solve((rate + forcing) * y, y, time, start, initial, there),
            rest =>
                rest.Branch(
                    Comparison.Of(b, Sign.Zero),
                    there => LinearOde.Solve(rate * y + forcing, y, time, start, initial, there),
                    BySign
                )
        );

        // Zero is a solution too for b > 0. For b < 1 another leaves it, and that one is taken.
        Expr BySign(Facts there) =>
            there.Branch(
                Comparison.Of(initial, there.SignOf(1 - b) == Sign.Positive && !initial.IsZero ? Sign.NonNegative : Sign.Positive),
                above => Positive(forcing, initial.Pow(1 - b), above),
                rest =>
                    rest.Branch(
                        Comparison.Of(initial, Sign.Zero),
                        zero => zero.Branch(Comparison.Of(b, Sign.Negative, 1), leaves => Positive(forcing, 0, leaves), _ => 0),
                        below =>
                            Power.Of(-1, b) is { IsUndefined: false } parity
                                ? -Positive(-parity * forcing, (-initial).Pow(1 - b), below)
                                : Constant.Undefined
                    )
            );

        // v = y^(1 - b) has a linear equation. Where v reaches zero, y runs out and stays so for 0 < b < 1, and otherwise ends.
        Expr Positive(Expr push, Expr first, Facts there)
        {
            var v = LinearOde.Solve((1 - b) * (rate * y + push), y, time, start, first, there);
            var solution = v.Pow(1 / (1 - b));
            var lasts = there.Branch(
                Comparison.Of(b, Sign.Negative, 1),
                low =>
                    low.Branch(
                        Comparison.Of(v, Sign.NonNegative),
                        _ => solution,
                        gone => Choice.Guard(gone.Decide(Comparison.Of(b, Sign.Positive)), 0)
                    ),
                high => Choice.Guard(high.Decide(Comparison.Of(v, Sign.Positive)), solution)
            );
            return OneWay(push, lasts, v.Sqrt(), there);
        }
    }

    /// <summary>For y' = pace(time)*speed(y), or null.</summary>
    private Expr? Separable(Expr slope, Facts facts)
    {
        if ((Separate(slope) ?? SeparateTerms(slope)) is not var (pace, speed))
            return null;
        var s = Symbol.Fresh([slope, y, time, start, initial, .. facts.Conditions]);
        var elapsed = Integration.Integrate(pace.Substitute(time, s), s, start, time, facts);
        var first = speed.Substitute(y, initial);
        var solution = first.IsUndefined ? Rising(facts) : facts.Branch(Comparison.Of(first, Sign.Zero), FromRest, Moving);

        // The integral of 1/speed runs smoothly through a pole of the speed, where the solution ends.
        if (!Domain.HasNoPole(speed, y, facts) && !first.IsUndefined)
            solution = Choice.Guard(Comparison.HasValue(Loop.Of(LoopKind.Integral, speed, y, initial, solution)), solution);
        return OneWay(pace, solution, solution, facts);

        // Only where the speed is infinitely steep can a solution leave a zero of it.
        Expr FromRest(Facts there) =>
            speed.Derivative(y).Substitute(y, initial) is { IsUndefined: false } steepness
            && steepness.Symbols.All(symbol => Domain.HasNoPole(steepness, symbol, there))
                ? initial
                : Rising(there);

        Expr Rising(Facts there) => initial + Reach(1 / speed.Substitute(y, initial + y), elapsed, there);

        // With a steady pace the way that it moves turns only at the start, and the distance has derivatives without quadrature.
        Expr Moving(Facts there) =>
            Isolated(there)
            ?? (
                Terms.Linear(elapsed, time) is null
                    ? Ahead(there)
                    : there.Branch(
                        Comparison.Of(first * elapsed, Sign.NonNegative),
                        Rising,
                        down => initial - Reach(1 / speed.Substitute(y, initial - y), -elapsed, down)
                    )
            );

        // Measured in steps of its first speed times the elapsed pace, the solution always lies ahead, whichever way it moves.
        Expr Ahead(Facts there) => initial + first * elapsed * Reach(first / speed.Substitute(y, initial + first * elapsed * y), 1, there);

        Expr Reach(Expr slowness, Expr total, Facts there)
        {
            var ahead = there.With(Comparison.Of(s, Sign.NonNegative));
            return Loop.Of(LoopKind.Root, Integration.Integrate(slowness, y, 0, s, ahead) - total, s, 0, Constant.Infinity);
        }

        Expr? Isolated(Facts there) =>
            Integration.Integrate(1 / speed, y, initial, s, there) - elapsed is { HasBranches: false } equation
            && Isolation.Candidates(equation, s, there) is [_]
                ? Equations.Solve(equation, s, Bounds.All, there)
                : null;
    }

    private (Expr Pace, Expr Speed)? Separate(Expr product)
    {
        var factors = Product
            .FactorsOf(product)
            .SelectMany(factor => factor is Call { Function: Function.Exp } call ? Sum.TermsOf(call.Argument).Select(Call.Exp) : [factor])
            .ToLookup(factor => factor.DependsOn(y));
        return factors[true].Any(factor => factor.DependsOn(time)) ? null : (Product.Of(factors[false]), Product.Of(factors[true]));
    }

    // t*y^2 + t is t*(y^2 + 1).
    private (Expr Pace, Expr Speed)? SeparateTerms(Expr slope)
    {
        var terms = Terms.Of(slope, y).All.ToList();
        var pace = Product.Of(Product.FactorsOf(terms[0].Coefficient).Where(factor => factor.DependsOn(time)));
        var speed = Sum.Of(terms.Select(term => Tidy.Quotient(term.Coefficient, pace) * term.Basis));
        return speed.DependsOn(time) ? null : (pace, speed);
    }

    /// <summary>
    /// A formula for the solution holds while the push has one sign. Once that turns, the formula may come back from beyond the
    /// solution's end, so a witness must have had a value all the way.
    /// </summary>
    private Expr OneWay(Expr push, Expr solution, Expr witness, Facts facts)
    {
        var turning = Product.Of(
            Product.FactorsOf(push).Where(factor => factor.DependsOn(time) && facts.SignOf(factor).HasFlag(Sign.NonZero))
        );
        if (turning == Expr.One)
            return solution;
        var guarded = Choice.Guard(Comparison.HasValue(Loop.Of(LoopKind.Integral, witness, time, start, time)), solution);
        return Terms.Linear(turning, time) is null
            ? guarded
            : facts.Branch(Comparison.Of(turning * turning.Substitute(time, start), Sign.NonNegative), _ => solution, _ => guarded);
    }
}
