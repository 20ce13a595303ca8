namespace ImperfectEpq.Runtime;

/// <summary>The members of a set, with values that come with them.</summary>
/// <param name="Names">The members, in order.</param>
/// <param name="Columns">Values of parameters that have this set alone for an index. NaN leaves a value at its default.</param>
internal sealed record MemberTable(string[] Names, IReadOnlyDictionary<Family, double[]> Columns)
{
    /// <summary>Where a member was read, as in "row 4 of items.csv".</summary>
    public Func<int, string>? Origin { get; init; }

    /// <summary>The members that a list of defaults is for, when these have replaced them.</summary>
    public string[]? Replaced { get; init; }
}

/// <summary>Values for a parameter or a decision: one for a member, one for all members, or one for each.</summary>
/// <param name="Family">What is given.</param>
/// <param name="Members">A member of each of its sets, or none to mean all.</param>
/// <param name="Values">One value, or one for each member.</param>
internal sealed record Given(Family Family, string[] Members, double[] Values);

/// <summary>What is given to an indexed model at run time. A column overrides a default, and a setting overrides both.</summary>
internal sealed record IndexedData(IReadOnlyDictionary<Family, MemberTable> Tables, IReadOnlyList<Given> Settings)
{
    public static IndexedData None { get; } = new(new Dictionary<Family, MemberTable>(), []);

    public IndexedData With(Given setting) => this with { Settings = [.. Settings, setting] };

    public IndexedData With(Family set, MemberTable table) =>
        this with
        {
            Tables = new Dictionary<Family, MemberTable>(Tables) { [set] = table },
        };
}

internal enum DataFault
{
    /// <summary>The members or their values do not fit the declarations.</summary>
    Members,

    /// <summary>A subscript leaves its set.</summary>
    Subscript,

    /// <summary>A parameter breaks an assumption.</summary>
    Assumption,
}

/// <summary>Members or values that a model refuses.</summary>
/// <param name="fault">What kind of fault it is.</param>
/// <param name="place">The place in the source that it concerns.</param>
/// <param name="clause">The cause, with no full stop.</param>
internal sealed class IndexedDataException(DataFault fault, int place, string clause) : ArgumentException(clause)
{
    public DataFault Fault => fault;
    public int Place => place;

    /// <summary>The clause with a capital letter, unless it starts with one of the model's names.</summary>
    public string Sentence =>
        Message.Split(' ') is ["the" or "a" or "in" or "there" or "this", not ("=" or "has"), ..]
            ? char.ToUpperInvariant(Message[0]) + Message[1..]
            : Message;
}
