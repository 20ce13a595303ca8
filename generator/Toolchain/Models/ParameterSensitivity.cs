using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>How the optimum moves with one parameter. What does not exist is NaN, and <see cref="Note"/> says why.</summary>
public sealed class ParameterSensitivity
{
    private readonly ModelInstance _model;
    private readonly ParameterEffect _effect;

    internal ParameterSensitivity(ModelInstance model, ParameterEffect effect) => (_model, _effect) = (model, effect);

    /// <summary>The parameter's name.</summary>
    public string Parameter => _effect.Name;

    /// <summary>Why a derivative is missing or one-sided, or null.</summary>
    public string? Note => _effect.Note;

    /// <summary>The change in the objective or a decision, by name, for one unit more of the parameter.</summary>
    /// <exception cref="ArgumentException">The name is neither.</exception>
    public double Derivative(string result) => ResponseOf(result).Derivative;

    /// <summary>The change in percent in the objective or a decision, by name, for one percent more of the parameter.</summary>
    /// <exception cref="ArgumentException">The name is neither.</exception>
    public double Elasticity(string result) => ResponseOf(result).Elasticity;

    private Response ResponseOf(string result) =>
        _effect
            .Decisions.Prepend(_effect.Objective)
            .ElementAt(_model.IndexOf(result, [_model.Objective, .. _model.Listing.Decisions], "objective or decision"));
}
