using ImperfectEpq.Language;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Checking;

/// <summary>Reads the numbers of an example or a table, and keeps a remark on whatever it has to leave out.</summary>
internal sealed class PrintedRows(IScenario scenario, DiagnosticBag diagnostics)
{
    private readonly List<Remark> _unmatched = [];

    public IReadOnlyList<Remark> Unmatched => _unmatched;

    public IReadOnlyList<PrintedRow> Read(ExampleSyntax example)
    {
        foreach (var same in example.Printed.Select(printed => printed.Name).GroupBy(name => name.Name))
        {
            diagnostics.AddRange(same.Skip(1).Select(name => AuditErrors.SetTwice.At(name.Location, name.Name)));
            if (scenario.Obstacle(same.Key) is not { } obstacle)
                continue;
            var fix = scenario.Names.Contains(same.Key)
                ? "Define a name for one value of it, such as its mean, and use that."
                : Spelling.Suggest(same.Key, scenario.Names, "Define it in the check section.");
            diagnostics.Add(AuditErrors.NotComparable.At(same.First().Location, same.Key, obstacle, fix));
        }

        var cells = example.Printed.Select(PrintedCell.Of).ToLookup(cell => scenario.IsInput(cell.Name));
        return [new(null, [.. cells[true]], [.. cells[false]])];
    }

    public IReadOnlyList<PrintedRow> Read(TableSyntax syntax)
    {
        if (Open(syntax) is not { } table)
            return [];
        _unmatched.AddRange(table.Notes.Select(note => new Remark(syntax.PathLocation, syntax.Label, note.TrimEnd('.'))));
        foreach (
            var column in table.Columns.Where(column =>
                !column.IsWanted && scenario.Declarations.Find(column.Name ?? "")?.Statement is not SetSyntax
            )
        )
        {
            var header = UserText.Excerpt(column.Header);
            var obstacle = column.Name is null ? "it is not a name of the model" : scenario.Obstacle(column.Name);
            _unmatched.Add(new(column.Location, syntax.Label, $"the column '{header}' is not compared: {obstacle}"));
        }

        return [.. table.Rows().Select(row => Read(syntax.Label, table, row)).OfType<PrintedRow>()];
    }

    private TableFile? Open(TableSyntax syntax)
    {
        var path = RelativePath.Resolve(syntax.Location.File.Path, syntax.Path);
        var wanted = scenario.Names.Where(name => scenario.Obstacle(name) is null).ToList();
        var names = new TableNames(scenario.Declarations, wanted) { Compared = wanted.FindAll(name => !scenario.IsInput(name)) };
        if (ShippedFiles.Contains(path))
            return TableFile.Open(path, () => ShippedFiles.Open(path), names, diagnostics);
        if (File.Exists(path))
            return TableFile.Open(path, names, diagnostics);
        diagnostics.Add(TableErrors.Unreadable.At(syntax.PathLocation, $"there is no file '{UserText.Escape(path)}'"));
        return null;
    }

    private PrintedRow? Read(string label, TableFile table, TableRow row)
    {
        var (inputs, compared) = (new List<PrintedCell>(), new List<PrintedCell>());
        if (row.Error is { } misfit)
            return LeaveOut(misfit.Location, $"row {row.Line} is not compared: its cells do not line up with the header");

        // Inputs come first, so that a row that cannot be solved gets one remark.
        foreach (var column in table.Columns.Where(column => column.IsWanted).OrderByDescending(column => scenario.IsInput(column.Name!)))
        {
            var (name, text, isInput) = (scenario.NameInRow(column.Name!, TextOf), row.Text(column).Trim(), scenario.IsInput(column.Name!));
            var (place, shown) = (row.Locate(column), UserText.Excerpt(text));
            if (!row.TryReadExact(column, out var number, out var error) && error.Kind != TableErrors.NotANumber)
                diagnostics.Add(error);
            else if (number is not null)
                (isInput ? inputs : compared).Add(new(place, name, text, number));
            else if (error is null && isInput)
                _unmatched.Add(new(place, label, $"row {row.Line} has no {name}, so it is solved as if there were no such column"));
            else if (isInput)
                return LeaveOut(place, $"row {row.Line} is not compared: its {name}, '{shown}', is not a number");
            else
                LeaveOut(place, $"{name} in row {row.Line} is not compared: '{shown}' is not a number");
        }

        return new(inputs.Count == 0 ? $"row {row.Line}" : string.Join(", ", inputs), inputs, compared);

        string? TextOf(string name) => table.Columns.FirstOrDefault(own => own.Name == name) is { } found ? row.Text(found).Trim() : null;

        PrintedRow? LeaveOut(Location location, string why)
        {
            _unmatched.Add(new(location, label, why));
            return null;
        }
    }
}
