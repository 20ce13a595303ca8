using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tables;

/// <summary>A merged range. Columns count from zero and rows from one.</summary>
internal sealed record MergedCells(int Left, int Right, int Top, int Bottom);

/// <summary>
/// What MiniExcel does not tell about a sheet. It gives both a formula that was saved without its value and the rest of a
/// merged cell as empty, and an empty cell would silently take the default.
/// </summary>
internal sealed record SheetLayout(
    string Name,
    ILookup<int, (int Column, string Formula)> UnsavedFormulas,
    ILookup<int, MergedCells> MergesByTop
)
{
    private const int MaxRows = 1_048_576,
        MaxColumnLetters = 3;

    public static List<SheetLayout> OfVisibleSheets(Func<Stream> open)
    {
        using var archive = new ZipArchive(open(), ZipArchiveMode.Read);
        var parts = Elements(archive, "_rels/workbook.xml.rels", "Relationship")
            .ToLookup(r => Attribute(r, "Id"), r => Attribute(r, "Target"));
        return
        [
            .. from sheet in Elements(archive, "workbook.xml", "sheet")
            where Attribute(sheet, "state") is "" or "visible"
            from part in parts[Attribute(sheet, "id")]
            where part.Contains("worksheets/", StringComparison.Ordinal)
            select Read(archive, part, Attribute(sheet, "name")),
        ];
    }

    /// <summary>"C7" is column 2 of row 7, and "C" has row 0.</summary>
    public static (int Column, int Row) Place(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetterUpper).Count();
        var row = letters < reference.Length ? int.Parse(reference.AsSpan(letters), CultureInfo.InvariantCulture) : 0;
        return letters <= MaxColumnLetters && row <= MaxRows
            ? (reference.Take(letters).Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1, row)
            : throw new InvalidDataException("a cell lies outside the sheet");
    }

    private static SheetLayout Read(ZipArchive archive, string part, string name)
    {
        using var stream = OpenPart(archive, part);
        using var xml = XmlReader.Create(stream);
        List<(int Row, int Column, string Formula)> unsaved = [];
        List<MergedCells> merges = [];
        var (row, column) = (0, -1);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (xml["r"] is { } number ? Place(number).Row : row + 1, -1);
                    break;
                case "c":
                    column = xml["r"] is { } reference ? Place(reference).Column : column + 1;
                    if (UnsavedFormula(xml) is { } formula)
                        unsaved.Add((row, column, formula));
                    break;
                case "mergeCell" when xml["ref"]?.Split(':') is [var first, var last]:
                    merges.Add(new MergedCells(Place(first).Column, Place(last).Column, Place(first).Row, Place(last).Row));
                    break;
            }
        }

        return new SheetLayout(
            name,
            unsaved.ToLookup(cell => cell.Row, cell => (cell.Column, cell.Formula)),
            merges.ToLookup(range => range.Top)
        );
    }

    // A cell's formula comes before its value. A formula of type "str" may really have the empty text as its value.
    private static string? UnsavedFormula(XmlReader xml)
    {
        var mayBeEmpty = xml["t"] == "str";
        if (xml.IsEmptyElement || !xml.Read() || xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "f")
            return null;
        var formula = xml.ReadElementContentAsString();
        var hasValue =
            xml.MoveToContent() == XmlNodeType.Element
            && (xml.LocalName != "v" || mayBeEmpty || xml.ReadElementContentAsString().Length > 0);
        return hasValue ? null : formula;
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
        archive.GetEntry(part.StartsWith('/') ? part[1..] : "xl/" + part)?.Open()
        ?? throw new InvalidDataException("it is no xlsx workbook");
}
