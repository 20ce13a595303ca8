using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary><c>--format</c> and <c>-o</c>.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "Writes to a file instead of standard output.",
        HelpName = "FILE",
    };
    private readonly Option<string> _format = new("--format")
    {
        Description = "The default is what the extension of -o stands for, or text.",
    };
    private readonly OutputFormat[] _formats;

    public OutputOptions(Command command, params OutputFormat[] formats)
    {
        _formats = formats;
        _format.HelpName = string.Join('|', formats.Select(NameOf));
        command.Add(_format);
        command.Add(_path);
    }

    public static OutputFormat[] TextFormats =>
        [OutputFormat.Text, OutputFormat.Json, OutputFormat.Csv, OutputFormat.Markdown, OutputFormat.Latex];

    public static OutputFormat[] AllFormats => [.. TextFormats, OutputFormat.Xlsx];

    public Destination Read(Invocation invocation)
    {
        var path = invocation.Get(_path);
        var name = invocation.Get(_format)?.ToLowerInvariant() ?? ImpliedBy(path);
        return Array.FindIndex(_formats, format => NameOf(format) == name) is >= 0 and var index
            ? invocation.To(path, _formats[index])
            : throw new BadInputException($"This command cannot write the format '{name}'. Give --format {_format.HelpName}.");
    }

    private static string NameOf(OutputFormat format) => format.ToString().ToLowerInvariant();

    // Text under the name of a workbook or a page would be a file that nothing opens, so those are formats too.
    private static string ImpliedBy(string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".md" => "markdown",
            ".tex" => "latex",
            (".json" or ".csv" or ".markdown" or ".xlsx" or ".xls" or ".html" or ".pdf") and var extension => extension[1..],
            _ => "text",
        };
}
