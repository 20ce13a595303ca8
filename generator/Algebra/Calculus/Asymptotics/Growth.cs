namespace ImperfectEpq.Algebra;

/// <summary>
/// That a function of the step h is (Coefficient + o(1)) * e^Exponent * h^Power * ln(1/h)^LogPower. This is true for a coefficient of
/// zero too, and then it is only a bound. The exponent is zero, or else tends to an infinity.
/// </summary>
internal sealed record LeadingTerm(Expr Coefficient, Expr Exponent, Expr Power, Expr LogPower)
{
    public static LeadingTerm Of(Expr coefficient, Expr? power = null) => new(coefficient, 0, power ?? 0, 0);

    public LeadingTerm Pow(Expr n) => new(Coefficient.Pow(n), Exponent * n, Power * n, LogPower * n);
}

/// <summary>Leading terms, signs and limits of settled functions of a step, with or without a power series.</summary>
internal sealed class Growth(Approach approach)
{
    private readonly Dictionary<Expr, LeadingTerm> _terms = [];

    private Symbol Step => approach.Step;
    private Facts Facts => approach.Facts;

    public static CalculusException Unknown => new(CalculusFault.NoLimit, "it has no power series there");

    public LeadingTerm Of(Expr value) => _terms.TryGetValue(value, out var known) ? known : _terms[value] = Find(value);

    /// <summary>The sign for all small steps.</summary>
    public Sign SignOf(Expr value)
    {
        if (!value.DependsOn(Step))
            return Facts.AskSign(value);
        if (Facts.With(Comparison.Of(Step, Sign.Positive)).SignOf(value) is var plain and (Sign.Positive or Sign.Negative or Sign.Zero))
            return plain;
        if (new ZeroTest(Facts).IsZero(value))
            return Sign.Zero;
        return Facts.AskSign(Sharp(value).Coefficient) is var sign and not Sign.Zero
            ? sign
            : throw new CalculusException(CalculusFault.NoLimit, "a condition in it changes there");
    }

    /// <summary>The limit, which may be infinite.</summary>
    public Expr Limit(Expr value)
    {
        if (approach.Coefficients(value, 0) is { } terms && terms.All(term => term.Power == 0 || Facts.AskZero(term.Coefficient)))
            return Sum.Of(terms.Where(term => term.Power == 0).Select(term => term.Coefficient));
        var lead = Sharp(value);
        return Trend(lead) switch
        {
            Sign.Negative => 0,
            Sign.Zero => lead.Coefficient,
            _ => Facts.AskSign(lead.Coefficient) switch
            {
                Sign.Positive => Constant.Infinity,
                Sign.Negative => Constant.NegativeInfinity,
                _ => throw Unknown,
            },
        };
    }

    /// <summary>Whether a term's scale grows (positive), stays at 1 (zero) or vanishes (negative).</summary>
    public Sign Trend(LeadingTerm term)
    {
        if (!term.Exponent.IsZero)
        {
            // An exponential outruns every power only if its exponent outruns ln(1/h).
            var exponent = Of(term.Exponent);
            var isFast =
                (term.Power.IsZero && term.LogPower.IsZero) || Trend(exponent with { LogPower = exponent.LogPower - 1 }) == Sign.Positive;
            return isFast ? SignOf(term.Exponent) : throw Unknown;
        }

        return Facts.AskSign(term.Power) is var sign and not Sign.Zero ? sign.Mirrored() : Facts.AskSign(term.LogPower);
    }

    public LeadingTerm Times(LeadingTerm a, LeadingTerm b)
    {
        var own = Exponential(a.Exponent + b.Exponent);
        return new(own.Coefficient * a.Coefficient * b.Coefficient, own.Exponent, own.Power + a.Power + b.Power, a.LogPower + b.LogPower);
    }

    // Where the leading terms cancel, multiplying out may let the terms themselves cancel.
    private LeadingTerm Sharp(Expr value) =>
        Of(value) is var lead && new ZeroTest(Facts).IsZero(lead.Coefficient) ? Of(Terms.Of(value, Step).ToExpr()) : lead;

