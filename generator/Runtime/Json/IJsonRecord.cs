using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>A generated record as a list of values, each a number, a truth value, a status, text or an array.</summary>
/// <typeparam name="TSelf">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJsonRecord<TSelf>
    where TSelf : IJsonRecord<TSelf>
{
    /// <summary>The name of each value.</summary>
    static abstract string[] Names();

    /// <summary>The record that an empty object stands for. Where its value is NaN or null, JSON may have null.</summary>
    static abstract TSelf Blank();

    /// <summary>A value of each member's type, for a record whose blank has null in place of an array.</summary>
    static virtual object?[] Samples() => TSelf.Blank().Values();

    /// <summary>The record with these values.</summary>
    static abstract TSelf From(object?[] values);

    /// <summary>Its values.</summary>
    object?[] Values();
}
