using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>A formula in the decision x, with its value and derivatives at a point. One that moves in steps has only its value.</summary>
internal sealed record ChanceCase(string Lines, string Formula, double X, double Value, double? Slope, double? Curvature)
{
    private const double ValueTolerance = 1e-13;
    private const double SlopeTolerance = 1e-10;

    /// <summary>The cases that chance.py computes with mpmath.</summary>
    public static IReadOnlyList<ChanceCase> All { get; } =
        JsonSerializer.Deserialize<List<ChanceCase>>(
            File.ReadAllText(Repository.PathOf("tests/Shared/chance.json")),
            JsonSerializerOptions.Web
        )!;

    public string Text(string name) => $"model {name}\ndecide x in (0, inf)\n{Lines}\nminimize f = {Formula}\n";

    /// <summary>Holds a value, a slope and a curvature against the right ones. One that is zero is measured by the one before it.</summary>
    public void AssertMatches(double[] jet)
    {
        AssertClose(Value, jet[0], ValueTolerance * (Value == 0 ? 1 : Math.Abs(Value)));
        if (Slope is not { } slope || Curvature is not { } curvature)
            return;
        AssertClose(slope, jet[1], SlopeTolerance * Math.Max(Math.Abs(slope), 1e-3 * Math.Abs(Value) / X));
        AssertClose(curvature, jet[2], SlopeTolerance * Math.Max(Math.Abs(curvature), Math.Abs(slope) / X));
    }

    private void AssertClose(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance,
            FormattableString.Invariant($"Expected {expected:R}, got {actual:R}: {Formula} at {X} with {Lines}")
        );
}
