using System.CommandLine.Parsing;

namespace ImperfectEpq.Tests;

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("epq").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and gives its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Runs the tool, with ~ standing for this folder.</summary>
    public Epq Run(string commandLine) =>
        Epq.Run([.. CommandLineParser.SplitCommandLine(commandLine).Select(word => word.StartsWith('~') ? Folder + word[1..] : word)]);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
