using System.Text.Json;

namespace ImperfectEpq.Cli;

/// <summary>Where a command's result goes, and in what format. A file appears whole or not at all.</summary>
/// <param name="Invocation">The run.</param>
/// <param name="Path">The file; null or "-" for standard output.</param>
/// <param name="Format">The format.</param>
internal sealed record Destination(Invocation Invocation, string? Path, Format Format = Format.Text)
{
    public bool IsFile => Path is not (null or "-");

    public void Write(Action<TextWriter> write)
    {
        if (IsFile)
            AtomicFile.Write(Path!, write, Invocation);
        else
            write(Invocation.Terminal.Out);
    }

    public void WriteJson(Action<Utf8JsonWriter> write) => Write(writer => Json.Write(writer, write));

    /// <summary>Writes in any format but JSON.</summary>
    public void Render(Action<Renderer> render) =>
        Write(writer =>
            render(
                Format switch
                {
                    Format.Csv => new CsvRenderer(writer),
                    Format.Markdown => new MarkdownRenderer(writer),
                    Format.Latex => new LatexRenderer(writer),
                    _ => new TextRenderer(writer, !IsFile && Invocation.Terminal.OutHasColour),
                }
            )
        );
}
