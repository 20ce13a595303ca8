namespace ImperfectEpq.Algebra;

/// <summary>The functions in which a root may be written.</summary>
internal enum Inverses
{
    /// <summary>Powers, exp and ln.</summary>
    Elementary,

    /// <summary>Also norminv, Lambert's W and the like.</summary>
    Special,

    /// <summary>Also forms of Lambert's W that doubles could not compute, for a proof.</summary>
    Exact,
}

/// <summary>Solves f(x) = 0 in closed form, by undoing one function at a time or by the quadratic formula.</summary>
internal sealed class Isolation(Symbol x, Facts facts, Inverses inverses)
{
    private const int MaxSteps = 12;

    private readonly ZeroTest _zero = new(facts);

    // Each step has an inverse unless all the values of one of these are zero.
    private readonly List<Expr[]> _pivots = [];

    /// <summary>Expressions for all the roots, each undefined where that root does not exist; null when x cannot be isolated.</summary>
    public static IReadOnlyList<Expr>? Candidates(Expr equation, Symbol x, Facts facts) => Roots(equation, x, facts)?.Result;

    /// <summary>The candidates. Where their precondition fails, the equation is free of x, as u^n = 1 is at n = 0.</summary>
    public static Provided<IReadOnlyList<Expr>>? Roots(Expr equation, Symbol x, Facts facts, Inverses inverses = Inverses.Elementary)
    {
        var (isolation, plain) = (new Isolation(x, facts, inverses), equation.WithoutTails(x));
        if (isolation.Candidates(plain, MaxSteps) is not { } roots)
            return null;

        // A rate that the equation divides by takes its limit.
        var divisors = plain
            .Nodes()
            .OfType<Power>()
            .Where(own => own.Exponent is Number { Value.Sign: < 0 })
            .Select(own => own.Base)
            .ToList();
        return new(facts.Decide(Junction.And(isolation._pivots.Select(pivot => Junction.Or(pivot.Select(IsNotZero))))), roots);

        Expr IsNotZero(Expr pivot) =>
            Junction.And(
                from factor in Product.FactorsOf(pivot)
                where !divisors.Contains(Power.Split(factor).Base)
                select Comparison.Of(factor, Sign.NonZero)
            );
    }

    private IReadOnlyList<Expr>? Candidates(Expr equation, int steps)
    {
        if (steps == 0)
            return null;
        var plain = Sum.Of(Terms.Of(equation, x).All.Select(term => term.Coefficient * Ratio(term.Basis, 1)));
        var terms = Terms.Of(plain, x).Where(coefficient => !_zero.IsZero(coefficient));
        if (terms.AsPolynomial() is { Count: 3 } quadratic && !quadratic[1].IsZero)
            return Quadratic(quadratic[2], quadratic[1], quadratic[0]);

        var constant = Sum.Of(terms.All.Where(term => term.Basis == Expr.One).Select(term => term.Coefficient));
        var varying = terms.All.Where(term => term.Basis != Expr.One).ToList();
        if (varying.Count == 0)
            return null;

        if (inverses != Inverses.Elementary && (ByLambert(terms) ?? ByLambertOfLogarithm(terms)) is { } roots)
            return roots;

        // Exponentials of one rate are multiples of each other.
        var basis = varying[0].Basis;
        var ratios = varying.Select(term => term.Coefficient * Ratio(term.Basis, basis)).ToList();
        if (ratios.All(ratio => !ratio.DependsOn(x)))
        {
            _pivots.Add([Sum.Of(ratios)]);
            return Undo(basis, Tidy.Quotient(-constant, Sum.Of(ratios)), inner => Candidates(inner, steps - 1));
        }

        // Dividing by an exponential, or multiplying by a denominator, adds no root but where that denominator is zero.
        var factors = varying.SelectMany(term => Product.FactorsOf(term.Basis)).ToList();
        var exponentials = factors.FindAll(f => f is Call { Function: Function.Exp });
        var factor =
            constant.IsZero && exponentials.Count == varying.Count
                ? exponentials[0]
                : factors.Find(f => f is Power { Exponent: Number { Value: { IsInteger: true, Sign: < 0 } } });
        if (factor is null)
            return null;
        var cleared = Sum.Of(terms.All.Select(term => term.Basis / factor * term.Coefficient));
        return Candidates(cleared, steps - 1)
            ?.Select(root => (root, Divisor: (1 / factor).Substitute(x, root)))
            .Where(own => !_zero.IsZero(own.Divisor))
            .Select(own => Choice.Guard(facts.Decide(Comparison.Of(own.Divisor, Sign.NonZero)), own.root))
            .ToList();
    }

    /// <summary>The roots of a line that meets an exponential, or of a line times one, which are Lambert's W.</summary>
    private IReadOnlyList<Expr>? ByLambert(Terms terms)
    {
        var exponential = terms
            .All.SelectMany(term => Product.FactorsOf(term.Basis))
            .FirstOrDefault(f => f is Call { Function: Function.Exp });
        if (exponential is null || Terms.Linear(exponential.Operands[0], x) is not var (offset, rate))
            return null;
        var parts = terms.All.ToLookup(term => Product.FactorsOf(term.Basis).Contains(exponential), term => term.Coefficient * term.Basis);
        var (times, plus) = (Sum.Of(parts[true].Select(term => term / exponential)), Sum.Of(parts[false]));
        return (Terms.Polynomial(times, x), Terms.Polynomial(plus, x)) switch
        {
            ([var a, var b], [var c]) => LineTimesExponential(a, b, rate, -c * Call.Exp(-offset)),
            ([var c], [var a, var b]) => LineTimesExponential(a, b, -rate, -c * Call.Exp(offset)),
            _ => null,
        };
    }

