using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Closed forms of sums and integrals that a model keeps as loops, because they need a proof of some sign or would lose digits in doubles.
/// Each has a value wherever its loop has one.
/// </summary>
internal sealed class KnownLoops(Prover prover, Region region)
{
    private const int MaxDegree = 4;

    /// <summary>The same value, with the loops that it always needs opened as far as the rules go.</summary>
    public Expr Opened(Expr value)
    {
        var forms = Definedness.AlwaysNeeded(value).OfType<Loop>().Where(loop => loop.IsLinear).ToDictionary(loop => (Expr)loop, FormOf);
        return value.Rewrite((node, open) => forms.GetValueOrDefault(node) ?? (node is Loop ? node : node.Map(open)));
    }

    /// <summary>A product as x^power times the rest.</summary>
    private static (Expr Power, Expr Others) PowerOf(Expr basis, Symbol x)
    {
        var factors = Product.FactorsOf(basis).ToLookup(factor => Power.Split(factor).Base == x);
        return (Sum.Of(factors[true].Select(factor => Power.Split(factor).Exponent)), Product.Of(factors[false]));
    }

    private Expr? FormOf(Loop loop)
    {
        var x = region.Unused("t", loop);
        var body = loop.Body.Substitute(loop.Variable, x);
        var form =
            body.HasBranches || loop.From.IsInfinite ? null
            : loop.Kind == LoopKind.Sum ? OfSum(loop, body, x)
            : OfWeibull(loop, body, x) ?? OfBeta(loop, body, x) ?? OfPowerOfLine(loop, body, x) ?? FromTable(loop, body, x);
        return form is { IsUndefined: false } ? form : null;
    }

    private bool IsPositive(Expr value) => prover.Holds(region, Comparison.Of(value, Sign.Positive));

    // A sum whose terms move with its end is parted into sums whose terms do not, which suits induction. It must have a term, or it would
    // have a value whatever its coefficients.
    private Expr? OfSum(Loop sum, Expr body, Symbol i)
    {
        if (sum.To.IsInfinite || !sum.To.Symbols.Any(body.DependsOn) || !region.IsWhole(sum.To) || !region.IsWhole(sum.From))
            return null;
        var terms = Terms.Of(body, i).All.ToList();
        var parts = terms.ConvertAll(term =>
            sum.To.Symbols.Any(term.Basis.DependsOn)
                ? OfBinomial(sum, term.Basis, i)
                : Loop.Of(LoopKind.Sum, term.Basis, i, sum.From, sum.To)
        );
        return parts.Contains(null) || !IsPositive(sum.To - sum.From + 1)
            ? null
            : Sum.Of(terms.Zip(parts, (term, part) => term.Coefficient * Closed(part!)));

        Expr Closed(Expr part) =>
            part is Loop loop && loop.Body.Substitute(loop.Variable, i) is var basis && prover.HasValue(Over(loop, i, isOpen: false), basis)
                ? Summation.Of(basis, i, loop.From, loop.To, new(region.Conditions) { Whole = [.. loop.Symbols.Where(region.IsInteger)] })
                : part;
    }

    // The sum of choose(n, i) * i^k * r^i over 0 <= i <= n is (r*d/dr)^k of (1 + r)^n, for r > 0.
    private Expr? OfBinomial(Loop sum, Expr basis, Symbol i)
    {
        var (degree, rest) = PowerOf(basis / Call.Choose(sum.To, i), i);
        if (degree is not Number { Value.AsInt: >= 0 and <= MaxDegree and { } k } || !(sum.From.IsZero || (sum.From == Expr.One && k > 0)))
            return null;
        List<Expr> ratios = [];
        foreach (var factor in Product.FactorsOf(rest).Where(factor => factor != Expr.One))
        {
            if (factor is not Power power || power.Base.DependsOn(i) || Terms.Linear(power.Exponent, i) is not var (_, slope))
                return null;
            if (!IsPositive(power.Base))
                return null;
            ratios.Add(power.Base.Pow(slope));
        }

        var total = Enumerable.Range(0, k).Aggregate((1 + i).Pow(sum.To), (form, _) => i * form.Derivative(i));
        return rest.Substitute(i, 0) * total.Substitute(i, Product.Of(ratios));
    }

    // The integral of x^m * e^(-c*x^v) over 0 < x < z is gamma(s)*gammainc(s, c*z^v)/(v*c^s) with s = (m + 1)/v, for c, v, s > 0.
    // Each term of the body has an integral of its own, so they may be parted.
    private Expr? OfWeibull(Loop integral, Expr body, Symbol x)
    {
        var (z, isEndless) = (integral.To, integral.To == Constant.Infinity);
        if (!integral.From.IsZero || !body.Nodes().Any(node => node is Call) || !(isEndless || IsPositive(z)))
            return null;
        var terms = Terms.Of(WithScalesApart(body.WithoutTails(x), x), x).All;
        var parts = terms.Select(term => (term.Coefficient, Of: Part(term.Basis))).ToList();
        return parts.Exists(part => part.Of is null) ? null : Sum.Of(parts.Select(part => part.Coefficient * part.Of!));

        Expr? Part(Expr basis)
        {
            var (m, rest) = PowerOf(basis, x);
            if (rest == Expr.One)
                return !isEndless && ArePositive(m + 1) ? z.Pow(m + 1) / (m + 1) : null;
            var (v, c) = PowerOf(rest is Call { Function: Function.Exp } call ? -call.Argument : 0, x);
            if (!ArePositive(v, c, m + 1))
                return null;
            var shape = (m + 1) / v;
            return Call.Gamma(shape) * (isEndless ? 1 : Call.LowerGamma(shape, c * z.Pow(v))) / (v * c.Pow(shape));
        }

        bool ArePositive(params Expr[] values) => Array.TrueForAll(values, own => !own.DependsOn(x) && IsPositive(own));
    }

