using System.Text.Json;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Reporting;

/// <summary>Shows the verdicts of some check sections.</summary>
internal sealed class CheckView(IReadOnlyList<SectionResult> sections, bool inFull) : IView
{
    /// <summary>Errata that mark nothing, and parts of tables that were not compared.</summary>
    public IEnumerable<string> Remarks =>
        sections
            .SelectMany(section => section.FaultyErrata.Concat(section.Unmatched))
            .Select(remark => $"{remark.Location}: {remark.Label}: {remark.Text}.");

    public void Write(Utf8JsonWriter json) => CheckRecords.Write(json, sections);

    public void Render(Renderer page) => new CheckSummary(page, inFull).Render(sections);

    public void RenderRows(Renderer page) => CheckRecords.Render(page, sections);
}
