using System.Text.RegularExpressions;
using static ImperfectEpq.Tests.Feed;

namespace ImperfectEpq.Tests;

/// <summary>Uses the packed packages as a user would, outside the checkout.</summary>
[Collection(nameof(Feed))]
public sealed class PackageTests(Feed feed)
{
    [Fact]
    public void EachPackageHasItsReadmeNoticesDocsAndSymbols()
    {
        string[] names = ["ImperfectEpq.Cli", "ImperfectEpq.Gen", "ImperfectEpq.Models", "ImperfectEpq.Toolchain"];
        Assert.Equal(names, Directory.GetFiles(feed.Packages, "*.nupkg").Select(path => Path.GetFileName(path).Split(".1.")[0]).Order());
        Assert.All(
            names,
            name =>
            {
                Assert.Empty(((string[])["README.md", "THIRD-PARTY-NOTICES.md"]).Except(Entries(name)));
                var own = Entries(name).Where(entry => Regex.IsMatch(entry, @"^(lib|tools)/net.*/(ImperfectEpq\.\w+|epq)\.dll$")).ToList();
                Assert.NotEmpty(own);
                Assert.Empty(own.Select(entry => Path.ChangeExtension(entry, "pdb")).Except(Entries(name, "snupkg")));
            }
        );
        Assert.Contains("lib/net10.0/ImperfectEpq.Toolchain.xml", Entries("ImperfectEpq.Toolchain"));
        Assert.Contains("lib/net10.0/ImperfectEpq.Runtime.xml", Entries("ImperfectEpq.Gen"));
        Assert.Contains("lib/net10.0/ImperfectEpq.Models.xml", Entries("ImperfectEpq.Models"));
    }

    [Fact]
    public void ANewProjectBuildsWithoutAWarningAndSolvesAtEveryVectorWidth()
    {
        var project = feed.Copy("tests/Generated.Tests/Packages/Projects/Planning");
        BuildWith("ImperfectEpq.Gen", project);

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
    public void ANewProjectNeedsOnlyTheToolchainPackage()
    {
        var project = Directory.CreateDirectory(Path.Combine(feed.Folder, "Host")).FullName;
        File.WriteAllText(Path.Combine(project, "table.csv"), "K,Q\n50,100\n");
        File.WriteAllText(
            Path.Combine(project, "lot.epq"),
            """
            model Lot
            param K = 50
            decide Q in (0, inf)
            minimize cost = 100*K/Q + Q/2
            check Lot "A draft"
            table "Table 1" from "table.csv"
            """
        );

        // The table, the report and the class each need one of the packages that the library depends on.
        File.WriteAllText(
            Path.Combine(project, "Program.cs"),
            """
            using ImperfectEpq;

            var cancellation = CancellationToken.None;
            ModelFile file = ModelFile.Load("lot.epq");
            IModel lot = file.Model("Lot");
            IModel teng = new ImperfectEpq.Models.Teng2013();

            Optimum best = lot.With("K", 150).Solve(cancellation);
            Console.WriteLine(FormattableString.Invariant($"{best.Status} {best.Objective:F4} {best["Q"]:F4} {best.Reason}"));
            bool passed = file.Check(cancellation).Passed;
            var (page, code) = (lot.Report(), lot.GenerateCSharp("Planning"));
            Console.WriteLine($"{passed} {teng.Solve().Objective:F0} {page.Contains("<svg")} {code.Contains("class Lot")}");
            """
        );

        // Those packages were restored for this build, so its package folder has them and no network is needed.
        var restored = Run("dotnet", Repository.Root, ["nuget", "locals", "global-packages", "--list"]).Split(':', 2)[1].Trim();
        BuildWith("ImperfectEpq.Toolchain", project, "--source", restored);
        Assert.Equal(
            "Optimal 173.2051 173.2051 \nTrue 701299 True True\n",
            Run("dotnet", project, ["out/Planning.dll"]).ReplaceLineEndings("\n")
        );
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

    private void BuildWith(string package, string project, params string[] more)
    {
        File.WriteAllText(
            Path.Combine(project, "Planning.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="{package}" Version="*" />
              </ItemGroup>
            </Project>
            """
        );
        string[] sources = ["--source", feed.Packages, .. more, "--packages", Path.Combine(feed.Folder, "cache")];
        Run("dotnet", project, ["build", "-warnaserror", .. sources, "-o", "out", "--disable-build-servers"]);
    }

    private List<string> Entries(string package, string extension = "nupkg")
    {
        using var archive = feed.Open(package, extension);
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }
}
