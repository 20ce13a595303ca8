using System.ComponentModel;
using System.Globalization;

namespace ImperfectEpq.Runtime;

/// <summary>The argument checks of generated classes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arguments
{
    /// <summary>Returns a parameter's value, which must be finite.</summary>
    /// <exception cref="ArgumentException">It is NaN or infinite.</exception>
    public static double Finite(double value, string name) => double.IsFinite(value) ? value : throw NotFinite(value, name);

    /// <summary>The value at which a decision is held, or NaN when it is free.</summary>
    /// <exception cref="ArgumentException">The value is NaN or infinite.</exception>
    public static double Held(double? value, string name) => value is { } held ? Finite(held, name) : double.NaN;

    /// <summary>
    /// The value at which a baseline holds a decision. NaN would leave the decision free, so a formula with no value gives
    /// infinity, which no range holds.
    /// </summary>
    public static double HeldByBaseline(double value) => double.IsNaN(value) ? double.PositiveInfinity : value;

    /// <summary>Checks that a span holds some blocks of one number a point.</summary>
    /// <exception cref="ArgumentException">It has another length.</exception>
    public static void Length(int length, int points, int blocks, string name)
    {
        if (length != (long)points * blocks)
            throw WrongLength(length, points, blocks, name);
    }

    /// <summary>The exception for an assumption that some parameters break.</summary>
    public static ArgumentException Broken(string assumption, params (string Name, double Value)[] values) =>
        new($"The assumption {assumption} does not hold for {string.Join(", ", values.Select(Show))}.");

    private static string Show((string Name, double Value) parameter) =>
        string.Create(CultureInfo.InvariantCulture, $"{parameter.Name} = {parameter.Value}");

    private static ArgumentException NotFinite(double value, string name) => new($"{Show((name, value))} is not a finite number.", name);

    private static ArgumentException WrongLength(int length, int points, int blocks, string name) =>
        new($"{name} holds {length} numbers, but {points} points need {(long)points * blocks}.", name);
}
