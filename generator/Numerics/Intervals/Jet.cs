using System.Runtime.CompilerServices;

namespace ImperfectEpq.Numerics;

/// <summary>Enclosures of a function's Taylor coefficients in one variable, valid at every point of a cell.</summary>
[InlineArray(Order + 1)]
internal struct Jet
{
    public const int Order = 6;

    private Interval _coefficient;

    public readonly bool IsConstant => !this[1..].ContainsAnyExcept((Interval)0);

    /// <summary>Whether the function and all these derivatives exist on the whole cell.</summary>
    public readonly bool IsSmooth
    {
        get
        {
            foreach (var coefficient in this)
            {
                if (!coefficient.IsContinuous || !coefficient.IsBounded)
                    return false;
            }

            return true;
        }
    }

    public static Jet Unknown => Of(static _ => Interval.Unknown);

    public static implicit operator Jet(Interval constant)
    {
        Jet jet = default;
        jet[0] = constant;
        return jet;
    }

    public static Jet operator -(Jet a) => Of(n => -a[n]);

    public static Jet operator +(Jet a, Jet b) => Of(n => a[n] + b[n]);

    public static Jet operator -(Jet a, Jet b) => a + -b;

    public static Jet operator *(Jet a, Jet b)
    {
        Jet product = default;
        for (var i = 0; i <= Order; i++)
        {
            // The first row is always taken, so that the doubts of b reach the product.
            for (var j = 0; i + j <= Order && (i == 0 || a[i] != 0); j++)
                product[i + j] += a[i] * b[j];
        }

        return product;
    }

    public static Jet Variable(Interval cell)
    {
        Jet jet = cell;
        jet[1] = 1;
        return jet;
    }

    /// <summary>f of this function, given the Taylor coefficients of f over its values.</summary>
    public readonly Jet Compose(Func<int, Interval> coefficient)
    {
        if (IsConstant)
            return coefficient(0);
        var change = this;
        change[0] = 0;
        Jet result = default,
            power = change;
        for (var n = 1; n <= Order; n++, power = change * power)
            result += coefficient(n) * power;

        // The value stands even where the derivatives do not exist, and conditions are decided by it.
        result[0] = coefficient(0);
        return result;
    }

    private static Jet Of(Func<int, Interval> coefficient)
    {
        Jet jet = default;
        for (var n = 0; n <= Order; n++)
            jet[n] = coefficient(n);
        return jet;
    }
}
