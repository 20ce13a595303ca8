using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>One item of a table, or one point of a sweep, with its optimum.</summary>
public sealed class StudyRow
{
    internal StudyRow(SolvedRow row, IReadOnlyList<Cell> headers, LoadedModel model)
    {
        var solution = row.Answer.Solution;
        Number = row.Number;
        Cells = headers
            .Zip(row.Inputs)
            .DistinctBy(cell => cell.First.Shown)
            .ToDictionary(cell => cell.First.Shown, cell => cell.Second.Shown);
        Optimum = new InterpretedInstance(model, solution.Parameters, Restrictions.None).ResultOf(solution);
    }

    /// <summary>The row's number in its file, or its place in the sweep, counted from one.</summary>
    public int Number { get; }

    /// <summary>The text of the row's cells by their headers, or the values of the sweep by their names.</summary>
    public IReadOnlyDictionary<string, string> Cells { get; }

    /// <summary>Its optimum. A row that cannot be read has the status <see cref="SolveStatus.Invalid"/>, and the reason.</summary>
    public Optimum Optimum { get; }
}
