namespace ImperfectEpq.Algebra;

/// <summary>
/// Rewrites related calls in terms of one, such as gamma(x + 1) as x*gamma(x), and the sines and cosines of an angle's multiples as
/// rational functions of its half's tangent. The result has holes, so it serves only to show that a value is zero: that then holds in
/// the holes by continuity.
/// </summary>
internal sealed class Recurrences
{
    private const int MostMultiples = 16;

    private readonly NormalForm _form;
    private readonly Dictionary<Expr, Rational> _units = [];

    private Recurrences(NormalForm form) => _form = form;

    public static bool ShowZero(Expr value, Facts facts, NormalForm form)
    {
        try
        {
            return Open(value, facts, form) is var opened && opened != value && !Probe.ShowsNonzero(opened) && form.Of(opened).IsZero;
        }
        catch (DivideByZeroException)
        {
            return false;
        }
    }

    private static Expr Open(Expr value, Facts facts, NormalForm form)
    {
        if (
            !value
                .Nodes()
                .Any(node => node is Call { Rules: { Reduced: not null } or { Turns: not null } or { Written: not null, IsTail: false } })
        )
            return value;
        var reduced = value.Rewrite(
            (node, reduce) =>
                node is Loop ? node
                : node.Map(reduce) is not Call call ? node.Map(reduce)
                : call.Rules.Written is not null && !call.Operands.Any(operand => !operand.IsZero && form.Of(operand).IsZero)
                    ? reduce(call.Written())
                : call.Rules.Reduced is { } rule
                && call.Map(form.Simplify) is Call simple
                && simple.Function == call.Function
                && (rule(simple.Site, facts) ?? rule(call.Site, facts)) is { } other
                    ? reduce(other)
                : call
        );
        return new Recurrences(form).WithTangents(reduced);
    }

    private static bool IsWave(Expr node) => node is Call { Function: Function.Sin or Function.Cos };

    private static Rational CommonMeasure(Rational a, Rational b) => b.IsZero ? a.Abs() : CommonMeasure(b, a - b * (a / b).Floor());

    private Expr WithTangents(Expr value)
    {
        foreach (
            var (coefficient, angle) in value.Nodes(node => node is not Loop).Where(IsWave).SelectMany(wave => Parts(wave.Operands[0]))
        )
            _units[angle] = CommonMeasure(coefficient, _units.TryGetValue(angle, out var unit) ? unit : 0);
        return value.Rewrite(
            (node, open) =>
                node is Loop ? node
                : !IsWave(node) ? node.Map(open)
                : Parts(node.Operands[0]).Select(Turn).Aggregate((Cos: Expr.One, Sin: Expr.Zero), Add) is var sum
                && node is Call { Function: Function.Sin }
                    ? sum.Sin
                : sum.Cos
        );
    }

    /// <summary>An angle as a sum of multiples of simpler ones.</summary>
    private IEnumerable<(Rational Coefficient, Expr Angle)> Parts(Expr angle) =>
        _form.Of(angle) is var fraction
            ? fraction.Numerator.Terms.Select(term => (term.Coefficient, fraction.WithNumerator(Polynomial.Of(1, term.Monomial)).ToExpr()))
            : [];

    private (Expr Cos, Expr Sin) Turn((Rational Coefficient, Expr Angle) part)
    {
        var whole = part.Coefficient * part.Angle;
        if (part.Angle == Constant.Pi || (part.Coefficient / _units[part.Angle]).AsInt is not { } n || Math.Abs(n) > MostMultiples)
            return (Call.Cos(whole), Call.Sin(whole));
        if (Product.FactorsOf(whole) is [Call { Function: Function.Atan } atan])
            return (1 / (1 + atan.Argument.Pow(2)).Sqrt(), atan.Argument / (1 + atan.Argument.Pow(2)).Sqrt());
        var t = Symbol.Of(FormattableString.Invariant($"$tangent{part.Angle.Hash}"));
        var once = ((1 - t.Pow(2)) / (1 + t.Pow(2)), 2 * Math.Sign(n) * t / (1 + t.Pow(2)));
        return Enumerable.Repeat(once, Math.Abs(n)).Aggregate((a, b) => Add(a, b));
    }

    private static (Expr Cos, Expr Sin) Add((Expr Cos, Expr Sin) a, (Expr Cos, Expr Sin) b) =>
        (a.Cos * b.Cos - a.Sin * b.Sin, a.Sin * b.Cos + a.Cos * b.Sin);
}
