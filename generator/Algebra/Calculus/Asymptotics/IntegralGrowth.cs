namespace ImperfectEpq.Algebra;

/// <summary>
/// The leading term of an integral whose limit cannot be taken inside it: its mass moves far out, or an end meets a pole.
/// </summary>
internal sealed class IntegralGrowth(Approach approach)
{
    private Symbol Step => approach.Step;
    private Facts Facts => approach.Facts;
    private Growth Growth => approach.Growth;

    public LeadingTerm Of(Loop integral)
    {
        var t = Symbol.Fresh([integral, Step, .. Facts.Conditions]);
        var (outside, rate, body) = Separated(integral.Body.Substitute(integral.Variable, t), t);
        if (rate.IsZero && !body.DependsOn(Step) && Improper(body, t, integral) is { } whole)
            return Growth.Times(Growth.Of(outside), LeadingTerm.Of(whole));
        if (integral.From.DependsOn(Step) || integral.From.IsInfinite || body.DependsOn(Step))
            throw Growth.Unknown;

        // Far out, the body is a function of 1/t.
        var far = new Approach(Symbol.Fresh([t, body, .. Facts.Conditions]), Facts);
        var settled = far.Settle(body.Substitute(t, 1 / far.Step));
        var tail = far.Growth.Of(settled);
        if (Facts.AskZero(tail.Coefficient) || !tail.LogPower.IsZero || !IsContinuous(body, t, integral.From))
            throw Growth.Unknown;
        var isDiscounted = integral.To == Constant.Infinity && Growth.SignOf(rate) == Sign.Negative && Growth.Limit(rate).IsZero;
        if (!isDiscounted && !(rate.IsZero && !integral.To.IsInfinite && Growth.Limit(integral.To) == Constant.Infinity))
            throw Growth.Unknown;

        // The trend of t times the body tells whether the integral converges by itself. If so, it dominates the rest.
        var trend = far.Growth.Trend(tail with { Power = tail.Power - 1 });
        var lead =
            trend == Sign.Negative ? LeadingTerm.Of(Integration.Integrate(body, t, integral.From, Constant.Infinity, Facts))
            : isDiscounted ? Discounted(tail, -rate)
            : Growth.Of(approach.Settle(Antiderivative(tail, trend, far.Step, t).Substitute(t, integral.To)));
        return Growth.Times(Growth.Of(outside), lead);
    }

    /// <summary>The integral between the limits of its ends, if those are finite and the body is integrable beside them.</summary>
    private Expr? Improper(Expr body, Symbol t, Loop integral)
    {
        Expr[] ends = [integral.From, integral.To];
        var limits = Array.ConvertAll(ends, end => end.DependsOn(Step) ? Growth.Limit(end) : end);
        for (var i = 0; i < ends.Length; i++)
        {
            if (!ends[i].DependsOn(Step))
                continue;
            if (limits[i].IsInfinite)
                return null;
            var near = new Approach(Symbol.Fresh([t, body, limits[i], .. Facts.Conditions]), Facts);
            var side = Growth.SignOf(ends[i] - limits[i]) == Sign.Negative ? -near.Step : near.Step;
            var settled = near.Settle(body.Substitute(t, limits[i] + side));
            if (near.Growth.Of(settled) is not { Exponent.IsZero: true } lead || Facts.AskSign(lead.Power + 1) != Sign.Positive)
                return null;
        }

        return Integration.Integrate(body, t, limits[0], limits[1], Facts);
    }

    /// <summary>The body as outside * e^(rate*t) * rest, where the first two depend on the step and not on t.</summary>
    private (Expr Outside, Expr Rate, Expr Others) Separated(Expr body, Symbol t)
    {
        var factors = Product.FactorsOf(body).ToLookup(factor => factor is Call { Function: Function.Exp });
        var exponent = Terms.Of(Sum.Of(factors[true].Select(call => call.Operands[0])), t).All.ToList();
        var level = Sum.Of(exponent.Where(term => term.Basis == Expr.One).Select(term => term.Coefficient));
        var rate = Sum.Of(exponent.Where(term => term.Basis == t && term.Coefficient.DependsOn(Step)).Select(term => term.Coefficient));
        var others = Sum.Of(exponent.Select(term => term.Basis * term.Coefficient)) - level - rate * t;
        var varies = factors[false].ToLookup(factor => factor.DependsOn(t));
        return (Product.Of([Call.Exp(level), .. varies[false]]), rate, Product.Of([Call.Exp(others), .. varies[true]]));
    }

    private bool IsContinuous(Expr body, Symbol t, Expr from) =>
        Domain.IsBounded(body, t, Facts.With(Comparison.Of(t, Sign.NonNegative, from)));

    // Abel: the integral of c * t^p * e^(-k*t) is c * p!/k^(p + 1), and as k falls to 0 the rest of the body does not count.
    private LeadingTerm Discounted(LeadingTerm tail, Expr k) =>
        tail is { Exponent.IsZero: true, Power: Number { Value.AsInt: <= 0 and { } n } }
            ? Growth.Of(tail.Coefficient * Combinatorics.Factorial(-n) * k.Pow(n - 1))
            : throw Growth.Unknown;

    // L'Hôpital: an integral that diverges grows as any function whose derivative has the body's leading term.
    private static Expr Antiderivative(LeadingTerm tail, Sign trend, Symbol inverse, Symbol t)
    {
        var (exponent, power) = (tail.Exponent.Substitute(inverse, 1 / t), t.Pow(-tail.Power));
        return exponent.IsZero ? tail.Coefficient * (trend == Sign.Zero ? Call.Ln(t) : t * power / (1 - tail.Power))
            : Terms.Polynomial(exponent, t) is not null ? tail.Coefficient * power * Call.Exp(exponent) / exponent.Derivative(t)
            : throw Growth.Unknown;
    }
}
