using ImperfectEpq.Language;
using ImperfectEpq.Runtime;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Checking;

/// <summary>Reads the members of a model's sets from tables, with the columns that fill their parameters.</summary>
/// <param name="model">The model.</param>
/// <param name="shape">Its structure.</param>
/// <param name="diagnostics">Where errors go.</param>
internal sealed class SetTables(Declarations model, IndexedShape shape, DiagnosticBag diagnostics)
{
    private const int MostErrors = 10;

    /// <summary>Whether the model has a folder, beside which its own tables are found.</summary>
    public bool IsOnDisk { get; init; } = true;

    /// <summary>Receives how each table was read.</summary>
    public Action<string>? Tell { get; init; }

    /// <summary>The files that have been read.</summary>
    public List<string> Paths { get; } = [];

    /// <param name="replacements">The file that replaces the members of each of some sets.</param>
    /// <param name="known">What has been read already.</param>
    public IndexedData Read(
        IReadOnlyDictionary<string, (string Path, TableOptions Options)>? replacements = null,
        IndexedData? known = null
    )
    {
        var data = known ?? IndexedData.None;
        foreach (var set in shape.Declared(FamilyKind.Set))
        {
            var syntax = (SetSyntax)model.Find(set.Name)!.Statement;
            var own = syntax.File is var (file, _) ? RelativePath.Resolve(syntax.Location.File.Path, file) : null;
            var (place, isReplaced) = (syntax.File?.Location ?? syntax.Location, replacements?.ContainsKey(set.Name) == true);
            var (path, options) = isReplaced ? replacements![set.Name] : (known is null ? own : null, new());
            if (path is null || Read(set, path, options, place, isReplaced) is not { } table)
                continue;

            // A list of defaults is for the model's own members.
            var hasLists = shape
                .Declared(FamilyKind.Parameter)
                .Any(parameter => parameter.Kernel >= 0 && parameter.Slots.Any(slot => slot.Set == set));
            var replaced =
                path == own || !hasLists ? null
                : own is null ? set.Members
                : new SetTables(model, shape, diagnostics) { IsOnDisk = IsOnDisk }
                    .Read(set, own, new(), place, false)
                    ?.Names;
            data = data.With(set, table with { Replaced = replaced });
        }

        return data;
    }

    private MemberTable? Read(Family set, string path, TableOptions options, Location place, bool isGiven)
    {
        var parameters = shape
            .Declared(FamilyKind.Parameter)
            .Where(own => own.Slots is [var only] && only.Set == set)
            .ToDictionary(own => own.Name);
        if (Open(path, new(model, parameters.Keys), options, place, isGiven) is not { } table)
            return null;
        var columns = table.Columns.Where(column => column.IsWanted).ToList();
        if (NamingColumn(table, set) is not { } naming)
        {
            diagnostics.Add(
                SetErrors.Members.At(place, $"No column of '{UserText.Escape(path)}' names the members", $"Add a column headed {set}.")
            );
            return null;
        }

        var (names, lines, values) = (
            new string[table.RowCount],
            new int[table.RowCount],
            columns.ConvertAll(_ => new double[table.RowCount])
        );
        var errors = 0;
        foreach (var (i, row) in table.Rows().TakeWhile(_ => errors < MostErrors).Index())
        {
            Interruption.Check();
            (names[i], lines[i]) = (row.Text(naming).Trim(), row.Line);
            for (var k = 0; k < columns.Count; k++)
            {
                if (!row.TryReadDouble(columns[k], out var value, out var error) && ++errors > 0)
                    diagnostics.Add(error with { Message = $"{error.Message} The member is '{UserText.Excerpt(names[i])}'." });
                values[k][i] = value ?? double.NaN;
            }
        }

        var unused = table
            .Columns.Where(column => !column.IsWanted && column != naming)
            .Select(column => $"'{UserText.Excerpt(column.Header)}'")
            .ToList();
        var kept = parameters.Keys.Except(columns.Select(column => column.Name!)).ToList();
        var renamed = columns
            .Where(column => column.Header != column.Name)
            .Select(column => $"{column.Name} is read from '{UserText.Excerpt(column.Header)}'.");
        foreach (
            var note in table
                .Notes.Concat(renamed)
                .Concat(
                    unused.Count == 0
                        ? []
                        :
                        [
                            $"These columns set no parameter of {set}: {string.Join(", ", unused)}. Defaults kept: "
                                + $"{string.Join(", ", kept.DefaultIfEmpty("none"))}.",
                        ]
                )
        )
            Tell?.Invoke($"{path}: {note}");
        return errors > 0
            ? null
            : new(names, columns.Zip(values).ToDictionary(own => parameters[own.First.Name!], own => own.Second))
            {
                Origin = i => $"row {lines[i]} of {path}",
            };
    }

    private TableFile? Open(string path, TableNames names, TableOptions options, Location place, bool isGiven)
    {
        if (ShippedFiles.Contains(path))
            return TableFile.Open(path, () => ShippedFiles.Open(path), names, diagnostics, options);
        Paths.Add(path);
        if (isGiven || (IsOnDisk && Path.Exists(path)))
            return TableFile.Open(path, names, diagnostics, options);
        diagnostics.Add(TableErrors.Unreadable.At(place, $"there is no file '{UserText.Escape(path)}'"));
        return null;
    }

    // The column of the set's own name, or else the first that holds text, or else the first that is no parameter.
    private static TableColumn? NamingColumn(TableFile table, Family set)
    {
        var others = table.Columns.Where(column => !column.IsWanted && column.Index >= 0).ToList();
        var sample = table.Rows().Take(100).ToList();
        return others.Find(column => column.Name == set.Name)
            ?? others.Find(column => sample.Exists(row => row.Text(column).Trim().Length > 0 && double.IsNaN(row.Amount(column))))
            ?? others.FirstOrDefault();
    }
}
