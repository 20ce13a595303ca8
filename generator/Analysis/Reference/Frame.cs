using ImperfectEpq.Language;

namespace ImperfectEpq.Analysis;

/// <summary>The values of some variables, and of the formulas that depend on them.</summary>
internal sealed class Frame(Frame? outer, IReadOnlyList<Stated> variables, IReadOnlyList<Real> values)
{
    public Dictionary<Stated, Real> Known { get; } = [];

    public Frame With(Stated variable, Real value) => new(this, [variable], [value]);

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
}
