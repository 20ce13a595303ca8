namespace ImperfectEpq.Numerics;

/// <summary>Enclosures of a function's Taylor coefficients in one variable, valid at every point of a cell.</summary>
internal readonly struct Jet
{
    public const int Order = 10;

    // Those of a constant or a polynomial stop early, and the rest are zero.
    private readonly Interval[]? _coefficients;

    private Jet(Interval[] coefficients) => _coefficients = coefficients;

    public static Jet Unknown { get; } = Of(Order, static _ => Interval.Unknown);

    public bool IsConstant => Degree == 0 || !_coefficients.AsSpan(1).ContainsAnyExcept((Interval)0);

    /// <summary>Whether the function and all these derivatives exist on the whole cell.</summary>
    public bool IsSmooth => Array.TrueForAll(_coefficients ?? [], static own => own.IsContinuous && own.IsBounded);

    private int Degree => _coefficients is null ? 0 : _coefficients.Length - 1;

    public Interval this[int n] => n < _coefficients?.Length ? _coefficients[n] : 0;

    public static implicit operator Jet(Interval constant) => new([constant]);

    public static Jet operator -(Jet a) => Of(a.Degree, n => -a[n]);

    public static Jet operator +(Jet a, Jet b) => Of(Math.Max(a.Degree, b.Degree), n => a[n] + b[n]);

    public static Jet operator -(Jet a, Jet b) => Of(Math.Max(a.Degree, b.Degree), n => a[n] - b[n]);

    public static Jet operator *(Jet a, Jet b)
    {
        var product = new Interval[Math.Min(a.Degree + b.Degree, Order) + 1];
        for (var i = 0; i <= a.Degree; i++)
        {
            // The first row is always taken, so that the doubts of b reach the product.
            if (i > 0 && a[i] == 0)
                continue;
            for (var j = 0; j <= b.Degree && i + j <= Order; j++)
                product[i + j] += a[i] * b[j];
        }

        return new(product);
    }

    public static Jet Variable(Interval cell) => new([cell, 1]);

    /// <summary>The same jet with one coefficient replaced.</summary>
    public Jet With(int place, Interval coefficient)
    {
        var old = this;
        return Of(Math.Max(Degree, place), n => n == place ? coefficient : old[n]);
    }

    public Jet Square() => (this * this).With(0, this[0].Square());

    /// <summary>f of this function, given the Taylor coefficients of f over its values.</summary>
    public Jet Compose(Func<int, Interval> coefficient)
    {
        if (IsConstant)
            return coefficient(0);

        // The value stands even where the derivatives do not exist, and conditions are decided by it.
        var result = new Interval[Order + 1];
        result[0] = coefficient(0);

        // The n-th power of the change starts at place n. Going down, each place reads only those of the power before.
        Span<Interval> power = stackalloc Interval[Order + 1];
        power[0] = 1;
        for (var n = 1; n <= Order; n++)
        {
            var factor = coefficient(n);
            for (var place = Math.Min(n * Degree, Order); place >= n; place--)
            {
                Interval sum = 0;
                for (var j = 1; j <= Math.Min(Degree, place - n + 1); j++)
                    sum += this[j] * power[place - j];
                power[place] = sum;
                result[place] += factor * sum;
            }
        }

        return new(result);
    }

    private static Jet Of(int degree, Func<int, Interval> coefficient)
    {
        var coefficients = new Interval[degree + 1];
        for (var n = 0; n <= degree; n++)
            coefficients[n] = coefficient(n);
        return new(coefficients);
    }
}
