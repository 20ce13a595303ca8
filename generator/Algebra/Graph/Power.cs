using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>A real power. A negative base needs a whole exponent, and 0^0 is 1.</summary>
internal sealed class Power : Expr
{
    private const int MaxExactRoot = 64;
    private static readonly ulong Tag = Interner.Tag("power");

    private Power(Expr @base, Expr exponent)
        : base(Tag, [@base, exponent]) =>
        IsPartial |= exponent is not Number { Value: { IsInteger: true } n } || (n.Sign < 0 && @base.HasBranches);

    public Expr Base => OperandsOf(this)[0];
    public Expr Exponent => OperandsOf(this)[1];

    public static Expr Of(Expr @base, Expr exponent) =>
        (@base, exponent) switch
        {
            _ when @base.IsUndefined || exponent.IsUndefined => Constant.Undefined,
            _ when exponent == One => @base,
            _ when exponent.IsZero || @base == One => One,
            (Number x, Number n) => OfNumbers(x.Value, n.Value),

            // (e^x)^y = e^(x*y)
            (Call { Function: Function.Exp } call, _) => Call.Exp(call.Argument * exponent),

            // (x*y)^n = x^n * y^n for whole n
            (Product, Number { Value.IsInteger: true }) => Product.Of(@base.Operands.Select(factor => Of(factor, exponent))),

            // (x^a)^b = x^(a*b), unless a may be even and b is not whole: sqrt(x^2) is not x.
            (Power inner, Number { Value.IsInteger: true }) => Of(inner.Base, inner.Exponent * exponent),
            (Power { Exponent: Number { Value.IsInteger: false } } inner, _) => Of(inner.Base, inner.Exponent * exponent),
            _ => Interner.Intern(new Power(@base, exponent)),
        };

    public static (Expr Base, Expr Exponent) Split(Expr factor) => factor is Power power ? (power.Base, power.Exponent) : (factor, One);

    protected override Expr With(Expr[] operands) => Of(operands[0], operands[1]);

    private static Expr OfNumbers(Rational x, Rational n)
    {
        if (x.IsZero)
            return n.Sign > 0 ? Zero : Constant.Undefined;
        if (x == -1 && n.IsInteger)
            return n.Numerator.IsEven ? 1 : -1;
        if (n.IsInteger)
        {
            return n.Abs() * x.Bits <= 2 * Number.MaxBits
                ? x.Pow((int)n.Numerator)
                : throw new AlgebraLimitException($"an exact power in it has more than {Number.MaxBits} bits");
        }

        if (x.Sign < 0)
            return Constant.Undefined;
        if (
            n.Denominator <= MaxExactRoot
            && ExactRoot(x.Numerator, (int)n.Denominator) is { } top
            && ExactRoot(x.Denominator, (int)n.Denominator) is { } bottom
        )
        {
            return Of(new Rational(top, bottom), (Rational)n.Numerator);
        }

        return Interner.Intern(new Power(x, n));
    }

    // Newton's iteration on integers, from above.
    private static BigInteger? ExactRoot(BigInteger value, int degree)
    {
        var root = BigInteger.One << (((Rational)value).Bits / degree + 1);
        while (((degree - 1) * root + value / BigInteger.Pow(root, degree - 1)) / degree is var next && next < root)
            root = next;
        return BigInteger.Pow(root, degree) == value ? root : null;
    }
}
