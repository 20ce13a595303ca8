using System.Text.Json;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Reporting;

/// <summary>Something that an option adds to a solution, such as its explanation.</summary>
internal interface IAppendix
{
    /// <summary>Adds members to the solution's object.</summary>
    void Write(Utf8JsonWriter json);

    /// <summary>Adds to the page, below the solution. It is not called where a solution is a row of a table.</summary>
    void Render(Renderer page);
}

/// <summary>A solution with what the options add to it.</summary>
internal sealed record Answer(Solution Solution, params IReadOnlyList<IAppendix> Appendices);
