namespace ImperfectEpq.Checking;

/// <summary>A point at which formulas are screened, with the values that no edit changes.</summary>
internal sealed class Place(double[] inputs)
{
    private readonly Dictionary<(int, double), Place> _moves = [];

    public double[] Inputs => inputs;

    /// <summary>Values by a formula's text, and its one argument if it has one.</summary>
    public Dictionary<(string, double), double> Known { get; } = [];

    /// <summary>The place at which one input has another value. Each edit of a mean or a derivative visits the same few.</summary>
    public Place With(int input, double value)
    {
        if (!_moves.TryGetValue((input, value), out var moved))
            (moved = _moves[(input, value)] = new([.. inputs])).Inputs[input] = value;
        return moved;
    }
}

/// <summary>The arguments of the printed function in hand, and the variables of the calculus around a formula.</summary>
internal sealed record Arguments(string Name, double Value, Arguments? Outer)
{
    public double? Find(string name) => Name == name ? Value : Outer?.Find(name);
}
