using System.Diagnostics;
using System.IO.Compression;

namespace ImperfectEpq.Tests;

/// <summary>A folder outside the checkout, with the packages of the build under test. The tests that use it share one pack.</summary>
[CollectionDefinition(nameof(Feed))]
public sealed class Feed : ICollectionFixture<Feed>, IDisposable
{
    public Feed()
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        Run("dotnet", Repository.Root, ["pack", "--no-build", "-c", configuration, $"-p:PackageOutputPath={Packages}"]);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("epq-packages").FullName;
    public string Packages => Path.Combine(Folder, "feed");

    /// <summary>Options that restore from here and from the usual sources, and leave nothing behind.</summary>
    public string[] Restoring =>
        [
            $"-p:RestoreAdditionalProjectSources={Packages}",
            $"-p:RestorePackagesPath={Path.Combine(Folder, "cache")}",
            "-p:NuGetAudit=false",
            "--disable-build-servers",
        ];

    public static Process Start(string program, string folder, string[] arguments, string setting = "UNUSED=0")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment[setting.Split('=')[0]] = setting.Split('=')[1];
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";

        // Each process is short, so counting calls for later optimisation only costs time.
        start.Environment["DOTNET_TieredPGO"] = "0";
        return Process.Start(start)!;
    }

    public static string Run(string program, string folder, string[] arguments, string setting = "UNUSED=0", int exitCode = 0)
    {
        using var process = Start(program, folder, arguments, setting);
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.True(process.ExitCode == exitCode, output + error.Result);
        return output;
    }

    /// <summary>Copies a folder of the checkout here, without what building it there has left.</summary>
    public string Copy(string relative)
    {
        var (from, to) = (Repository.PathOf(relative), Path.Combine(Folder, Path.GetFileName(relative)));
        var files = Directory.GetFiles(from, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(from, file));
        foreach (var file in files.Where(file => !file.Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj"]).Any()))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(to, file))!);
            File.Copy(Path.Combine(from, file), Path.Combine(to, file));
        }

        return to;
    }

    public ZipArchive Open(string package, string extension = "nupkg") =>
        ZipFile.OpenRead(Directory.GetFiles(Packages, $"{package}.*.{extension}").Single());

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
