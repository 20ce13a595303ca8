using System.Text.Json;

namespace ImperfectEpq.Reporting;

/// <summary>A result that can be written in every format.</summary>
internal interface IView
{
    /// <summary>Writes one JSON value.</summary>
    void Write(Utf8JsonWriter json);

    /// <summary>Writes for people.</summary>
    void Render(Renderer page);

    /// <summary>Writes the one table that a spreadsheet gets.</summary>
    void RenderRows(Renderer page) => Render(page);
}
