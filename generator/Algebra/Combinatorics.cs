namespace ImperfectEpq.Algebra;

internal static class Combinatorics
{
    public static Rational Factorial(int n) => Enumerable.Range(1, n).Aggregate(Rational.One, (product, k) => product * k);

    public static Rational Binomial(int n, int k) => Factorial(n) / (Factorial(k) * Factorial(n - k));
}
