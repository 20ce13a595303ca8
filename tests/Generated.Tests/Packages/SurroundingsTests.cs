using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using static ImperfectEpq.Tests.Feed;

namespace ImperfectEpq.Tests;

/// <summary>The packed generator in other compilers, frameworks and kinds of project.</summary>
[Collection(nameof(Feed))]
public sealed class SurroundingsTests(Feed feed)
{
    // What Roslyn 4.8 gives an analyzer on .NET Framework and on .NET alike. Nothing else can be counted on.
    private static readonly Dictionary<string, Version> Provided = new()
    {
        ["netstandard"] = new(2, 0, 0, 0),
        ["Microsoft.CodeAnalysis"] = new(4, 8, 0, 0),
        ["System.Collections.Immutable"] = new(7, 0, 0, 0),
    };

    [Fact]
    public void TheAnalyzerAsksOnlyForWhatEveryHostProvides()
    {
        using var package = feed.Open("ImperfectEpq.Gen");
        var own = package.Entries.Where(entry => entry.FullName.StartsWith("analyzers/", StringComparison.Ordinal)).ToList();
        Assert.Contains(own, entry => entry.Name == "ImperfectEpq.Roslyn.dll");
        foreach (var entry in own)
        {
            using var bytes = new MemoryStream();
            using (var packed = entry.Open())
                packed.CopyTo(bytes);
            using var image = new PEReader([.. bytes.ToArray()]);
            var metadata = image.GetMetadataReader();
            Assert.All(
                metadata.AssemblyReferences.Select(handle => metadata.GetAssemblyReference(handle).GetAssemblyName()),
                asked =>
                    Assert.True(
                        own.Exists(other => other.Name == asked.Name + ".dll") || asked.Version <= Provided.GetValueOrDefault(asked.Name!),
                        $"{entry.Name} asks for {asked}."
                    )
            );
        }
    }

    // Q = sqrt(2*45*1200/3), and the profit is that of the paper's first example.
    [Fact]
    public void Net8RunsGeneratedCodeAndHostsTheGeneratorInTheOldestCompiler()
    {
        var project = feed.Copy("tests/Generated.Tests/Packages/Projects/Net8");
        Run("dotnet", project, ["build", "-warnaserror", "-o", "out", .. feed.Restoring]);
        Assert.All(
            ["UNUSED=0", "DOTNET_EnableAVX2=0"],
            setting =>
                Assert.Equal(
                    ".NET 8: 189.7367 701298.71 True\nRoslyn 4.8: 3 files, 0 faults\n",
                    Run(Path.Combine(project, "out", "Net8"), project, [], setting).ReplaceLineEndings("\n")
                )
        );
    }

    [Fact]
    public void EachMistakeInAProjectGetsOneClearMessage()
    {
        var project = feed.Copy("tests/Generated.Tests/Packages/Projects/Misused");
        var messages = Regex
            .Matches(Run("dotnet", project, ["build", .. feed.Restoring], exitCode: 1), @"([^/\\]*: (error|warning) .*) \[.*=(.*)\]")
            .Select(match => $"{match.Groups[3]} {Regex.Replace(match.Groups[1].Value, @"^.*\.targets[^:]*: ", "")}")
            .Distinct()
            .Order(StringComparer.Ordinal);
        Assert.Collection(
            messages,
            text => Assert.Matches(@"^net10.0 lot.epq\(7\): error EPQ9003: Wrong of Lot is refuted: .*It fails at .*Q = ", text),
            text => Assert.Matches(@"^net10.0 lot.epq\(9\): error EPQ9003: Example of Lot is refuted: .*The model gives 100\.", text),
            text => Assert.Matches("^net10.0 warning EPQ9002: .*Remove PrivateAssets", text),
            text => Assert.Matches("^netstandard2.0 error EPQ9001: .*needs .NET 8 or later", text)
        );
    }
}
