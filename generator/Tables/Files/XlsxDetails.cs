using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tables;

/// <summary>
/// What ExcelDataReader does not tell about a sheet of an xlsx file. It gives a formula that was saved without its value as an empty
/// cell, which would silently take the default, and it rounds a long id to a double.
/// </summary>
internal sealed class XlsxDetails
{
    // Only the rows that reach further have their widths kept, so that one far cell does not make every row as wide.
    private const int UsualWidth = 256;

    private readonly Dictionary<int, int> _wideRows = [];

    private XlsxDetails(XmlReader xml)
    {
        List<(int Row, int Column, SheetCell Cell)> corrections = [];
        var (row, column) = (0, -1);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                (row, column) = (xml["r"] is { } number ? RowOf(number) : row + 1, -1);
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "mergeCell" } && xml["ref"]?.Split(':') is [var first, var last])
                Merges.Add(new(ColumnOf(first), ColumnOf(last), RowOf(first), RowOf(last)));
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
                continue;
            column = xml["r"] is { } reference ? ColumnOf(reference) : column + 1;
            if (row > SheetRow.MostRows || column >= SheetRow.MostColumns)
                throw new InvalidDataException("a cell lies outside the sheet");
            if (xml.IsEmptyElement)
                continue;
            LastRow = Math.Max(LastRow, row);
            if (column >= UsualWidth)
                _wideRows[row] = Math.Max(WidthOf(row), column + 1);
            if (Correction(xml) is { } cell)
                corrections.Add((row, column, cell));
        }

        Corrections = corrections.ToLookup(cell => cell.Row, cell => (cell.Column, cell.Cell));
    }

    /// <summary>The last row that has more than formats.</summary>
    public int LastRow { get; }

    public List<MergedCells> Merges { get; } = [];

    /// <summary>By row, the cells to put in place of what was read.</summary>
    public ILookup<int, (int Column, SheetCell Cell)> Corrections { get; }

    /// <summary>The details of a sheet, which is found through the relationships of the file's parts; null in a binary xlsb file.</summary>
    public static XlsxDetails? Of(Func<Stream> open, string name)
    {
        using var archive = new ZipArchive(open(), ZipArchiveMode.Read);
        var workbook = Related(archive, "/", link => Attribute(link, "Type").EndsWith("/officeDocument", StringComparison.Ordinal));
        if (workbook.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
            return null;
        var id = Attribute(Elements(archive, workbook, "sheet").First(sheet => Attribute(sheet, "name") == name), "id");
        using var stream = OpenPart(archive, Related(archive, workbook, link => Attribute(link, "Id") == id));
        using var xml = XmlReader.Create(stream);
        return new(xml);
    }

    public int WidthOf(int row) => _wideRows.GetValueOrDefault(row, UsualWidth);

    private static int RowOf(string reference) =>
        int.Parse(string.Concat(reference.SkipWhile(char.IsAsciiLetterUpper)), CultureInfo.InvariantCulture);

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Take(4).Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1;

    // A cell's formula comes before its value. A formula of type "str" may really have the empty text as its value.
    private static SheetCell? Correction(XmlReader xml)
    {
        var type = xml["t"];
        xml.Read();
        var formula = Next("f");
        var value = type is null or "n" || formula is not null ? Next("v") : null;
        if (formula is not null && (value is null ? xml.MoveToContent() != XmlNodeType.Element : value == "" && type != "str"))
            return new("=" + formula);
        return type is null or "n" && value is not null && SheetCell.IsLongWhole(value) ? SheetCell.Of(value, isShownScaled: false) : null;

        string? Next(string name) =>
            xml.MoveToContent() == XmlNodeType.Element && xml.LocalName == name ? xml.ReadElementContentAsString() : null;
    }

    /// <summary>The path of the part that one of a part's relationships leads to.</summary>
    private static string Related(ZipArchive archive, string part, Func<XElement, bool> isWanted)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var link = Elements(archive, $"{folder}_rels/{part[folder.Length..]}.rels", "Relationship").First(isWanted);
        return Uri.UnescapeDataString(
            new Uri(new Uri("package://root" + folder), Attribute(link, "Target").Replace('\\', '/')).AbsolutePath
        );
    }

    private static List<XElement> Elements(ZipArchive archive, string part, string name)
    {
        using var stream = OpenPart(archive, part);
        using var xml = XmlReader.Create(stream);
        return [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(a => a.Name.LocalName == name)?.Value ?? "";

    private static Stream OpenPart(ZipArchive archive, string part) =>
        archive
            .Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(part[1..], StringComparison.OrdinalIgnoreCase))
            ?.Open()
        ?? throw new InvalidDataException("it is no xlsx workbook");
}
