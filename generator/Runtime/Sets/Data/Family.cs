namespace ImperfectEpq.Runtime;

internal enum FamilyKind
{
    /// <summary>Its value at a member is that member's number: its place, or in a range the whole number itself.</summary>
    Set,
    Parameter,
    Decision,
    Formula,
    Sum,
    Product,
    Min,
    Max,
    Objective,
    Constraint,
    Output,
    Assumption,
}

/// <summary>An index, such as the i of D[i]. Its id is its place in a list of positions.</summary>
internal sealed record Slot(int Id, string Name, Family Set);

/// <summary>An index plus an offset, a member by name, or the value of a formula.</summary>
internal sealed record Subscript(Slot? Slot, int Offset = 0, string? Member = null, Family? Computed = null);

/// <summary>A use of a family, such as I[i, t - 1], and its place in the source.</summary>
internal sealed record Reference(Family Family, Subscript[] Subscripts, int Place);

/// <summary>A quantity with a value for each combination of members of some sets. With no sets it is a single number.</summary>
internal sealed class Family(int id, FamilyKind kind, string name)
{
    public int Id => id;
    public FamilyKind Kind => kind;
    public string Name => name;
    public string? Description { get; set; }

    /// <summary>Where it is declared, as a number that the compiler can turn into a location.</summary>
    public int Place { get; set; }

    /// <summary>Its indices. The last changes fastest.</summary>
    public Slot[] Slots { get; set; } = [];

    /// <summary>The indices that a sum, product, minimum or maximum runs over.</summary>
    public Slot[] Inner { get; set; } = [];

    public Reference[] Inputs { get; set; } = [];

    /// <summary>
    /// For a formula, the kernel that gives whether it applies, its value, and whether each input is used. For a parameter, the
    /// kernel that gives its list of defaults. Otherwise -1.
    /// </summary>
    public int Kernel { get; set; } = -1;

    /// <summary>The length of a list of defaults at each depth.</summary>
    public int[] Lengths { get; set; } = [];

    /// <summary>The members that a set lists.</summary>
    public string[] Members { get; set; } = [];

    public Family? Default { get; set; }

    /// <summary>An end of a decision's range, or of a set of whole numbers.</summary>
    public Family? Lower { get; set; }

    /// <inheritdoc cref="Lower"/>
    public Family? Upper { get; set; }

    public DecisionTraits Traits { get; set; }

    /// <summary>The signs that a constraint's value may have.</summary>
    public Signs Signs { get; set; }

    /// <summary>For a baseline, what it holds and the formulas of the values.</summary>
    public (Reference Decision, Family Value)[]? Held { get; set; }

    /// <summary>Whether it depends on decisions.</summary>
    public bool Varies { get; set; }

    public bool IsCondition { get; set; }

    /// <summary>Whether the compiler added it. A constraint or assumption of that kind is void where it leaves a set.</summary>
    public bool IsImplied { get; set; }

    public bool IsWhole => Traits.HasFlag(DecisionTraits.Whole);
    public bool IsRange => kind == FamilyKind.Set && Lower is not null;

    public override string ToString() => name;
}
