using System.Diagnostics;

namespace ImperfectEpq.Tests;

/// <summary>The time from sending an edit to <c>epq lsp</c> until its errors have been received.</summary>
internal static class Typing
{
    private const int Edits = 40;

    // A quick typist, so that each edit finds the work on the last one in some state.
    private static readonly TimeSpan BetweenKeys = TimeSpan.FromMilliseconds(150);

    public static void Run() =>
        WholeProcess.WithTool(
            (portable, folder) =>
            {
                var native = NativeTool.Get(folder);
                var files = new DirectoryInfo(Repository.PathOf("models")).GetFiles("*.epq", SearchOption.AllDirectories);
                Measure.Header(
                    "milliseconds from an edit to its errors",
                    "tool",
                    "opening",
                    "an error: median, slowest",
                    "none: median, slowest"
                );

                // The largest model, and the largest file of checks, whose name is in lower case.
                foreach (
                    var file in files
                        .GroupBy(own => char.IsLower(own.Name[0]))
                        .OrderBy(kind => kind.Key)
                        .Select(kind => kind.MaxBy(own => own.Length)!)
                )
                {
                    Time(native, "native", file).GetAwaiter().GetResult();
                    Time(portable, "portable", file).GetAwaiter().GetResult();
                }
            }
        );

    private static async Task Time(string epq, string build, FileInfo file)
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

        Measure.Row($"`{file.Directory!.Name}/{file.Name}`", build, $"{times[0]:F0}", Summary(parity: 0), Summary(parity: 1));
        await editor.Ask("shutdown");
        await editor.Tell("exit");
        await server.WaitForExitAsync();

        string Summary(int parity)
        {
            var own = times.Skip(1).Where((_, i) => i % 2 == parity).Order().ToList();
            return $"{own[own.Count / 2]:F0}, {own[^1]:F0}";
        }
    }
}
