using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>One item of a table, or one point of a sweep, with its optimum.</summary>
public sealed class StudyRow
{
    internal StudyRow(SolvedRow row, IReadOnlyList<Cell> headers, LoadedModel model)
        : this(
            row.Number,
            headers.Zip(row.Inputs),
            new InterpretedInstance(model, row.Answer.Solution.Parameters, Restrictions.None).ResultOf(row.Answer.Solution)
        )
    { }

    internal StudyRow(int number, IEnumerable<(Cell Header, Cell Value)> cells, Optimum optimum) =>
        (Number, Cells, Optimum) = (
            number,
            cells.DistinctBy(cell => cell.Header.Shown).ToDictionary(cell => cell.Header.Shown, cell => cell.Value.Shown),
            optimum
        );

    /// <summary>The row's number in its file, or its place in the sweep, counted from one.</summary>
    public int Number { get; }

    /// <summary>The text of the row's cells by their headers, or the values of the sweep by their names.</summary>
    public IReadOnlyDictionary<string, string> Cells { get; }

    /// <summary>Its optimum. A row that cannot be read has the status <see cref="SolveStatus.Invalid"/>, and the reason.</summary>
    public Optimum Optimum { get; }
}