    /// <summary>The same for a line and a logarithm, with that logarithm as the unknown.</summary>
    private IReadOnlyList<Expr>? ByLambertOfLogarithm(Terms terms)
    {
        var log = terms.All.SelectMany(term => Product.FactorsOf(term.Basis)).FirstOrDefault(f => f is Call { Function: Function.Ln });
        if (log is null || Terms.Linear(log.Operands[0], x) is not var (a, b) || !facts.SignOf(b).Within(Sign.NonZero))
            return null;
        var inLogarithm = terms
            .ToExpr()
            .Rewrite(
                (node, put) =>
                    node == log ? x
                    : node == x ? (Call.Exp(x) - a) / b
                    : node is Loop ? node
                    : node.Map(put)
            );
        return inLogarithm.LoopDepth > 0 || (inverses != Inverses.Exact && !a.IsZero)
            ? null
            : ByLambert(Terms.Of(inLogarithm, x))?.Select(y => (Call.Exp(y) - a) / b).ToList();
    }

    // (a + b*x)*e^(k*x) = c is w*e^w = k*c/b*e^(k*a/b), for w = k*(a + b*x)/b. Unless a is zero, doubles do better with a search:
    // that form overflows for a fast rate, and for a slow one it is all cancellation.
    private IReadOnlyList<Expr>? LineTimesExponential(Expr a, Expr b, Expr k, Expr c) =>
        (inverses == Inverses.Exact || a.IsZero)
        && facts.SignOf(b).Within(Sign.NonZero)
        && facts.SignOf(k).Within(Sign.NonZero)
        && k * c / b * Call.Exp(k * a / b) is var z
            ? [Call.LowerLambertW(z) / k - a / b, Call.LambertW(z) / k - a / b]
            : null;

    /// <summary>a/b, free of x when it is an exponential whose rates cancel.</summary>
    private Expr Ratio(Expr a, Expr b) =>
        a / b is var ratio
        && ratio is Call { Function: Function.Exp } call
        && Terms.Of(call.Argument, x).Where(c => !_zero.IsZero(c)).AsPolynomial() is { Count: 1 } exponent
            ? Call.Exp(exponent[0])
            : ratio;

    /// <summary>The roots of basis = value.</summary>
    private IReadOnlyList<Expr>? Undo(Expr basis, Expr value, Func<Expr, IReadOnlyList<Expr>?> solve)
    {
        switch (basis)
        {
            case Symbol:
                return [value];
            case Call { Rules.Inverse: { } inverseOf } call
                when inverses != Inverses.Elementary || call.Function is Function.Exp or Function.Ln:
                return solve(call.Argument - inverseOf(value));

            case Power power when !power.Base.DependsOn(x) && facts.SignOf(power.Base) == Sign.Positive:
                _pivots.Add([power.Base - 1]);
                return solve(power.Exponent - Call.Ln(value) / Call.Ln(power.Base));
            case Power { Exponent: Number { Value: { IsInteger: true, Numerator.IsEven: true } } } power:
                var size = value.Pow(1 / power.Exponent);
                return solve(power.Base + size) is { } lower && solve(power.Base - size) is { } upper ? [.. lower, .. upper] : null;
            case Power { Exponent: Number { Value.IsInteger: true } } power:
                var inverse = 1 / power.Exponent;
                return solve(
                    power.Base
                        - (
                            inverse is Number { Value.IsInteger: true }
                                ? value.Pow(inverse)
                                : facts.Branch(Comparison.Of(value, Sign.NonNegative), _ => value.Pow(inverse), _ => -(-value).Pow(inverse))
                        )
                );
            case Power power when !power.Exponent.DependsOn(x):
                _pivots.Add([power.Exponent]);
                var above = solve(power.Base - RootOf(value, Sign.NonNegative, Truth.True));
                if (power.Exponent is Number || facts.SignOf(power.Base).Within(Sign.NonNegative))
                    return above;

                // A negative base counts where the exponent is whole.
                var parity = Power.Of(-1, power.Exponent);
                return
                    above is not null && solve(power.Base + RootOf(parity * value, Sign.Positive, Comparison.HasValue(parity))) is { } below
                    ? [.. below, .. above]
                    : null;

                Expr RootOf(Expr raised, Sign signs, Expr needs) =>
                    Choice.Guard(facts.Decide(Junction.And(needs, Comparison.Of(raised, signs))), raised.Pow(1 / power.Exponent));
            default:
                return null;
        }
    }

    // With q = -(b + sign(b)*sqrt(b^2 - 4*a*c))/2 the roots are q/a and c/q, and neither cancels.
    private IReadOnlyList<Expr> Quadratic(Expr a, Expr b, Expr c)
    {
        _pivots.Add([a, b]);
        if (c.IsZero)
            return [0, -b / a];
        var root = (b.Pow(2) - 4 * a * c).Sqrt();
        var q = facts.Branch(Comparison.Of(b, Sign.NonNegative), _ => -(b + root) / 2, _ => (root - b) / 2);
        return [q / a, c / q];
    }
}
