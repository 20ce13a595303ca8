using System.Diagnostics;

namespace ImperfectEpq.Tests;

/// <summary>What only a real process shows: signals and pipes.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "epq.dll");

    private readonly Scratch _files = Lots.Folder();
    private readonly CancellationTokenSource _hang = new(TimeSpan.FromMinutes(3));

    public void Dispose()
    {
        _files.Dispose();
        _hang.Dispose();
    }

    // A process started in the background inherits an ignored SIGINT, so the test sends SIGTERM, which takes the same path.
    [UnixFact]
    public async Task ASignalLeavesTheOldFileAndNoOther()
    {
        var path = _files.Write("out.csv", "old");
        using var tool = Shell("exec dotnet \"$0\" sweep lots.epq --vary K=1:1000:1 --vary h=1:1000:1 -o out.csv");
        while (!new DirectoryInfo(_files.Folder).GetFiles(".epq-*").Any(draft => draft.Length > 0) && !tool.HasExited)
            await Task.Delay(10, _hang.Token);
        using var signal = Shell($"kill -TERM {tool.Id}");
        await tool.WaitForExitAsync(_hang.Token);

        Assert.Equal(128 + 15, tool.ExitCode);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(2, Directory.GetFiles(_files.Folder).Length);
    }

    [UnixFact]
    public async Task AClosedPipeEndsTheRunWithAMessage()
    {
        using var tool = Shell("exec dotnet \"$0\" sweep lots.epq --vary K=1:1000:1 --vary h=1:1000:1 --format csv");
        Assert.StartsWith("K,h,status", await tool.StandardOutput.ReadLineAsync(_hang.Token));
        tool.StandardOutput.Close();
        await tool.WaitForExitAsync(_hang.Token);

        Assert.Equal(2, tool.ExitCode);
        Assert.Equal("epq: error: Standard output cannot be written: Broken pipe.\n", await tool.StandardError.ReadToEndAsync(_hang.Token));
    }

    [UnixFact]
    public async Task ATableComesFromAPipeAndOutputSharesAFile()
    {
        using var tool = Shell(
            "(echo before; printf 'K\\n200\\n' | dotnet \"$0\" solve lots.epq --data /dev/stdin --columns Q:0; echo after) > out.txt"
        );
        await tool.WaitForExitAsync(_hang.Token);
        Assert.Equal("before\n  Q\n200\nafter\n", File.ReadAllText(_files.PathOf("out.txt")));
    }

    [UnixFact]
    public async Task VerdictsAreWrittenThoughOneClaimHasNoValue()
    {
        _files.Write("void.epq", "check Teng2013\nclaim \"one\": 1 < 2\nclaim \"none\": ln(-1) = 0\n");
        using var tool = Shell("exec dotnet \"$0\" check void.epq");
        Assert.Contains("1 proved, 1 undecided", await tool.StandardOutput.ReadToEndAsync(_hang.Token));
        await tool.WaitForExitAsync(_hang.Token);
        Assert.Equal(2, tool.ExitCode);
    }

    private Process Shell(string script) =>
        Process.Start(
            new ProcessStartInfo("sh", ["-c", script, Tool])
            {
                WorkingDirectory = _files.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
}
