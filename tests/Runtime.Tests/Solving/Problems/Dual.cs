namespace ImperfectEpq.Tests;

/// <summary>A value with its gradient and Hessian, laid out as a problem's row. A constant has no entries.</summary>
internal readonly struct Dual(double value, int size, double[]? entries)
{
    private readonly int size = size;
    private readonly double[]? entries = entries;

    public double Value { get; } = value;

    public static implicit operator Dual(double value) => new(value, 0, null);

    public static Dual operator +(Dual a, Dual b) => Chain(a, b, a.Value + b.Value, 1, 1, 0, 0);

    public static Dual operator -(Dual a, Dual b) => Chain(a, b, a.Value - b.Value, 1, -1, 0, 0);

    public static Dual operator -(Dual a) => 0 - a;

    public static Dual operator *(Dual a, Dual b) => Chain(a, b, a.Value * b.Value, b.Value, a.Value, 0, 1);

    public static Dual operator /(Dual a, Dual b)
    {
        double ratio = a.Value / b.Value,
            inverse = 1 / b.Value;
        return Chain(b, a, ratio, -ratio * inverse, inverse, 2 * ratio * inverse * inverse, -inverse * inverse);
    }

    public static Dual Variable(double value, int index, int size)
    {
        var entries = new double[(size + 1) * (size + 2) / 2];
        entries[1 + index] = 1;
        return new(value, size, entries);
    }

    public static Dual Sq(Dual a) => a * a;

    public static Dual Sqrt(Dual a) => Pow(a, 0.5);

    public static Dual Pow(Dual a, double p) =>
        Chain(a, 0, Math.Pow(a.Value, p), p * Math.Pow(a.Value, p - 1), 0, p * (p - 1) * Math.Pow(a.Value, p - 2), 0);

    public static Dual Exp(Dual a) => Chain(a, 0, Math.Exp(a.Value), Math.Exp(a.Value), 0, Math.Exp(a.Value), 0);

    public static Dual Ln(Dual a) => Chain(a, 0, Math.Log(a.Value), 1 / a.Value, 0, -1 / a.Value / a.Value, 0);

    public static Dual Cos(Dual a) => Chain(a, 0, Math.Cos(a.Value), -Math.Sin(a.Value), 0, -Math.Cos(a.Value), 0);

    public static Dual Sum(int count, Func<int, Dual> term) => Enumerable.Range(0, count).Aggregate((Dual)0, (sum, i) => sum + term(i));

    public void Write(Span<double> row)
    {
        row.Clear();
        entries?.CopyTo(row);
        row[0] = Value;
    }

    // The chain rule for f(a, b), given its partial derivatives. No operation here is curved in b.
    private static Dual Chain(Dual a, Dual b, double value, double byA, double byB, double byAA, double byAB)
    {
        int n = Math.Max(a.size, b.size);
        if (n == 0)
        {
            return value;
        }

        var result = new double[(n + 1) * (n + 2) / 2];
        double[] x = a.entries ?? new double[result.Length],
            y = b.entries ?? new double[result.Length];
        for (int i = 1, k = n + 1; i <= n; i++)
        {
            result[i] = (byA * x[i]) + (byB * y[i]);
            for (int j = i; j <= n; j++, k++)
            {
                result[k] = (byA * x[k]) + (byB * y[k]) + (byAA * x[i] * x[j]) + (byAB * ((x[i] * y[j]) + (x[j] * y[i])));
            }
        }

        return new(value, n, result);
    }
}
