using ImperfectEpq.Runtime;

namespace ImperfectEpq;

/// <summary>Something that a model names.</summary>
/// <param name="name">Its name, with Greek letters spelt out.</param>
/// <param name="description">What the model's file says of it, or null.</param>
public class ModelQuantity(string name, string? description)
{
    /// <summary>Its name, with Greek letters spelt out.</summary>
    public string Name => name;

    /// <summary>What the model's file says of it, or null.</summary>
    public string? Description => description;

    /// <summary>Its name.</summary>
    public override string ToString() => name;
}

/// <summary>An input of a model.</summary>
public sealed class ModelParameter : ModelQuantity
{
    internal ModelParameter(ModelQuantity named, double value)
        : base(named.Name, named.Description) => Value = value;

    /// <summary>Its present value.</summary>
    public double Value { get; }
}

/// <summary>A value that solving chooses.</summary>
public sealed class ModelDecision : ModelQuantity
{
    internal ModelDecision(ModelQuantity named, DecisionTraits traits, double lower, double upper)
        : base(named.Name, named.Description)
    {
        (IsInteger, Lower, Upper) = (traits.HasFlag(DecisionTraits.Whole), lower, upper);
        (IsLowerOpen, IsUpperOpen) = (traits.HasFlag(DecisionTraits.LowerOpen), traits.HasFlag(DecisionTraits.UpperOpen));
        if (IsInteger && double.IsFinite(lower))
            (Lower, IsLowerOpen) = (IsLowerOpen ? Math.Floor(lower) + 1 : Math.Ceiling(lower) + 0.0, false);
        if (IsInteger && double.IsFinite(upper))
            (Upper, IsUpperOpen) = (IsUpperOpen ? Math.Ceiling(upper) - 1 : Math.Floor(upper), false);
    }

    /// <summary>Whether it takes whole values only. The finite ends of its range are then its first and last values.</summary>
    public bool IsInteger { get; }

    /// <summary>The lower end of its range, which may be infinite. It is NaN while the parameters break an assumption.</summary>
    public double Lower { get; }

    /// <summary>The upper end of its range, which may be infinite. It is NaN while the parameters break an assumption.</summary>
    public double Upper { get; }

    /// <summary>Whether the lower end is left out.</summary>
    public bool IsLowerOpen { get; }

    /// <summary>Whether the upper end is left out.</summary>
    public bool IsUpperOpen { get; }
}

/// <summary>That a value is at least zero, above zero, or zero. For <c>a &lt;= b</c> that value is <c>b - a</c>.</summary>
public sealed class ModelConstraint : ModelQuantity
{
    internal ModelConstraint(ModelQuantity named, Signs signs)
        : base(named.Name, named.Description) => (IsEquation, IsStrict) = (signs == Signs.Zero, signs == Signs.Positive);

    /// <summary>Whether the value must be zero.</summary>
    public bool IsEquation { get; }

    /// <summary>Whether the value must be above zero.</summary>
    public bool IsStrict { get; }
}
