namespace ImperfectEpq.Language;

/// <summary>A set: its members by name, the whole numbers from one end to another, or the rows of a file.</summary>
internal sealed record SetSyntax(Location Location, NameSyntax Name) : StatementSyntax(Location)
{
    public IReadOnlyList<NameSyntax> Members { get; init; } = [];
    public (ExpressionSyntax First, ExpressionSyntax Last)? Ends { get; init; }
    public (string Path, Location Location)? File { get; init; }
}

/// <summary><c>i in Item</c>, or in a declaration just <c>Item</c>.</summary>
internal sealed record IndexSyntax(NameSyntax? Name, NameSyntax Set);

/// <summary><c>i in Item, j in Plant when condition</c>.</summary>
internal sealed record IndexingSyntax(IReadOnlyList<IndexSyntax> Indices, ExpressionSyntax? When)
{
    public static IndexingSyntax None { get; } = new([], null);
}

/// <summary><c>sum(f for i in Item)</c>, and the same with <c>prod</c>, <c>min</c> or <c>max</c>.</summary>
internal sealed record ReductionSyntax(Location Location, string Function, ExpressionSyntax Term, IndexingSyntax Over)
    : ExpressionSyntax(Location);

/// <summary>The default of an indexed parameter, with a value or a list for each member. An empty one stands for no default.</summary>
internal sealed record ListSyntax(Location Location, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Location);
