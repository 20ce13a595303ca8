using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>An index that stands for any member of a set, such as the i of a sum.</summary>
internal sealed record Slot(string Name, Declaration Set);

/// <summary>Which member a name is taken at. Its text goes between the brackets of that name.</summary>
internal abstract record Subscript(string Text);

/// <summary>A known member, with its number: its place from zero, or in a range the whole number itself.</summary>
internal sealed record KnownMember(string Text, Declaration Set, Rational Number) : Subscript(Text);

/// <summary>Any member, or in a range the one at some distance from it.</summary>
internal sealed record RunningMember(Slot Slot, int Offset = 0)
    : Subscript(Offset == 0 ? Slot.Name : FormattableString.Invariant($"{Slot.Name}{Offset:+0;-0}"));

/// <summary>A member by name, of a set whose members come later.</summary>
internal sealed record NamedMember(string Name, Declaration Set) : Subscript($"'{Name}'");

/// <summary>The member of a range whose number a definition gives.</summary>
internal sealed record ComputedMember(string Text, string Definition, IReadOnlyList<Slot> Slots) : Subscript(Text);

/// <summary>A declaration at some members. It is a single name to everything that follows.</summary>
internal sealed record Instance(Declaration Declaration, IReadOnlyList<Subscript> Subscripts, Location Location)
{
    public IEnumerable<Slot> Slots => SlotsOf(Subscripts);

    public static IEnumerable<Slot> SlotsOf(IEnumerable<Subscript> subscripts) =>
        subscripts.SelectMany(own => own is RunningMember running ? [running.Slot] : (own as ComputedMember)?.Slots ?? []).Distinct();

    public static string NameOf(string family, IEnumerable<Subscript> subscripts) =>
        string.Join(",", subscripts.Select(own => own.Text)) is { Length: > 0 } text ? $"{family}[{text}]" : family;
}

/// <summary>What the names in scope stand for, innermost first. A name with no subscript is a variable that hides the model's.</summary>
internal sealed record Bindings(string Name, Subscript? Value, Bindings? Outer)
{
    public Bindings? Find(string name) => Name == name ? this : Outer?.Find(name);

    public IEnumerable<Subscript> All => (Outer?.All ?? []).Concat(Value is null ? [] : [Value]);
}

/// <summary>A model's structure cannot be stated once for all members, though it may be written out for a few.</summary>
/// <param name="location">What stands in the way.</param>
/// <param name="clause">Why, with no full stop.</param>
internal sealed class NoPatternException(Location location, string clause) : Exception(clause)
{
    public Location Location => location;
}
