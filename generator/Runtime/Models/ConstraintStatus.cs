namespace ImperfectEpq;

/// <summary>A constraint at an optimum.</summary>
public sealed class ConstraintStatus : ModelQuantity
{
    internal ConstraintStatus(ModelQuantity named, double slack, double shadowPrice)
        : base(named.Name, named.Description) => (Slack, ShadowPrice) = (slack, shadowPrice);

    /// <summary>The room that is left: <c>b - a</c> for <c>a &lt;= b</c>. It is negative if a relaxed constraint is broken.</summary>
    public double Slack { get; }

    /// <summary>
    /// The change in the best objective for each unit by which the constraint is loosened, or by which the right side of an equation is
    /// raised. It is zero if the constraint does not bind, and NaN if the model has no derivatives there or the objective would jump.
    /// </summary>
    public double ShadowPrice { get; }
}
