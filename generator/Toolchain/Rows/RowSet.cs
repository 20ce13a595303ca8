using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>The rows to solve: the items of a table, or the points of a sweep.</summary>
/// <param name="Headers">The columns that lead the output.</param>
/// <param name="Count">How many rows there are.</param>
/// <param name="Rows">Each reads its row when called, which happens on a worker's thread.</param>
internal sealed record RowSet(IReadOnlyList<Cell> Headers, int Count, IEnumerable<Func<InputRow>> Rows)
{
    /// <summary>For each name that the rows give a value to, where they have it from, in a few words.</summary>
    public required IReadOnlyDictionary<string, string> Sources { get; init; }
}

/// <param name="Number">The row's number in its file, or its place in a sweep.</param>
/// <param name="Cells">One for each header.</param>
/// <param name="Parameters">All of the model's.</param>
internal sealed record InputRow(int Number, Cell[] Cells, double[] Parameters)
{
    /// <summary>Decisions to hold, besides those of <c>--fix</c>.</summary>
    public IReadOnlyDictionary<string, double>? Held { get; init; }

    /// <summary>Why the row cannot be read.</summary>
    public Diagnostic? Error { get; init; }
}

internal sealed record SolvedRow(int Number, Cell[] Inputs, Answer Answer, Diagnostic? Error = null);
