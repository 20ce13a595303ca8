using System.Diagnostics;
using System.IO.Compression;

namespace ImperfectEpq.Tests;

/// <summary>Uses the packed packages as a user would, outside the checkout.</summary>
public sealed class PackageTests(PackageTests.Feed feed) : IClassFixture<PackageTests.Feed>
{
    [Fact]
    public void ThereAreThreePackagesWithReadmeAndSymbols()
    {
        string[] names = ["ImperfectEpq.Cli", "ImperfectEpq.Gen", "ImperfectEpq.Models"];
        Assert.Equal(names, Directory.GetFiles(feed.Packages, "*.nupkg").Select(path => Path.GetFileName(path).Split(".1.")[0]).Order());
        Assert.Equal(3, Directory.GetFiles(feed.Packages, "*.snupkg").Length);
        Assert.All(names, name => Assert.Contains("README.md", Entries(name)));
        Assert.Contains("lib/net10.0/ImperfectEpq.Runtime.xml", Entries("ImperfectEpq.Gen"));
        Assert.Contains("lib/net10.0/ImperfectEpq.Models.xml", Entries("ImperfectEpq.Models"));
    }

    [Fact]
    public void ANewProjectBuildsWithoutAWarningAndSolvesAtEveryVectorWidth()
    {
        var (template, project) = (Repository.PathOf("tests/Generated.Tests/Consumer"), Path.Combine(feed.Folder, "Planning"));
        Directory.CreateDirectory(Path.Combine(project, "more"));
        foreach (var file in Directory.GetFiles(template, "*", SearchOption.AllDirectories))
            File.Copy(file, Path.Combine(project, Path.GetRelativePath(template, file)));
        File.WriteAllText(
            Path.Combine(project, "Planning.csproj"),
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="ImperfectEpq.Gen" Version="*" />
              </ItemGroup>
            </Project>
            """
        );
        Run(
            "dotnet",
            project,
            [
                "build",
                "-warnaserror",
                "--source",
                feed.Packages,
                "--packages",
                Path.Combine(feed.Folder, "cache"),
                "-o",
                "out",
                "--disable-build-servers",
            ]
        );

        // Q = sqrt(2*45*1200/3), and a tax of 1 on c = 34 gives back the paper's first example.
        var widths = (
            (string[])["UNUSED=0", "DOTNET_PreferredVectorBitWidth=256", "DOTNET_PreferredVectorBitWidth=128", "DOTNET_EnableHWIntrinsic=0"]
        )
            .Select(setting =>
            {
                var line = Run("dotnet", project, ["out/Planning.dll"], setting).Trim();
                Assert.Equal("Optimal 189.7367 Optimal 1090.124 701298.71 True", line[..^2]);
                return line[^1];
            })
            .ToList();
        Assert.Equal(['2', '1'], widths[2..]);
    }

    [Fact]
    public void TheInstalledToolRunsAnywhere()
    {
        Run("dotnet", feed.Folder, ["tool", "install", "ImperfectEpq.Cli", "--tool-path", "tools", "--source", feed.Packages]);
        Assert.Contains(
            "701298.71",
            Run(Path.Combine(feed.Folder, "tools", "epq"), feed.Folder, ["solve", "Teng2013"]),
            StringComparison.Ordinal
        );
    }

    private static string Run(string program, string folder, string[] arguments, string setting = "UNUSED=0")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment[setting.Split('=')[0]] = setting.Split('=')[1];
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var process = Process.Start(start)!;
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output + error.Result);
        return output;
    }

    private List<string> Entries(string package)
    {
        using var archive = ZipFile.OpenRead(Directory.GetFiles(feed.Packages, package + ".*.nupkg").Single());
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }

    /// <summary>A folder with the packages of the build under test.</summary>
    public sealed class Feed : IDisposable
    {
        public Feed()
        {
            var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
            Run("dotnet", Repository.Root, ["pack", "--no-build", "-c", configuration, $"-p:PackageOutputPath={Packages}"]);
        }

        public string Folder { get; } = Directory.CreateTempSubdirectory("epq-packages").FullName;
        public string Packages => Path.Combine(Folder, "feed");

        public void Dispose() => Directory.Delete(Folder, recursive: true);
    }
}
