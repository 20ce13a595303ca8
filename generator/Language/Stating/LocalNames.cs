namespace ImperfectEpq.Language;

/// <summary>The names that a function, an integral or a claim binds, innermost first.</summary>
internal sealed record LocalNames(string Name, Stated Value, LocalNames? Outer)
{
    /// <summary>Set for the function of an ODE, whose value is known only at this argument.</summary>
    public (string Name, Stated Value)? Time { get; init; }

    public static LocalNames? Of(IEnumerable<string> names, IEnumerable<Stated> values) =>
        names
            .Zip(values, (name, value) => (name, value))
            .Aggregate((LocalNames?)null, (outer, local) => new(local.name, local.value, outer));

    public LocalNames? Find(string name) => Name == name ? this : Outer?.Find(name);

    public bool Uses(Stated variable) => Value.DependsOn(variable) || Outer?.Uses(variable) == true;
}
