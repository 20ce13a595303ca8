using System.Diagnostics;

namespace ImperfectEpq.Tests;

/// <summary>The time from sending an edit to <c>epq lsp</c> until its errors have been received.</summary>
internal static class Typing
{
    private const int Edits = 40;

    // A quick typist, so that each edit finds the work on the last one in some state.
    private static readonly TimeSpan BetweenKeys = TimeSpan.FromMilliseconds(150);

    public static void Run() => WholeProcess.WithTool((epq, _) => Time(epq).GetAwaiter().GetResult());

    private static async Task Time(string epq)
    {
        var files = new DirectoryInfo(Repository.PathOf("models")).GetFiles("*.epq", SearchOption.AllDirectories);
        Measure.Header("milliseconds from an edit to its errors", "opening the file", "median edit", "slowest edit");
        foreach (var kind in files.ToLookup(file => char.IsLower(file.Name[0])).OrderBy(kind => kind.Key))
            await Time(epq, kind.MaxBy(file => file.Length)!);
    }

    private static async Task Time(string epq, FileInfo file)
    {
        var (uri, text) = (new Uri(file.FullName).AbsoluteUri, await File.ReadAllTextAsync(file.FullName));
        using var server = Process.Start(new ProcessStartInfo(epq, "lsp") { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        using var editor = new EditorClient(server.StandardInput.BaseStream, server.StandardOutput.BaseStream);
        await editor.Initialize(capabilities: """{ "textDocument": { "inlayHint": {} } }""");

        // Every other edit removes the error. An empty list is sent only once the models have been derived.
        List<double> times = [];
        for (var version = 1; version <= Edits + 1; version++)
        {
            var (start, errors) = (Stopwatch.GetTimestamp(), 1 - version % 2);
            await (
                version == 1
                    ? editor.Open(uri, text)
                    : editor.Change(uri, version, new { text = $"{text}\ntyped = {version}{(errors > 0 ? "*slip" : "")}" })
            );
            await editor.Diagnostics(uri, version, errors);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await Task.Delay(BetweenKeys);
        }

        var edits = times.Skip(1).Order().ToList();
        Measure.Row($"`{file.Directory!.Name}/{file.Name}`", $"{times[0]:F0}", $"{edits[Edits / 2]:F0}", $"{edits[^1]:F0}");
        await editor.Ask("shutdown");
        await editor.Tell("exit");
        await server.WaitForExitAsync();
    }
}
