using System.IO.Compression;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A sheet of a workbook. Its rows are read afresh each time that they are enumerated.</summary>
internal sealed record Sheet(string Name, bool IsVisible, IEnumerable<SheetRow> Rows);

/// <summary>Chooses among the sheets of a workbook of any kind.</summary>
internal static class Workbook
{
    /// <summary>
    /// A small file can unpack to any size, so this is asked first. The unpacking holds each part to the size that it states.
    /// </summary>
    public const int MostMegabytes = 500;

    public static InvalidDataException TooLarge => new($"the workbook is too large: it unpacks past the limit of {MostMegabytes} MB");

    /// <summary>One reading for the sheet that the user names, or else for each that is not hidden.</summary>
    public static IEnumerable<RowSource> Readings(TableSource source, bool isZipped)
    {
        var sheets = isZipped && IsOpenDocument(source) ? OpenDocument.Sheets(source.Open) : ExcelFile.Sheets(source, isZipped);
        if (source.Options.Sheet is { } name)
            return [new(SheetRow.Spread(Named(name, sheets, source).Rows), null, null)];
        var visible = sheets.FindAll(sheet => sheet.IsVisible);
        return visible.Select(sheet => new RowSource(
            SheetRow.Spread(sheet.Rows),
            separator: null,
            visible.Count > 1 ? $"Of the {visible.Count} sheets, only '{UserText.Excerpt(sheet.Name)}' was read." : null
        ));
    }

    private static bool IsOpenDocument(TableSource source)
    {
        using var archive = new ZipArchive(source.Open(), ZipArchiveMode.Read);
        if (archive.Entries.Sum(entry => (double)entry.Length) > MostMegabytes * 1e6)
            throw TooLarge;
        return archive.GetEntry(OpenDocument.Content) is not null;
    }

    private static Sheet Named(string name, List<Sheet> sheets, TableSource source) =>
        sheets.Find(sheet => sheet.Name == name)
        ?? sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new DiagnosticException(
            TableErrors.NoSuchSheet.At(
                source.Start,
                UserText.Excerpt(name),
                $"It has {Prose.List(sheets.Select(sheet => Prose.Quote(sheet.Name)))}."
            )
        );
}
