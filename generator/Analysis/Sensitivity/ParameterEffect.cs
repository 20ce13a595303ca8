namespace ImperfectEpq.Analysis;

/// <summary>How one result of a solve moves with one parameter. What does not exist is NaN.</summary>
/// <param name="Derivative">The change in the result for a unit of the parameter.</param>
/// <param name="Elasticity">The change in percent for one percent of the parameter. A result of zero has none.</param>
internal readonly record struct Response(double Derivative, double Elasticity);

/// <summary>How the optimum moves with one parameter.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its value.</param>
/// <param name="Objective">The optimal objective's response.</param>
/// <param name="Decisions">Each decision's response, in the model's order. Whole and held decisions stay where they are.</param>
/// <param name="Note">Why a derivative is missing or one-sided, as a clause with no full stop.</param>
internal sealed record ParameterEffect(string Name, double Value, Response Objective, IReadOnlyList<Response> Decisions, string? Note);
