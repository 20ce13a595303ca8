using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>The check section that a manuscript gives, and the tables that go beside it.</summary>
/// <param name="symbols">How formulas are read.</param>
/// <param name="tableStem">How the names of the tables' files start; null when no file is written.</param>
internal sealed class CheckDraft(Symbols symbols, string? tableStem)
{
    private readonly List<string> _lines = [];
    private readonly Dictionary<string, int> _labels = [];
    private (int Drafted, int Left) _counts;

    public Dictionary<string, TableDraft> Tables { get; } = [];

    public string Summary =>
        $"Drafted {_counts.Drafted} of {_counts.Drafted + _counts.Left} statements."
        + (_counts.Left > 0 ? " The others are comments, each with its reason." : "")
        + (symbols.Unknown.Any() ? " The symbols that need a 'notation' are listed at the top." : "");

    public static string Quoted(string text) => $"\"{UserText.Escape(text).Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    public void Add(ManuscriptItem item)
    {
        var place = $"{Path.GetFileName(item.Location.File.Path)}, line {item.Location.Line}";
        switch (item)
        {
            case DisplayedFormula formula:
                var label = formula.Numbers.Count > 0 ? string.Join(", ", formula.Numbers.Select(number => $"({number})")) : place;
                new FormulaDraft(symbols, label).Of(formula.Latex).ForEach(statement => Add(statement, label, place));
                break;
            case PrintedTable table:
                AddTable(table, table.Number is null ? $"Table at {place}" : $"Table {table.Number}", place);
                break;
            case SkippedPart skipped:
                _lines.Add(Comment($"{place}: {skipped.Reason}"));
                _counts.Left++;
                break;
        }
    }

    public void Write(TextWriter writer, IEnumerable<string> head)
    {
        List<string> unknown = [.. symbols.Unknown.Select(own => Comment($"notation \"{own.Symbol}\" = ?   # first in {own.Label}"))];
        List<string> lines =
        [
            .. head,
            "",
            .. unknown.Count == 0
                ? []
                : unknown.Prepend("# Give each of these symbols its meaning, or define it here if the paper does.").Append(""),
            .. _lines,
        ];
        lines.ForEach(writer.WriteLine);
    }

    public static void Write(TextWriter writer, TableDraft table) =>
        new CsvRenderer(writer).Table(
            [.. table.Headers.Select(header => (Cell)header)],
            table.Rows.Select(row => row.Select(cell => (Cell)cell).ToArray())
        );

    private static string Comment(string text) => "# " + UserText.Escape(text);

    private void AddTable(PrintedTable printed, string label, string place)
    {
        if (TableDraft.Of(printed.Body, symbols, label) is not { } table)
        {
            _lines.Add(Comment($"{place}: {label} is not a table of numbers."));
            return;
        }

        var number = string.Concat((printed.Number ?? "").Where(char.IsAsciiLetterOrDigit));
        var file = Enumerable
            .Range(1, Tables.Count + 1)
            .Select(i => $"{tableStem}table{number}{(i == 1 ? "" : $"-{i}")}.csv")
            .First(name => !Tables.ContainsKey(name));
        Tables[file] = table;
        Add(
            new(
                "table",
                $" from {Quoted(file)}",
                tableStem is null ? "Its numbers are saved only when the draft is, with -o." : table.Fault
            ),
            label,
            place
        );
    }

    private void Add(DraftStatement statement, string label, string place)
    {
        var count = _labels[label] = _labels.GetValueOrDefault(label) + 1;
        var text = $"{statement.Keyword} {Quoted(count == 1 ? label : $"{label}, part {count}")}{statement.Rest}";
        var fault = statement.Fault ?? (statement.Keyword == "table" ? null : FaultOf(text));
        _lines.AddRange(fault is null ? [text] : [Comment($"{place}: {fault}"), Comment(text)]);
        _counts = fault is null ? (_counts.Drafted + 1, _counts.Left) : (_counts.Drafted, _counts.Left + 1);
    }

    /// <summary>Reads a statement back as a check will, so that the draft has no error and says nothing that the paper does not.</summary>
    private string? FaultOf(string statement)
    {
        var (source, errors) = (new SourceFile("", $"check Draft\n{statement}"), new DiagnosticBag());
        var file = LatexFile.Of(source) is { } latex ? latex.Parse(_ => symbols.Glossary, errors) : Parser.ParseFile(source, errors);
        return errors.InOrder() is [var first, ..] ? $"{first.Message} {first.Fix}"
            : file.Checks is [{ Items.Count: 1, Declarations.Count: 0 }] && statement == UserText.Escape(statement) ? null
            : "It is not one statement.";
    }
}
