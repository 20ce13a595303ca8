using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests;

/// <summary>The project's tolerances.</summary>
internal static class Close
{
    public static void Within(double expected, double actual, double relative, double floor = 0) =>
        Assert.True(
            Math.Abs(actual - expected) <= Math.Max(relative * Math.Abs(expected), floor),
            $"Expected {expected:R}, but got {actual:R}."
        );

    public static void Objective(double expected, double actual) => Within(expected, actual, 1e-9);

    public static void Decision(double expected, double actual) => Within(expected, actual, 1e-6, 1e-9);

    /// <summary>The value to 1e-11 and its derivatives to 1e-9, with a floor of 1e-11 of the value over the decisions' sizes.</summary>
    public static void Jet(double[] expected, double[] actual, double[] continuous)
    {
        double[] sizes = [.. continuous, .. continuous.SelectMany((x, i) => continuous.Skip(i).Select(y => x * y))];
        Assert.Equal(expected.Length, actual.Length);
        Within(expected[0], actual[0], 1e-11);
        for (var i = 1; i < expected.Length; i++)
            Within(expected[i], actual[i], 1e-9, Math.Abs(1e-11 * expected[0] / sizes[i - 1]));
    }
}
