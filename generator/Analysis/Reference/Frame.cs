using ImperfectEpq.Language;

namespace ImperfectEpq.Analysis;

/// <summary>The values of some variables, and of the formulas that depend on them.</summary>
/// <param name="outer">The frame around it.</param>
/// <param name="variables">Its own variables.</param>
/// <param name="values">Their values.</param>
/// <param name="samples">How many such frames the operator that opens it needs, at the least.</param>
internal sealed class Frame(Frame? outer, IReadOnlyList<Stated> variables, IReadOnlyList<Real> values, int samples = 1)
{
    private readonly Tally _tally = outer is not null && samples == 1 ? outer._tally : new((outer?._tally.Repeats ?? 1) * samples);

    public Dictionary<Stated, Real> Known { get; } = [];

    public Frame With(Stated variable, Real value, int samples = 1) => new(this, [variable], [value], samples);

    /// <summary>Counts steps taken here, and gives those that the other frames like it will take together.</summary>
    public double Forecast(int steps) => (_tally.Steps += steps) * (_tally.Repeats - 1);

    public Real? Find(Stated variable)
    {
        for (var i = 0; i < variables.Count; i++)
        {
            if (variables[i] == variable)
                return values[i];
        }

        return outer?.Find(variable);
    }

    /// <summary>The outermost frame in which a formula has the value that it has here.</summary>
    public Frame OwnerOf(Stated formula)
    {
        for (var i = 0; outer is not null && i < variables.Count; i++)
        {
            if (formula.DependsOn(variables[i]))
                return this;
        }

        return outer?.OwnerOf(formula) ?? this;
    }

    private sealed class Tally(double repeats)
    {
        public double Repeats => repeats;
        public long Steps { get; set; }
    }
}
