using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Tests;

/// <summary>The tool compiled to native code: the file that EPQ_NATIVE_TOOL names, or else a new build, which takes minutes.</summary>
internal static class NativeTool
{
    /// <summary>Gives the path of the program. A build goes into the folder, and leaves the checkout's own output alone.</summary>
    public static string Get(string folder)
    {
        if (Environment.GetEnvironmentVariable("EPQ_NATIVE_TOOL") is { Length: > 0 } built)
            return Path.GetFullPath(built);
        var (output, scratch) = (Path.Combine(folder, "native"), Path.Combine(folder, "native-build"));
        string[] publish = ["publish", Repository.PathOf("generator/Cli"), "-c", "Release", "-r", RuntimeInformation.RuntimeIdentifier];
        string[] options = ["-p:Native=true", "-p:RunAnalyzers=false", "-o", output, "--artifacts-path", scratch];
        using var build = Process.Start(new ProcessStartInfo("dotnet", [.. publish, .. options]) { RedirectStandardOutput = true })!;
        var log = build.StandardOutput.ReadToEnd();
        build.WaitForExit();
        return build.ExitCode == 0 && Directory.GetFileSystemEntries(output) is [var only]
            ? only
            : throw new InvalidOperationException($"The native build did not give one file:\n{log}");
    }
}