    private LeadingTerm Find(Expr value)
    {
        if (value.IsUndefined)
            throw Unknown;
        if (!value.DependsOn(Step))
            return LeadingTerm.Of(value);
        if (approach.FirstTerm(value) is var (power, coefficient))
            return LeadingTerm.Of(coefficient, power);
        return value switch
        {
            Sum => OfSum(value),
            Product => value.Operands.Select(Of).Aggregate(Times),
            Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } whole => Of(whole.Base).Pow(whole.Exponent),
            Power other when !other.Exponent.DependsOn(Step) && Sharp(other.Base) is var lead && !Facts.AskZero(lead.Coefficient) => Times(
                lead.Pow(other.Exponent),
                LeadingTerm.Of(1)
            ),
            Call { Function: Function.Exp } call => Exponential(call.Argument),
            Call { Function: Function.Ln } call => OfLogarithm(call.Argument),

            // Mills: normcdf(z) is like normpdf(z)/-z as z falls without bound.
            Call { Function: Function.NormalCdf } call when Limit(call.Argument) == Constant.NegativeInfinity => Of(
                Call.NormalDensity(call.Argument) / -call.Argument
            ),
            Call call => OfCall(call),
            Loop { Kind: LoopKind.Integral } integral => new IntegralGrowth(approach).Of(integral),
            _ => throw Unknown,
        };
    }

    // The terms that have a series go together, so that they can cancel.
    private LeadingTerm OfSum(Expr sum)
    {
        var hasSeries = sum.Operands.ToLookup(term =>
            approach.Coefficients(term, int.MinValue) is not null && !term.Nodes().Any(IsExponential)
        );
        return hasSeries[false]
            .Concat(hasSeries[false].Any() ? [Sum.Of(hasSeries[true])] : hasSeries[true])
            .Where(term => !term.IsZero)
            .Select(Of)
            .Aggregate(
                (a, b) =>
                {
                    var ratio = Times(a, (b with { Coefficient = 1 }).Pow(-1));
                    return Trend(ratio) switch
                    {
                        Sign.Positive => a,
                        Sign.Negative => b,
                        _ => b with { Coefficient = ratio.Coefficient + b.Coefficient },
                    };
                }
            );

        bool IsExponential(Expr node) =>
            node is Call { Function: Function.Exp } call
            && node.DependsOn(Step)
            && approach.FirstTerm(call.Argument) is not { Power: >= 0 };
    }

    private LeadingTerm Exponential(Expr exponent)
    {
        if (!exponent.DependsOn(Step))
            return LeadingTerm.Of(Call.Exp(exponent));

        // e^(p*ln(h)) = h^p
        var terms = Terms.Of(exponent, Step).All.ToLookup(term => term.Basis == Call.Ln(Step));
        var power = Sum.Of(terms[true].Select(term => term.Coefficient));
        var rest = power.IsZero ? exponent : Sum.Of(terms[false].Select(term => term.Basis * term.Coefficient));
        return Limit(rest) is { IsInfinite: false } finite ? LeadingTerm.Of(Call.Exp(finite), power) : new(1, rest, power, 0);
    }

    private LeadingTerm OfLogarithm(Expr argument)
    {
        var lead = Sharp(argument);
        if (Facts.AskSign(lead.Coefficient) != Sign.Positive)
            throw Unknown;
        return Trend(lead) == Sign.Zero ? LeadingTerm.Of(Call.Ln(lead.Coefficient))
            : !lead.Exponent.IsZero ? Of(lead.Exponent)
            : !Facts.AskZero(lead.Power) ? new(-lead.Power, 0, 0, 1)
            : throw Unknown;
    }

    private LeadingTerm OfCall(Call call)
    {
        var (rules, x) = (call.Rules, Limit(call.Argument));
        if (call.Parameter.DependsOn(Step) || (call.Order > 0 && !rules.IsTail))
            throw Unknown;

        // Far out a step is within 1 of its argument, and what is only bounded is at least smaller than a logarithm.
        if (x.IsInfinite && call.IsStep)
            return Of(call.Argument);
        var value =
            x == rules.Domain.Lower ? rules.Limits.Lower
            : x == rules.Domain.Upper ? rules.Limits.Upper
            : !x.IsInfinite && Facts.Decide(rules.AnalyticWhere(call.Site with { X = x })) == Truth.True ? call.At(x)
            : Constant.Undefined;
        return value.IsUndefined && rules.IsBounded ? new(0, 0, 0, 1)
            : value.IsInfinite || value.IsUndefined ? throw Unknown
            : LeadingTerm.Of(value);
    }
}
