using System.Text;
using System.Text.Json;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Tables;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>Where a result is written and in what format, and who hears of what happens on the way.</summary>
public sealed class Destination
{
    private const int BufferLength = 32 * 1024;

    private readonly TextWriter? _writer;

    /// <summary>A writer, which is flushed and left open. Its own errors are not caught.</summary>
    public Destination(TextWriter writer, OutputFormat format)
        : this(format) => _writer = writer ?? throw new ArgumentNullException(nameof(writer));

    /// <summary>A file, in UTF-8. It is replaced only once the result is complete, and never if it is one of the inputs.</summary>
    public Destination(string path, OutputFormat format)
        : this(format) => Path = path ?? throw new ArgumentNullException(nameof(path));

    private Destination(OutputFormat format) =>
        Format = Enum.IsDefined(format) ? format : throw new ArgumentOutOfRangeException(nameof(format));

    /// <summary>Whether text to a writer is coloured with ANSI codes.</summary>
    public bool HasColour { get; init; }

    /// <summary>Receives what is worth knowing but no part of the result, such as how a table was read.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Receives the first few errors of a table's rows, which do not stop the other rows.</summary>
    public Action<ModelDiagnostic>? OnRowError { get; init; }

    /// <summary>Receives how many rows are solved, and of how many. Up to 1,000 rows are all solved before any is written.</summary>
    public Action<int, int>? OnProgress { get; init; }

    internal string? Path { get; }
    internal OutputFormat Format { get; }
    internal bool IsForSpreadsheet => Format is OutputFormat.Csv or OutputFormat.Xlsx;

    /// <summary>Refuses a table that is too long for a sheet, if that is where it goes.</summary>
    internal void RequireRoom(long rows)
    {
        if (Format == OutputFormat.Xlsx && rows > WorkbookWriter.MostRows)
            throw new ModelException(
                $"A sheet holds {WorkbookWriter.MostRows} rows below its header, and there are {rows}. Write CSV instead."
            );
    }

    internal void Note(string message) => OnNote?.Invoke(message);

    // In these calls, the inputs are the files that the result must not replace.
    internal void Show(IView view, IEnumerable<string> inputs)
    {
        if (Format == OutputFormat.Json)
            WriteJson(view.Write, inputs);
        else
            Render(IsForSpreadsheet ? view.RenderRows : view.Render, inputs);
    }

    internal void WriteJson(Action<Utf8JsonWriter> write, IEnumerable<string> inputs) => Write(writer => Json.Write(writer, write), inputs);

    /// <summary>Writes one table in any format but JSON. A workbook has the settings too.</summary>
    internal void RenderTable(Action<Renderer> render, Action<Renderer> settings, IEnumerable<string> inputs)
    {
        if (Format != OutputFormat.Xlsx)
        {
            Render(render, inputs);
            return;
        }

        AtomicFile.Write(
            Path ?? throw new ModelException("A workbook is not text. Write it to a file, as with -o plan.xlsx."),
            stream =>
            {
                using var book = new WorkbookWriter(stream);
                render(new WorkbookRenderer(book, "Results"));
                settings(new WorkbookRenderer(book, "Settings"));
                book.Finish();
            },
            inputs
        );
    }

    /// <summary>Writes in any format of text but JSON.</summary>
    private void Render(Action<Renderer> render, IEnumerable<string> inputs) =>
        Write(
            writer =>
                render(
                    Format switch
                    {
                        OutputFormat.Csv => new CsvRenderer(writer),
                        OutputFormat.Markdown => new MarkdownRenderer(writer),
                        OutputFormat.Latex => new LatexRenderer(writer),
                        _ => new TextRenderer(writer, HasColour && Path is null),
                    }
                ),
            inputs
        );

    internal void Write(Action<TextWriter> write, IEnumerable<string> inputs)
    {
        Interruption.Token.ThrowIfCancellationRequested();
        if (Format == OutputFormat.Xlsx)
            throw new ModelException("Only solutions and sensitivities can be written as a workbook.");
        if (_writer is not null)
            Fill(_writer);
        else
            AtomicFile.Write(
                Path!,
                stream => Fill(new StreamWriter(stream, new UTF8Encoding(false), BufferLength) { NewLine = "\n" }),
                inputs
            );

        void Fill(TextWriter writer)
        {
            write(writer);
            writer.Flush();
        }
    }
}