    // (c*x)^v = c^v * x^v for c > 0
    private Expr WithScalesApart(Expr body, Symbol x) =>
        body.Rewrite(
            (node, part) =>
                node switch
                {
                    Loop => node,
                    Power { Base: Product } power when power.Base / x is var c && !c.DependsOn(x) && power.DependsOn(x) && IsPositive(c) =>
                        c.Pow(power.Exponent) * x.Pow(power.Exponent),
                    _ => node.Map(part),
                }
        );

    // The integral of x^(p - 1) * (1 - x)^(q - 1) over 0 < x < 1 is gamma(p)*gamma(q)/gamma(p + q), for p, q > 0.
    private Expr? OfBeta(Loop integral, Expr body, Symbol x)
    {
        if (!integral.From.IsZero || integral.To != Expr.One)
            return null;
        var (m, rest) = PowerOf(body, x);
        var factors = Product.FactorsOf(rest).ToLookup(factor => Power.Split(factor).Base == 1 - x);
        var (p, q, coefficient) = (m + 1, Sum.Of(factors[true].Select(own => Power.Split(own).Exponent)) + 1, Product.Of(factors[false]));
        return p.DependsOn(x) || q.DependsOn(x) || coefficient.DependsOn(x) || !IsPositive(p) || !IsPositive(q)
            ? null
            : coefficient * Call.Gamma(p) * Call.Gamma(q) / Call.Gamma(p + q);
    }

    // The integral of f^(p + k) is f^(p + k + 1)/((p + k + 1)*f') for a linear f > 0. For p + k > -1, f may be zero at an end.
    private Expr? OfPowerOfLine(Loop integral, Expr body, Symbol x)
    {
        var hasPower = body.Nodes().Any(node => node is Power { Exponent: not Number } or Power { Base: Power });
        if (integral.To.IsInfinite || !hasPower || !IsPositive(integral.To - integral.From))
            return null;
        var inside = Over(integral, x, isOpen: true);
        var merged = WithMergedPowers(body, inside);
        if (
            Product.FactorsOf(merged).Where(factor => Terms.Polynomial(factor, x) is null).ToList() is not [Power power]
            || power.Exponent.DependsOn(x)
            || Terms.Linear(power.Base, x) is not var (start, slope)
            || Terms.Polynomial((merged / power).Substitute(x, (x - start) / slope), x) is not { Count: <= MaxDegree + 1 } coefficients
            || !prover.Holds(region, Comparison.Of(slope, Sign.NonZero))
            || !prover.Holds(inside, Comparison.Of(power.Base, Sign.Positive))
        )
            return null;

        Expr[] ends = [.. new[] { integral.From, integral.To }.Select(end => power.Base.Substitute(x, end))];
        var raised = coefficients.Select((_, k) => power.Exponent + k + 1).ToList();
        var isProper =
            IsPositive(raised[0])
            || (Array.TrueForAll(ends, IsPositive) && raised.TrueForAll(own => prover.Holds(region, Comparison.Of(own, Sign.NonZero))));
        return isProper ? Sum.Of(coefficients.Zip(raised, (own, p) => own * (At(ends[1], p) - At(ends[0], p)) / (p * slope))) : null;

        Expr At(Expr end, Expr p) => new ZeroTest(region.Facts).IsZero(end) ? 0 : end.Pow(p);
    }

    // (f^a)^b = f^(a*b) where f > 0
    private Expr WithMergedPowers(Expr body, Region inside) =>
        body.Rewrite(
            (node, merge) =>
                node switch
                {
                    Loop => node,
                    Choice guard when prover.Holds(inside, guard.Condition) && prover.HasValue(inside, guard.Condition) => merge(
                        guard.Then
                    ),
                    Power { Base: Power inner } outer when prover.Holds(inside, Comparison.Of(inner.Base, Sign.Positive)) => inner.Base.Pow(
                        inner.Exponent * outer.Exponent
                    ),
                    _ => node.Map(merge),
                }
        );

    // A derivative or a substitution can leave an integral that the table has.
    private Expr? FromTable(Loop integral, Expr body, Symbol x)
    {
        try
        {
            var closed = Integration.Integrate(body, x, integral.From, integral.To, region.Facts);
            return closed.LoopDepth < integral.LoopDepth ? closed : null;
        }
        catch (CalculusException)
        {
            return null;
        }
    }

    private Region Over(Loop loop, Symbol x, bool isOpen) =>
        region.WithVariable(new(x, Role.Free, 1)).With(new Bounds(loop.From, isOpen, loop.To, isOpen).Contains(x));
}
