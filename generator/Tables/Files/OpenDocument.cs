using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tables;

/// <summary>Reads the sheets of an ods file. They are all in one XML part, in which equal rows and cells are written once.</summary>
internal static class OpenDocument
{
    public const string Content = "content.xml";
    public const string Prefix = "urn:oasis:names:tc:opendocument:xmlns:";

    private const int LongestRunOfSpaces = 1000;

    private static readonly XNamespace Office = Prefix + "office:1.0",
        Table = Prefix + "table:1.0",
        Text = Prefix + "text:1.0",
        Style = Prefix + "style:1.0";

    public static List<Sheet> Sheets(Func<Stream> open)
    {
        List<Sheet> sheets = [];
        HashSet<string?> hidden = [];
        string? style = null;
        var styles = new OpenDocumentStyles();
        foreach (var xml in Elements(open, "styles.xml"))
            styles.Read(xml);
        foreach (var xml in Elements(open, Content))
        {
            styles.Read(xml);
            if (Is(xml, Style + "style"))
                style = xml["name", Style.NamespaceName];
            else if (Is(xml, Style + "table-properties") && xml["display", Table.NamespaceName] == "false")
                hidden.Add(style);
            else if (Is(xml, Table + "table"))
                sheets.Add(
                    new(
                        xml["name", Table.NamespaceName] ?? "",
                        !hidden.Contains(xml["style-name", Table.NamespaceName]),
                        Rows(open, sheets.Count, styles)
                    )
                );
        }

        return sheets;
    }

    private static IEnumerable<SheetRow> Rows(Func<Stream> open, int sheet, OpenDocumentStyles styles)
    {
        var (current, line) = (-1, 1);
        List<string?> columnStyles = [];
        foreach (var xml in Elements(open, Content))
        {
            if (Is(xml, Table + "table") && ++current > sheet)
                yield break;
            var isColumn = Is(xml, Table + "table-column");
            if (current != sheet || !(isColumn || Is(xml, Table + "table-row")))
                continue;
            using var subtree = xml.ReadSubtree();
            var row = XElement.Load(subtree, LoadOptions.PreserveWhitespace);
            var style = (string?)row.Attribute(Table + "default-cell-style-name");
            if (isColumn)
            {
                var count = Count(row, Table + "number-columns-repeated", SheetRow.MostColumns);
                columnStyles.AddRange(Enumerable.Repeat(style, Math.Min(count, SheetRow.MostColumns - columnStyles.Count)));
                continue;
            }

            // A cell with no style of its own has that of its row, or else of its column.
            bool Scales(string? own, int column) => styles.Scales(own ?? style ?? columnStyles.ElementAtOrDefault(column));
            var end = line + Count(row, Table + "number-rows-repeated", SheetRow.MostRows);
            for (; line < end && RowOf(row, line, Scales) is { Cells.Count: > 0 } filled; line++)
                yield return filled;
            line = Math.Min(end, SheetRow.MostRows + 1);
        }
    }

    private static SheetRow RowOf(XElement element, int line, Func<string?, int, bool> scales)
    {
        List<MergedCells> merges = [];
        var (row, column) = (new SheetRow(line, [], merges), 0);
        foreach (var cell in element.Elements())
        {
            var end = column + Count(cell, Table + "number-columns-repeated", SheetRow.MostColumns);
            var (width, height) = (
                Count(cell, Table + "number-columns-spanned", SheetRow.MostColumns),
                Count(cell, Table + "number-rows-spanned", SheetRow.MostRows)
            );
            if (width > 1 || height > 1)
                merges.Add(new(column, column + width - 1, line, line + height - 1));
            for (var value = cell.Name == Table + "table-cell" ? CellOf(cell) : SheetCell.Empty; column < end && value.Text != ""; column++)
            {
                var isScaled = value.Kind == Stored.Number && scales((string?)cell.Attribute(Table + "style-name"), column);
                row.Set(column, isScaled ? value with { Kind = Stored.ShownScaled } : value);
            }

            column = Math.Min(end, SheetRow.MostColumns);
        }

        return row;
    }

    private static SheetCell CellOf(XElement cell)
    {
        var (shown, formula) = (string.Join('\n', cell.Elements(Text + "p").Select(Shown)), (string?)cell.Attribute(Table + "formula"));

        // A formula that failed may have the value 0 beside its message.
        var type = formula is not null && shown is ['#', not '#', ..] or ['E', 'r', 'r', ':', ..] ? "error" : Value("value-type");
        return type switch
        {
            "float" or "currency" or "percentage" when Value("value") is { } number => SheetCell.Of(number, type == "percentage"),
            "boolean" => SheetCell.Of(Value("boolean-value") is "true" or "1"),
            "date" or "time" => new(Value($"{type}-value") ?? shown),
            not "string" when formula is not null && !cell.HasElements => new(formula[Math.Max(0, formula.IndexOf('='))..]),
            _ => new(shown == "" ? Value("string-value") ?? "" : shown),
        };

        string? Value(string name) => (string?)cell.Attribute(Office + name);
    }

    private static string Shown(XElement paragraph)
    {
        var text = new StringBuilder();
        foreach (var node in paragraph.DescendantNodes())
        {
            if (node is XElement space && space.Name == Text + "s")
                text.Append(' ', Count(space, Text + "c", LongestRunOfSpaces));
            else
                text.Append(
                    node switch
                    {
                        XText run => run.Value,
                        XElement { Name.LocalName: "tab" } => "\t",
                        XElement { Name.LocalName: "line-break" } => "\n",
                        _ => "",
                    }
                );
        }

        return text.ToString();
    }

    private static int Count(XElement element, XName name, int most) =>
        (string?)element.Attribute(name) is { } count ? (int)Math.Clamp(long.Parse(count, CultureInfo.InvariantCulture), 1, most) : 1;

    public static bool Is(XmlReader xml, XName name) => xml.LocalName == name.LocalName && xml.NamespaceURI == name.NamespaceName;

    /// <summary>The reader, at the start of each element in turn.</summary>
    private static IEnumerable<XmlReader> Elements(Func<Stream> open, string part)
    {
        using var archive = new ZipArchive(open(), ZipArchiveMode.Read);
        using var stream = archive.GetEntry(part)?.Open();
        if (stream is null)
            yield break;
        using var xml = XmlReader.Create(stream);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }
}
