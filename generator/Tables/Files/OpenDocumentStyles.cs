using System.Xml;
using System.Xml.Linq;

namespace ImperfectEpq.Tables;

/// <summary>Which cell styles of an ods file show a number scaled, as in thousands.</summary>
internal sealed class OpenDocumentStyles
{
    private static readonly XNamespace Style = OpenDocument.Prefix + "style:1.0",
        Number = OpenDocument.Prefix + "datastyle:1.0";

    private readonly Dictionary<string, (string? Format, string? Parent)> _cellStyles = [];
    private readonly HashSet<string?> _scalingFormats = [];
    private readonly List<(string? Format, string? Section)> _sections = [];
    private string? _format;

    /// <summary>Takes note of the element that a reader is at.</summary>
    public void Read(XmlReader xml)
    {
        if (xml.NamespaceURI == Number.NamespaceName && xml.LocalName.EndsWith("-style", StringComparison.Ordinal))
            _format = Of("name");
        else if (
            xml.NamespaceURI == Number.NamespaceName
            && xml["display-factor", Number.NamespaceName] is { } factor
            && XmlConvert.ToDouble(factor) != 1
        )
            _scalingFormats.Add(_format);
        else if (OpenDocument.Is(xml, Style + "map") && _format is not null)
            _sections.Add((_format, Of("apply-style-name")));
        else if (OpenDocument.Is(xml, Style + "style") && Of("family") == "table-cell" && Of("name") is { } name)
            (_format, _cellStyles[name]) = (null, (Of("data-style-name"), Of("parent-style-name")));

        string? Of(string attribute) => xml[attribute, Style.NamespaceName];
    }

    /// <summary>A style with no format has its parent's. A format may leave some numbers, such as the positive ones, to another.</summary>
    public bool Scales(string? style)
    {
        for (
            var depth = 0;
            _scalingFormats.Count > 0 && depth < _cellStyles.Count && _cellStyles.TryGetValue(style ?? "Default", out var own);
            depth++
        )
        {
            if (own.Format is { } format)
                return _scalingFormats.Contains(format)
                    || _sections.Exists(part => part.Format == format && _scalingFormats.Contains(part.Section));
            style = own.Parent;
        }

        return false;
    }
}
