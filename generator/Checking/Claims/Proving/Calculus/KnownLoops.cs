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
            : OfWeibull(loop, body, x) ?? OfBeta(loop, body, x) ?? OfNestedPowers(loop, body, x);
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

    // The integral of x^m * e^(-c*x^v) over x > 0 is gamma(s)/(v*c^s) with s = (m + 1)/v, for c, v, s > 0.
    private Expr? OfWeibull(Loop integral, Expr body, Symbol x)
    {
        if (!integral.From.IsZero || integral.To != Constant.Infinity || Terms.Of(body, x).All.ToList() is not [var (basis, coefficient)])
            return null;
        var (m, rest) = PowerOf(basis, x);
        if (rest is not Call { Function: Function.Exp } call || PowerOf(-call.Argument, x) is not ({ IsZero: false } v, var c))
            return null;
        Expr[] positives = [c, v, m + 1];
        if (Array.Exists(positives, own => own.DependsOn(x) || !IsPositive(own)))
            return null;
        var shape = (m + 1) / v;
        return coefficient * Call.Gamma(shape) / (v * c.Pow(shape));
    }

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

    // (f^a)^b = f^(a*b) where f > 0, after which the table of integrals may have the body.
    private Expr? OfNestedPowers(Loop integral, Expr body, Symbol x)
    {
        if (integral.To.IsInfinite || !body.Nodes().Any(node => node is Power { Base: Power }) || !IsPositive(integral.To - integral.From))
            return null;
        var inside = Over(integral, x, isOpen: true);
        var merged = body.Rewrite(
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
        if (Terms.Of(merged, x).All.ToList() is not [(Power power, var coefficient)] || power.Exponent.DependsOn(x))
            return null;
        var raised = power.Exponent + 1;
        if (
            Terms.Linear(power.Base, x) is not var (_, slope)
            || !IsPositive(raised)
            || !prover.Holds(region, Comparison.Of(slope, Sign.NonZero))
            || !prover.Holds(inside, Comparison.Of(power.Base, Sign.Positive))
        )
            return null;

        // The integral of f^p is f^(p + 1)/((p + 1)*f') for a linear f and p > -1, and f may be zero at an end.
        Expr At(Expr end) => power.Base.Substitute(x, end) is var there && new ZeroTest(region.Facts).IsZero(there) ? 0 : there.Pow(raised);
        return coefficient * (At(integral.To) - At(integral.From)) / (raised * slope);
    }

    private Region Over(Loop loop, Symbol x, bool isOpen) =>
        region.WithVariable(new(x, Role.Free, 1)).With(new Bounds(loop.From, isOpen, loop.To, isOpen).Contains(x));
}
