namespace ImperfectEpq.Checking;

/// <summary>A section's model under the clauses of an example, a table or an erratum. An instance is for one thread.</summary>
internal interface IScenario
{
    Language.Declarations Declarations { get; }
    IEnumerable<string> Names { get; }

    /// <summary>Whether a printed value of this name is read, and not compared.</summary>
    bool IsInput(string name);

    /// <summary>Why a name has no one value at the optimum, as a clause; null when it has.</summary>
    string? Obstacle(string name);

    /// <summary>What a column's name means in one row of a table, given the text of that row under another name.</summary>
    string NameInRow(string name, Func<string, string?> textOf) => name;

    /// <param name="rows">The printed rows.</param>
    /// <param name="overridden">The inputs whose printed values are not used.</param>
    List<SolvedRow> Solve(IReadOnlyList<PrintedRow> rows, IReadOnlyCollection<string> overridden);
}
