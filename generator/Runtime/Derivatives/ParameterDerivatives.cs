using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>
/// Derivatives in a model's parameters. They need no formulas, so any generated class has them: they are extrapolated from the model
/// at nearby values. One that does not exist, or does not settle to six digits, is NaN. Where the assumptions allow a parameter to
/// move only one way, the derivative is one-sided.
/// </summary>
public static class ParameterDerivatives
{
    /// <summary>The derivative of the objective in a parameter, with the decisions held at a point.</summary>
    /// <param name="model">The model.</param>
    /// <param name="parameter">The parameter's name.</param>
    /// <param name="decisions">A value for each of <see cref="IModel.Decisions"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The parameters break an assumption.</exception>
    public static double ObjectiveDerivative(
        this IModel model,
        string parameter,
        IReadOnlyList<double> decisions,
        CancellationToken cancellation = default
    )
    {
        var value = ValueOf(model, parameter);
        return Slopes.Of(Beside, value, [model.Evaluate(decisions, cancellation).Objective.Value])[0];

        double[]? Beside(double other) =>
            model.With(parameter, other) is var moved && moved is ModelInstance { IsValid: false }
                ? null
                : [moved.Evaluate(decisions, cancellation).Objective.Value];
    }

    /// <summary>The derivatives in a parameter of the best objective, of the best decisions and of the outputs there, by name.</summary>
    /// <param name="model">The model, with any decisions held or constraints relaxed.</param>
    /// <param name="parameter">The parameter's name.</param>
    /// <param name="cancellation">Stops the work, which is some twenty solves.</param>
    /// <exception cref="InvalidOperationException">There is no optimum.</exception>
    public static IReadOnlyDictionary<string, double> OptimumDerivatives(
        this IModel model,
        string parameter,
        CancellationToken cancellation = default
    )
    {
        var (value, best) = (ValueOf(model, parameter), model.Solve(cancellation));
        if (best.Status != SolveStatus.Optimal)
            throw new InvalidOperationException($"{model.Name} has no optimum: {best.Reason}.");
        var slopes = Slopes.Of(other => Results(model.With(parameter, other).Solve(cancellation)), value, Results(best)!);

        // Of many equal optima the solver returns one, and how that one moves says nothing about the model.
        if (best.IsFlat)
            slopes.AsSpan(1).Fill(double.NaN);
        ModelQuantity[] names = [model.Objective, .. model.Decisions, .. model.Outputs];
        return names.Zip(slopes).DistinctBy(own => own.First.Name).ToDictionary(own => own.First.Name, own => own.Second);

        static double[]? Results(Optimum optimum) =>
            optimum.Status == SolveStatus.Invalid ? null : [optimum.Objective, .. optimum.Decisions, .. optimum.Outputs];
    }

    // With knows the spellings of a name, and refuses one that the model lacks.
    private static double ValueOf(IModel model, string parameter)
    {
        ArgumentNullException.ThrowIfNull(model);
        var marked = model.With(parameter, double.NaN).Parameters;
        var meant = model.Parameters.Where((_, i) => double.IsNaN(marked[i].Value)).ToList();
        return meant.Select(own => own.Value).Where(double.IsFinite).Distinct().Count() > 1
            ? throw new ArgumentException($"The members of {parameter} differ. Name one, such as {meant[0].Name}.", nameof(parameter))
            : meant[0].Value;
    }
}
