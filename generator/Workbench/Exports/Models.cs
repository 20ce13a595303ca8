using System.Runtime.InteropServices.JavaScript;

namespace ImperfectEpq.Workbench;

/// <summary>The calls of a <see cref="Study"/>. A model is compiled once, and kept until a file or a choice changes.</summary>
internal static partial class Models
{
    private static (string Path, string? Model) _chosen;
    private static TableChoice? _table;
    private static Study? _compiled;

    private static Study Loaded =>
        Study.Load(_chosen.Path, _chosen.Model) with
        {
            Tables = _table is { Set: { } set } ? new Dictionary<string, DataFile> { [set] = _table.File } : [],
        };

    private static Study Compiled => _compiled ??= Study.Of(Loaded.Model());

    public static void Forget() => _compiled = null;

    /// <summary>Chooses the model of the calls that follow, and perhaps a table.</summary>
    [JSExport]
    public static void Choose(string path, string? model, JSObject? table)
    {
        var use = table is null ? null : TableChoice.Of(table);
        if (_chosen != (path, model) || _table != use)
            (_chosen, _table, _compiled) = ((path, model), use, null);
    }

    [JSExport]
    public static string Describe() => Page.Text(OutputFormat.Json, to => Compiled.Describe(to));

    [JSExport]
    public static string Solve(string[] values, bool certify) =>
        Page.Text(OutputFormat.Json, to => (Compiled with { Set = values, Certify = certify }).Solve(to));

    /// <summary>Writes the optimum, or that of each row of the table, to a file.</summary>
    [JSExport]
    public static void WriteResults(string[] values, string format, string path)
    {
        var rows = _table is { Set: null } ? _table.File : null;
        Page.File(path, Enum.Parse<OutputFormat>(format), to => (Compiled with { Set = values, Data = rows }).Solve(to));
    }

    [JSExport]
    public static string Report(string[] values, string sections) =>
        Page.Text(OutputFormat.Text, to => (Compiled with { Set = values, Sections = Enum.Parse<ReportSections>(sections) }).Report(to));

    [JSExport]
    public static string Derive(string format) => Page.Text(Enum.Parse<OutputFormat>(format), to => Compiled.Derive(to));

    [JSExport]
    public static string Generate(string @namespace) => Page.Text(OutputFormat.Text, to => Loaded.GenerateCSharp(@namespace, to));

    /// <summary>Writes a draft of a manuscript's checks, with its tables beside it.</summary>
    [JSExport]
    public static void Import(string manuscript, string draft) =>
        Page.File(draft, OutputFormat.Text, to => Manuscript.Import(manuscript, Loaded, to));
}
