namespace ImperfectEpq.Algebra;

/// <summary>
/// Writes expressions as rational functions of atoms: symbols, exponentials of single terms, logarithms and roots of single
/// factors, and whatever else it cannot open. The form equals the expression wherever both are defined; it has a hole where
/// the argument of a tail is zero. An instance is for one thread.
/// </summary>
/// <param name="signOf">What is known of signs, which lets logarithms and roots split over factors.</param>
internal sealed partial class NormalForm(Func<Expr, Sign> signOf)
{
    private const int MaxWholePower = 10_000;

    private readonly Dictionary<Expr, Fraction> _forms = [];
    private readonly List<Polynomial> _denominators = [];

    /// <summary>Whether fractions in exponents are divided out, so that x^(b/(b - 1)) meets x * x^(1/(b - 1)).</summary>
    public bool DividesExponents { get; init; }

    /// <exception cref="DivideByZeroException">The expression is defined nowhere.</exception>
    public Fraction Of(Expr value) =>
        _forms.TryGetValue(value, out var known) ? known : _forms[value] = WithReducedRadicals(Convert(value));

    /// <summary>The normal form as an expression. A condition has its comparisons simplified.</summary>
    public Expr Simplify(Expr value)
    {
        try
        {
            return value.IsCondition ? value.Map(Simplify)
                : value is Constant ? value
                : Of(value).ToExpr();
        }
        catch (DivideByZeroException)
        {
            return Constant.Undefined;
        }
    }

    private Fraction Convert(Expr value) =>
        value switch
        {
            _ when value.IsUndefined => throw new DivideByZeroException(),
            Number number => Fraction.Of(number.Value),
            Symbol or Constant => Fraction.Of(value, 1),
            Sum => Fraction.Add([.. value.Operands.Select(Of)]),
            Product => value.Operands.Select(Of).OrderBy(factor => factor.Numerator.Count).Aggregate((a, b) => a * b),
            Power { Exponent: Number exponent } power => Raise(Of(power.Base), exponent.Value),
            Power power => OfSymbolicPower(power),
            Call { Function: Function.Exp } call => Exp(Of(call.Argument)),
            Call { Function: Function.Ln } call => Ln(Of(call.Argument)),
            Call { IsTail: true } tail when Of(tail.Argument).IsZero => Of(tail.At(0)),
            Call { Rules.Written: not null } call => Of(call.Written()),
            _ => value.Map(Simplify) is var simple && simple is Call or Choice or Loop ? Fraction.Of(simple, 1) : Of(simple),
        };

    private Fraction Raise(Fraction value, Rational exponent)
    {
        if (!exponent.IsInteger)
            return Radical(value, exponent);
        if (exponent.Abs() > MaxWholePower)
            throw new AlgebraLimitException($"it has a power above {MaxWholePower}");
        if (exponent.Sign >= 0)
            return value.Pow((int)exponent.Numerator);
        if (value.IsZero)
            throw new DivideByZeroException();
        var reciprocal = value.Reciprocal(_denominators);
        _denominators.AddRange(reciprocal.Denominator.Select(part => part.Factor).Except(_denominators).ToList());
        return reciprocal.Pow(-(int)exponent.Numerator);
    }
}
