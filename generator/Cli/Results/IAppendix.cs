using System.Text.Json;

namespace ImperfectEpq.Cli;

/// <summary>Something that an option adds to a solution, such as its explanation.</summary>
internal interface IAppendix
{
    /// <summary>Adds members to the solution's object.</summary>
    void Write(Utf8JsonWriter json);

    /// <summary>Adds to the page, below the solution. It is not called for CSV.</summary>
    void Render(Renderer page);
}
