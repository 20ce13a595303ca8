using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>A value written as mantissa * e^scale. Both parts are of ordinary size where the value is far outside the doubles.</summary>
internal readonly record struct Scaled(Expr Mantissa, Expr Scale)
{
    public Expr Value => Mantissa * Call.Exp(Scale);
    public Expr Logarithm => Call.Ln(Mantissa) + Scale;

    public static Scaled Plain(Expr value) => new(value, 0);

    public static Scaled operator *(Scaled a, Scaled b) => new(a.Mantissa * b.Mantissa, a.Scale + b.Scale);

    /// <summary>The sum takes the greater scale.</summary>
    public static Scaled operator +(Scaled a, Scaled b) =>
        Where(Comparison.Of(a.Scale, Sign.NonNegative, b.Scale), a.Absorbing(b), b.Absorbing(a));

    public static Scaled Where(Expr test, Scaled then, Scaled otherwise) =>
        new(Safeguard.Pick(test, then.Mantissa, otherwise.Mantissa), Safeguard.Pick(test, then.Scale, otherwise.Scale));

    public Scaled Pow(Expr exponent) => new(Mantissa.Pow(exponent), Scale * exponent);

    private Scaled Absorbing(Scaled smaller) => this with { Mantissa = Mantissa + smaller.Mantissa * Call.Exp(smaller.Scale - Scale) };
}
