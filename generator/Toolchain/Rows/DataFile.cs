using ImperfectEpq.Tables;

namespace ImperfectEpq;

/// <summary>A table of items in a text file or a workbook, with what its content does not show of how to read it.</summary>
public sealed class DataFile
{
    /// <summary>The table in a file.</summary>
    public DataFile(string path) => Path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>Whether 1,5 is one and a half. If this is null, the decimal mark is inferred from the numbers.</summary>
    public bool? HasDecimalComma { get; init; }

    /// <summary>The sheet to read. If this is null, it is the first that has data for the model.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of a text file, such as shift_jis. If this is null, it is Unicode or else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// Headers with the parameters that they set, such as <c>Annual demand=D</c>. <c>K (old)=</c> passes a column through.
    /// </summary>
    public IReadOnlyList<string> Map { get; init; } = [];

    internal DecimalMark? Mark => HasDecimalComma is { } comma ? (comma ? DecimalMark.Comma : DecimalMark.Point) : null;
}
