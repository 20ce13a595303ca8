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

    internal DecimalMark? Mark => HasDecimalComma is { } comma ? (comma ? DecimalMark.Comma : DecimalMark.Point) : null;
}
